package tcp

import (
	"math"

	"github.com/vegasim/vegasim/internal/ns2/hook"
	"github.com/vegasim/vegasim/sim"
)

// Receive takes an ACK.
func (a *scriptSender) Receive(p *sim.Packet) {
	s := a.s
	a.state[hook.ACKs]++
	a.counted()
	if a.Kind == hook.Linux {
		a.receiveModern(p)
		return
	}
	if a.open(); p.Has(sim.SYN) && s.acked < 0 {
		s.more().delivered-- // it is no data
	}
	if p.Has(sim.SYN) { // its round trip is no data packet's, so the totals leave it out
		sum, samples, least := s.rttSum, s.rttSamples, s.leastRTT
		defer func() { s.rttSum, s.rttSamples, s.leastRTT = sum, samples, least }()
	}
	p.Flags &^= sim.SYN
	a.arriving = scriptACK{echo: p.Has(sim.Echo), stamp: p.Stamp, timeout: s.rto.timeout}
	p.Stamp = max(p.Stamp, s.openedAt) // the script has already passed over the ACKs of earlier connections
	if a.arriving.echo && a.ECN && a.vegas == nil {
		s.account()
		s.answerEcho(replyOf(p))
		a.arriving.timeout = s.rto.timeout // at a window of 1 it has doubled
		a.step(true)
	}
	stale, recovering := p.Seq < s.acked, a.sack1 != nil && a.sack1.recovering
	switch {
	case p.Seq > s.acked:
		a.newAck(p)
	case !stale:
		a.duplicate(p)
	default:
		if recovering {
			a.sack1.duplicate(s, replyOf(p))
		}
		s.sim.Free(p)
	}
	a.step(false)
	if stale && !a.StaleACKsSend && a.vegas == nil {
		return
	}
	switch {
	case s.duplicates == 0 || a.Kind == hook.Tahoe || recovering:
		a.release(a.MaxBurst, false)
	case s.duplicates < s.threshold || a.sack1 != nil:
	case a.Kind == hook.NewReno:
		a.release(recoveryBurst, false)
	default:
		a.release(a.MaxBurst, false)
	}
}

func (a *scriptSender) newAck(p *sim.Packet) {
	s := a.s
	newReno, _ := a.recovery.(*newRenoRecovery)
	partial := newReno != nil && s.lastCut == cutByDuplicates && p.Seq < s.recover
	switch {
	case partial:
		newReno.partialSeen = newReno.partialSeen && a.Impatient
		if !a.PartialDeflation {
			s.inflation = math.MaxInt32 // enough to spare the window
			defer func() { s.inflation = 0 }()
		} else if a.Watched {
			a.showDeflation(p.Seq - s.acked - int64(s.inflation))
		}
	case newReno != nil && a.ExitsAtFlight && s.inflation > 0:
		s.account()
		s.window.Size = min(s.window.Threshold, float64(s.highest-p.Seq+1))
		a.step(false)
	case a.vegas != nil:
		a.vegas.prepare(p.Seq)
	}
	if !partial {
		a.previousAcked = s.acked
	}
	s.Receive(p, s.sim.Now())
}

// showDeflation shows what a partial ACK is about to take off the window, as ns-2 does first.
func (a *scriptSender) showDeflation(packets int64) {
	w := &a.s.window
	before := w.Size
	w.Size -= float64(max(0, packets))
	a.step(false)
	w.Size = max(1, w.Size)
	a.step(false)
	w.Size = before
}

