package tcp

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/vegasim/vegasim/internal/simulation/station"
	"github.com/vegasim/vegasim/sim"
)

const (
	// duplicateThreshold is the number of duplicate ACKs that shows a loss.
	duplicateThreshold = 3
	// maxWindow is far beyond any real window; a control that reaches it has diverged.
	maxWindow = 1e8
)

// A sender keeps the books that every recovery needs. Packet numbers run on from
// one connection to the next, so that the receiver needs no reset.
type sender struct {
	// What every ACK touches comes first, to share cache lines.
	sim     *sim.Simulator
	out     station.Path
	control Control
	window  Window

	first   int64 // the connection's packet 0
	acked   int64
	next    int64
	highest int64 // sent
	last    int64 // that the transfer has

	duplicates int32
	inflation  int32     // packets that duplicates have shown to have left the network
	flags      sim.Flags // of the next packet
	open       bool
	steady     bool      // the last event was a usual ACK, and the recovery need not hear of another
	halvesOn   sim.Flags // sim.Echo if the flow answers ECN by a cut
	lastCut    cut
	gated      bool // sending goes through the pacer
	marksAtOne bool // every ACK has echoed a mark since one found a window of 1
	hasSYN     bool
	asksForECN bool // packet 0 carries the echo bit and cannot be marked; as in ns-2, it need not be a SYN
	lasting    bool // more may be supplied, so the connection stays open
	avoiding   bool // the loss being repaired was found outside slow start

	openedAt   sim.Time
	origin     sim.Time // of the connection's own clock
	accounted  sim.Time
	windowArea float64
	rttSum     sim.Time
	rttSamples int64
	leastRTT   sim.Time
	log        sendLog // the recovery, if it keeps one
	timer      sim.Timer
	rto        rtoEstimator

	recovery      recovery
	recover       int64 // highest at the last cut
	pacer         *pacer
	history       *history // nil until it is needed
	name          string
	config        *Config
	initialWindow int32
	threshold     int32 // the duplicates that show a loss, for Tahoe, Reno, NewReno and Vegas

	resent, resentInAvoidance, timeouts int64
}

// A history is what a flow with one endless connection can do without.
type history struct {
	rand      *rand.Rand // for the control; nil until it asks
	done      func()
	delivered int64    // by the connections that have closed
	openTime  sim.Time // of those
}

func (s *sender) more() *history {
	if s.history == nil {
		s.history = new(history)
	}
	return s.history
}

func (s *sender) init(clock *sim.Simulator, out sim.Path, name string, c *Config, r recovery, readsMarks bool) {
	*s = sender{sim: clock, out: station.ByValue(clock, out), name: name, config: c, recovery: r, acked: -1, highest: -1, leastRTT: sim.Never, threshold: duplicateThreshold}
	s.log, _ = r.(sendLog)
	if c.Options.ECN || readsMarks {
		s.flags = sim.Capable
	}
	if c.Options.ECN && !readsMarks {
		s.halvesOn = sim.Echo
	}
	s.hasSYN = c.Options.Handshake && r.negotiates()
	s.asksForECN = r.negotiates() && (s.halvesOn != 0 || readsMarks && s.hasSYN)
	s.timer.Init(clock, s.expire)
	s.gated = c.Options.Pacing || c.Options.Jitter > 0
}

func (s *sender) fail(why string) { s.sim.Abort(fmt.Errorf("flow %s: %s", s.name, why)) }

func (s *sender) firstData() int64 {
	if s.hasSYN {
		return s.first + 1
	}
	return s.first
}

func (s *sender) connect(packets int64, done func()) {
	o, now := &s.config.Options, s.sim.Now()
	s.control, _ = s.config.Algorithm.New()
	if c, ok := s.control.(interface{ UseRand(*rand.Rand) }); ok {
		if s.more().rand == nil {
			s.history.rand = s.sim.Stream("tcp " + s.name)
		}
		c.UseRand(s.history.rand)
	}
	s.initialWindow = int32(min(o.InitialWindow, math.MaxInt32))
	s.window = Window{Size: float64(o.InitialWindow), Max: math.Inf(1), PacketSize: s.config.PacketSize, Paced: o.Pacing}
	if o.MaxWindow > 0 {
		s.window.Max = float64(o.MaxWindow)
	}
	s.window.Threshold = s.window.Max
	if o.Handshake {
		s.window.Size = 1
	}
	s.first = s.highest + 1
	s.next, s.recover, s.last = s.first, s.first, s.firstData()+packets-1
	s.duplicates, s.inflation, s.lastCut, s.marksAtOne = 0, 0, noCut, false
	s.flags &^= sim.Reduced
	s.open, s.openedAt, s.origin, s.accounted = true, now, now, now
	if done != nil {
		s.more().done = done
	}
	s.rto.reset(o)
	s.recovery.reset(s)
	if s.pacer != nil {
		s.pacer.reset()
	}
	s.fill()
}

func (s *sender) close() {
	s.open, s.steady = false, false
	h := s.more()
	h.delivered += max(0, s.last-s.firstData()+1)
	h.openTime += s.sim.Now() - s.openedAt
	s.acked = s.last
	s.timer.Stop()
	if done := h.done; done != nil {
		h.done = nil
		done()
	}
}

