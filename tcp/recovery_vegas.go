package tcp

import (
	"math"

	"github.com/vegasim/vegasim/internal/simulation/ring"
	"github.com/vegasim/vegasim/sim"
)

// vegasRecovery is Brakmo and Peterson's retransmission: a packet that is older
// than a fine-grained timeout is resent at the first duplicate, and the next two
// new ACKs look for further losses. Times are on the connection's own clock.
type vegasRecovery struct {
	goBackN
	flight ring.Queue[transmission] // from acked+1 to highest

	smoothed, deviation, fineTimeout sim.Time
	begun                            bool // an ACK has come
	suspicions                       int64
	cutAt                            sim.Time
	cutTo                            float64 // the window without its inflation
}

type transmission struct {
	at    sim.Time // the latest
	count int
}

// negotiates is false: packet 0 is always data.
func (*vegasRecovery) negotiates() bool { return false }

// timesAfresh is false in ns-2's Vegas, which is safe only for a sender that never waits
// with nothing in flight.
func (*vegasRecovery) timesAfresh(s *sender) bool { return s.gated }

func (v *vegasRecovery) reset(*sender) {
	v.flight.Discard(v.flight.Len())
	*v = vegasRecovery{flight: v.flight}
}

func (v *vegasRecovery) sent(s *sender, seq int64, now sim.Time) {
	if seq == s.first {
		v.forget()
	}
	i, clock := int(seq-s.acked-1), now-s.origin
	if i == v.flight.Len() {
		if first := (transmission{clock, 1}); !v.flight.TryPush(first) {
			v.flight.Push(first)
		}
		return
	}
	t := v.flight.At(i)
	t.at = clock
	t.count++
}

// forget takes all in flight as never sent, as ns-2 does whenever packet 0 leaves.
func (v *vegasRecovery) forget() {
	for i := range v.flight.Len() {
		*v.flight.At(i) = transmission{at: -1}
	}
}

// oldest returns the record of packet acked+1. One not yet sent counts as long overdue.
func (v *vegasRecovery) oldest() transmission {
	if v.flight.Len() == 0 {
		return transmission{at: -1}
	}
	return *v.flight.At(0)
}

func (v *vegasRecovery) overdue(clock sim.Time) bool { return clock-v.oldest().at >= v.fineTimeout }

// begin takes the time of the first ACK, of any kind, as the first round trip.
func (v *vegasRecovery) begin(s *sender, clock sim.Time) {
	v.begun, v.smoothed, v.deviation = true, clock, clock/4
	v.fineTimeout = v.smoothed + 2*v.deviation
	if family, ok := s.control.(interface{ estimate(sim.Time) }); ok {
		family.estimate(clock)
	}
}

func (v *vegasRecovery) newAck(s *sender, p reply) {
	if s.acked == s.first && s.config.Options.Handshake && s.lastCut != cutByECN {
		s.window.Size = float64(s.initialWindow)
	}
	if s.duplicates > s.threshold && s.window.Size > v.cutTo {
		v.deflate(s)
	}
	var ack Ack
	s.slide(p, &ack)
	if !v.begun {
		v.begin(s, ack.Time)
	}
	s.advance(p)

	ack.RTT = v.roundTrip(s, ack.Packets, p.Stamp)
	if s.inform(ack, true); v.suspicions > 0 && v.overdue(ack.Time) {
		v.suspicions--
		s.duplicates = s.threshold
		s.send(s.acked + 1)
	} else {
		v.suspicions = min(0, v.suspicions)
	}
	if s.fill(); v.suspicions <= 0 {
		s.becomeSteady()
	}
}