func (a *scriptSender) duplicate(p *sim.Packet) {
	s := a.s
	third, cuts, afterECN := s.duplicates+1 == s.threshold, a.state[hook.Cuts], s.lastCut == cutByECN
	if a.vegas != nil {
		a.vegas.prepare(p.Seq)
	}
	if third && a.NoFastRetransmit && a.Kind == hook.Tahoe {
		s.duplicates++
		s.sim.Free(p)
		return
	}
	s.Receive(p, s.sim.Now())
	switch a.Kind {
	case hook.Tahoe:
		if afterECN && s.lastCut == cutByDuplicates && cuts == a.state[hook.Cuts] { // it went to 1 without the control
			a.countCut(true, true)
		}
	case hook.Reno, hook.NewReno:
		beyond, inflated := s.duplicates > s.threshold, s.lastCut == cutByDuplicates
		if !a.InflatesIfCut && third {
			s.inflation = s.threshold
		} else if !a.InflatesIfCut && beyond && !inflated {
			s.inflation++
		}
		if a.Kind == hook.NewReno && beyond && (inflated || !a.InflatesIfCut) {
			a.host.Event("NEWRENO_FAST_RECOVERY", s.window.Size)
		}
	}
}

// waivesGuard reports whether the third duplicate may cut a window that has been cut before.
func (r scriptRecovery) waivesGuard(s *sender) bool {
	a := r.a
	switch {
	case a.GuardsStart && s.acked == 0:
		return true
	case a.Kind == hook.NewReno && a.Careful && a.LessCareful && s.acked == s.recover:
		return true
	case s.lastCut == cutByECN:
		return false
	}
	return !a.Careful || a.Kind == hook.NewReno && a.ACKHeuristic && s.window.Size > 1 && s.acked-a.previousAcked <= int64(s.threshold)
}

// modern reports whether one of our own algorithms has taken over, for Linux.
func (a *scriptSender) modern() bool { return a.Kind == hook.Linux && a.s.open }

func (a *scriptSender) connectModern() {
	if a.supplied <= 0 {
		return
	}
	algorithm := a.Algorithm.(Algorithm)
	control, kind := algorithm.New()
	if kind != VegasRecovery && !a.PeerHasSACK() {
		kind = NewRenoRecovery
	}
	r := newRecovery(kind, control)
	if r == nil {
		a.s.fail("its algorithm needs a receiver with SACK")
	}
	options := Options{
		MaxWindow: max(1, int(a.Window)), InitialWindow: max(1, int(a.initialWindow())), Handshake: a.SYN, LimitedTransmit: true, ECN: a.ECN,
		MinRTO: sim.Time(a.MinRTO), RTOTick: sim.Time(a.Tick), InitialRTO: sim.Time(a.InitialRTO),
	}
	a.restart(Config{PacketSize: sim.Size(a.PacketSize), Algorithm: algorithm, Options: options}, r)
	a.s.connect(a.supplied, nil)
}

// Rechoose starts again with another algorithm, without sending packet 0 a second time.
func (a *scriptSender) Rechoose() {
	if a.modern() {
		a.muted = true
		a.connectModern()
		a.muted = false
		a.supply(a.supplied)
	}
}

func (a *scriptSender) receiveModern(p *sim.Packet) {
	s := a.s
	if !s.open || p.Seq > s.highest {
		s.sim.Free(p)
		return
	}
	a.state[hook.RTT] = max(1, math.Round(float64(s.sim.Now()-p.Stamp)/a.Tick))
	s.Receive(p, s.sim.Now())
	a.state[hook.Timeouts] = float64(s.timeouts)
	a.step(false)
	a.checkDone()
}

// A scriptReceiver is a receiver of an ns-2 script.
type scriptReceiver struct{ receiver }

func newScriptReceiver(s *sim.Simulator, back sim.Path, delays, sack bool) hook.Receiver {
	r := new(scriptReceiver)
	var delay sim.Time
	if delays {
		delay = sim.Second // until SetDelay
	}
	r.init(s, back, delay, sack, false)
	return r
}

func (r *scriptReceiver) InOrder() int64 { return r.inOrder }

func (r *scriptReceiver) SetDelay(delay sim.Time, despiteHoles bool) {
	r.delay.time, r.delay.despiteHoles = delay, despiteHoles
}

func (r *scriptReceiver) Reset() {
	if r.inOrder = -1; r.holes != nil {
		*r.holes = holes{sim: r.holes.sim}
	}
	if d := r.delay; d != nil && d.holds {
		r.forgetHeld()
	}
}