// A reply is what a sender reads of an ACK.
type reply struct {
	Seq    int64
	Stamp  sim.Time
	Flags  sim.Flags
	blocks *[3]sim.Range // if it is Selective
}

func replyOf(p *sim.Packet) reply {
	if p.Has(sim.Selective) {
		return reply{p.Seq, p.Stamp, p.Flags, &p.Extra().SACK}
	}
	return reply{p.Seq, p.Stamp, p.Flags, nil}
}

func (r reply) Has(flags sim.Flags) bool { return r.Flags&flags != 0 }

// Receive takes an ACK.
func (s *sender) Receive(p *sim.Packet, now sim.Time) {
	if s.steady && p.Flags == sim.ACK {
		s.Take(&station.Packet{At: now, Stamp: p.Stamp, Seq: p.Seq, Flags: p.Flags})
	} else {
		s.receive(replyOf(p), now)
	}
	s.sim.Free(p)
}

func (s *sender) receive(p reply, now sim.Time) {
	s.steady = false
	if !s.open || p.Stamp < s.openedAt { // it belongs to an earlier connection
		return
	}
	s.account()
	if !p.Has(sim.SYN) {
		s.countRTT(now - p.Stamp)
	} else if s.pacer != nil {
		s.pacer.begin(now - p.Stamp)
	}
	if p.Has(s.halvesOn) {
		s.answerEcho(p)
	}
	switch {
	case p.Seq == s.last && !s.lasting:
		s.close()
	case p.Seq > s.acked:
		s.recovery.newAck(s, p)
	case p.Seq == s.acked:
		s.recovery.duplicate(s, p)
	}
}

func (s *sender) countRTT(rtt sim.Time) {
	s.rttSum += rtt
	s.rttSamples++
	if rtt < s.leastRTT {
		s.leastRTT = rtt
	}
}

// account brings the window's integral up to the present.
func (s *sender) account() { s.accountUpTo(s.sim.Now()) }

func (s *sender) accountUpTo(now sim.Time) {
	s.windowArea += s.pendingArea(now)
	s.accounted = now
}

func (s *sender) pendingArea(now sim.Time) float64 {
	return float64(s.window.inUse() * float64(now-s.accounted))
}

// inUse returns the window's size, up to its Max.
func (w *Window) inUse() float64 {
	if w.Size > w.Max {
		return w.Max
	}
	return w.Size
}

// slide moves the window's left edge to a new ACK, and describes it for the control.
// Returning the description would cost a copy that stalls the processor.
func (s *sender) slide(p reply, ack *Ack) {
	now := s.sim.Now()
	ack.Time, ack.RTT = now-s.origin, now-p.Stamp
	ack.Marked = p.Has(sim.Echo) && (s.acked >= s.first || !s.asksForECN)
	ack.Packets, s.acked, s.next = int(p.Seq-s.acked), p.Seq, max(s.next, p.Seq+1)
	ack.Seq, ack.Next = p.Seq-s.first, s.next-s.first
}

// advance does the bookkeeping for a new ACK that is not partial.
func (s *sender) advance(p reply) {
	s.duplicates = 0
	if s.marksAtOne && !p.Has(sim.Echo) {
		s.marksAtOne = false
	}
	if s.rto.covers(s.acked) {
		s.rto.sample(s.sim.Now(), s.lastingBackoff())
	}
	s.restartTimer()
}

// lastingBackoff is what a measured round trip leaves of the timer's backoff.
func (s *sender) lastingBackoff() int32 {
	if s.marksAtOne {
		return s.rto.backoff
	}
	return 1
}

// inform gives a new ACK to the control, which may grow the window if allowed.
func (s *sender) inform(ack Ack, mayGrow bool) {
	before := s.window.Size
	ack.Recovering = !mayGrow || ack.Marked && s.halvesOn != 0
	if s.control.OnAck(&s.window, ack); ack.Recovering {
		s.window.Size = min(s.window.Size, before)
	}
	if ack.Seq == 0 && s.hasSYN {
		s.window.Size = float64(s.initialWindow)
	}
	if !s.window.ordinary() {
		s.settle(before)
	}
}

func (w *Window) ordinary() bool { return w.Size >= 1 && w.Size < maxWindow && w.Rate == 0 }

// settle deals with a window that is not ordinary, given its size before the ACK.
func (s *sender) settle(before float64) {
	if closed := before < 1 && s.window.Size < 1; !closed { // see sender.cutOrClose and vegasRecovery.deflate
		s.checkWindow()
	}
}

// checkWindow keeps what a control has set within what the sender can do.
func (s *sender) checkWindow() {
	w := &s.window
	if w.Size = max(1, w.Size); !(min(w.Size, w.Max) <= maxWindow && w.Rate >= 0) {
		s.fail(fmt.Sprintf("its congestion control set a window of %g packets and a rate of %g; lower its gain, or set max_window", w.Size, w.Rate))
	}
	w.Size = min(w.Size, 2*maxWindow)
	s.gated = s.gated || w.Rate > 0
}