func (v *vegasRecovery) roundTrip(s *sender, packets int, stamp sim.Time) (rtt sim.Time) {
	answered, clock := v.flight.At(packets-1), s.sim.Now()-s.origin
	v.flight.Discard(packets)
	switch {
	case answered.count == 1 && answered.at != 0 && clock > answered.at:
		rtt = clock - answered.at
	case answered.count > 1 && stamp-s.origin < answered.at && !s.isNS2Vegas():
		// The resend was needless. Without this sample, a round trip that has outgrown
		// the fine timeout would have every packet resent, and so never be measured.
		rtt = s.sim.Now() - stamp
	default:
		return 0
	}
	v.sample(rtt)
	return rtt
}

// deflate ends a recovery. If the last cut was a timeout, ns-2's Vegas is left with
// a window of 0 until a round opens it or the timer fires. Other controls are spared that.
func (v *vegasRecovery) deflate(s *sender) {
	s.window.Size, s.window.Threshold = v.cutTo, 2
	if !s.isNS2Vegas() {
		s.window.Size = max(1, v.cutTo)
	}
}

// isNS2Vegas reports whether the flow runs the one control whose quirks ns-2 sets.
func (s *sender) isNS2Vegas() bool {
	vegas, ok := s.config.Algorithm.(Vegas)
	return ok && vegas.RerouteFix == nil
}

func (v *vegasRecovery) sample(rtt sim.Time) {
	miss := rtt - v.smoothed
	v.smoothed += miss / 8
	v.deviation += (sim.Time(math.Abs(float64(miss))) - v.deviation) / 4
	v.fineTimeout = v.smoothed + 2*v.deviation
	v.fineTimeout += v.fineTimeout / 16
}

func (v *vegasRecovery) duplicate(s *sender, _ reply) {
	clock := s.sim.Now() - s.origin
	if !v.begun {
		v.begin(s, clock)
	}
	s.duplicates++
	switch {
	case s.duplicates == s.threshold || v.overdue(clock):
		if s.acked > s.recover || s.lastCut != cutByTimeout {
			v.resend(s, clock)
		}
	case s.duplicates > s.threshold:
		s.window.Size++
	}
	if s.duplicates >= s.threshold {
		s.fill()
	}
}

func (v *vegasRecovery) resend(s *sender, clock sim.Time) {
	lost, cause := v.oldest(), Loss
	s.beginCut(cutByDuplicates)
	v.suspicions = min(2, s.next-s.acked)
	if lost.count > 1 {
		cause = RepeatedLoss
		v.fineTimeout *= 2
	} else {
		v.fineTimeout += v.fineTimeout / 8
	}
	if lost.at > v.cutAt { // a packet sent before the last cut says nothing of the new window
		s.cutWindow(cause)
		v.hideCut(s)
		v.cutAt, v.cutTo = clock, s.window.Size
		s.window.Size += float64(s.duplicates)
	}
	s.rto.backOff()
	s.beginResend()
	s.send(s.acked + 1)
	if lost.count == 1 {
		s.duplicates = s.threshold
	}
}

// hideCut keeps a cut from showing in the next packet, as in ns-2, unless the flow has ECN.
func (*vegasRecovery) hideCut(s *sender) {
	if s.halvesOn == 0 {
		s.flags &^= sim.Reduced
	}
}

// marked cuts the window without its inflation, and spares it a cut for losses from before.
func (v *vegasRecovery) marked(s *sender) {
	if s.duplicates > s.threshold {
		s.window.Size = min(s.window.Size, max(1, v.cutTo))
	}
	s.cutForMark()
	v.cutAt, v.cutTo = s.sim.Now()-s.origin, s.window.Size
}

func (v *vegasRecovery) timeout(s *sender) {
	v.goBackN.timeout(s)
	v.hideCut(s)
	v.cutAt, v.cutTo = s.sim.Now()-s.origin, 0
}

// reopen takes the wait of a window that deflate has closed for a timeout, as ns-2 does.
func (v *vegasRecovery) reopen(s *sender) {
	if s.lastCut == cutByECN {
		v.goBackN.reopen(s)
	} else {
		v.timeout(s)
	}
}
