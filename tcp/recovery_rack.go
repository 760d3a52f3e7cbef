package tcp

import (
	"math"

	"github.com/vegasim/vegasim/sim"
)

// rackRecovery is RACK-TLP (RFC 8985), which finds losses by time, with proportional rate
// reduction (RFC 6937), which spreads a cut over the round trip. The [scoreboard] says
// what is lost, and this type answers it.
type rackRecovery struct {
	board   scoreboard
	sampler Sampler // the control, if it is one; it then needs no reduction
	phase   rackPhase

	smoothedRTT sim.Time
	timedAt     sim.Time  // of the last sample for the timeout
	timer       sim.Timer // for the board's next loss, or else for a probe
	bound       bool      // the timer, to the sender
	reordering  bool      // the timer is for a loss
	probe       probe
	reduction   reduction
	undo        undo
}

// An undo has the window from before a timeout, until an ACK shows whether it was needed.
type undo struct {
	possible        bool
	at              sim.Time
	size, threshold float64
}

type rackPhase uint8

const (
	rackOpen       rackPhase = iota
	rackMarked               // until a packet sent after the cut is acknowledged
	rackRecovering           // until recover is acknowledged
	rackTimedOut             // likewise, but in slow start
)

// A probe is a packet sent to draw an ACK when the tail of a flight may be lost.
type probe struct {
	seq      int64
	resentAt sim.Time // 0 for new data
	out      bool
}

// A reduction paces a cut by the ACKs: so many packets leave for so many that arrive.
type reduction struct {
	from      float64 // RecoverFS
	delivered int64
	sent      int64
	window    int64 // that may be in flight until the next ACK
}

func (*rackRecovery) negotiates() bool         { return true }
func (*rackRecovery) selective() bool          { return true }
func (*rackRecovery) timesAfresh(*sender) bool { return true }

func (r *rackRecovery) reset(s *sender) {
	if !r.bound {
		r.bound = true
		r.timer.Init(s.sim, func() { r.wake(s) })
	}
	r.timer.Stop()
	r.sampler, _ = s.control.(Sampler)
	r.board.reset(s.first, r.sampler != nil)
	r.phase, r.smoothedRTT, r.reordering, r.probe = rackOpen, 0, false, probe{}
	r.timedAt, r.undo = 0, undo{}
}

func (r *rackRecovery) sent(s *sender, seq int64, now sim.Time) {
	r.reduction.sent++
	if r.board.sent(seq, now) && !r.reordering {
		r.armProbe(s, now)
	}
}

func (r *rackRecovery) newAck(s *sender, p reply) {
	var ack Ack
	s.slide(p, &ack)
	delivered := r.read(s, p)
	s.rto.abandon() // read does the timing
	s.advance(p)
	if r.probe.out && s.acked >= r.probe.seq {
		r.probe.out = false
		if r.probe.resentAt == p.Stamp && r.phase == rackOpen { // the probe itself repaired a loss
			r.enterRecovery(s)
		}
	}
	if r.phase == rackMarked && s.acked > s.recover {
		r.phase = rackOpen
	}
	before := s.window.Size
	s.inform(ack, r.phase == rackOpen || r.phase == rackTimedOut || r.sampler != nil)
	if r.phase == rackTimedOut && ack.Seq > 0 { // what was selectively acknowledged earlier opens no window
		s.window.Size = min(s.window.Size, before+float64(delivered))
	}
	if r.phase >= rackRecovering && s.acked >= s.recover {
		r.phase = rackOpen
		if r.board.recovered(); r.board.highestLost > s.acked { // sent after the cut, so it needs its own
			r.enterRecovery(s)
		}
	}
	r.proceed(s, p, delivered, true, ack.Marked)
}

func (r *rackRecovery) duplicate(s *sender, p reply) {
	if delivered := r.read(s, p); delivered > 0 {
		r.proceed(s, p, delivered, false, p.Flags&(sim.Echo|sim.SYN) == sim.Echo)
	}
}

// read takes an ACK's news, and returns how many packets it shows to have arrived.
func (r *rackRecovery) read(s *sender, p reply) int64 {
	now := s.sim.Now()
	if r.smoothedRTT == 0 {
		r.smoothedRTT = now - p.Stamp
	}
	r.smoothedRTT += (now - p.Stamp - r.smoothedRTT) / 8
	s.rto.keepAbove(r.smoothedRTT)
	if p.Stamp >= r.timedAt { // once a round trip, and by the echoed time also among resends
		r.timedAt = now
		s.rto.sampleSince(p.Stamp, now, s.lastingBackoff())
	}
	if r.undo.possible {
		r.judgeTimeout(s, p)
	}
	return r.board.acknowledge(p, now)
}

// judgeTimeout takes the first ACK after a timeout. If that answers a packet sent before it,
// the flight was late and not lost (RFC 3522), so the flow goes on as it was.
func (r *rackRecovery) judgeTimeout(s *sender, p reply) {
	if r.undo.possible = false; p.Stamp >= r.undo.at {
		return
	}
	s.window.Size, s.window.Threshold = max(s.window.Size, r.undo.size), r.undo.threshold
	r.phase = rackOpen
	r.board.revive()
	s.restartTimer()
}

// proceed looks for losses after an ACK, and sends what may then be sent.
func (r *rackRecovery) proceed(s *sender, p reply, delivered int64, advanced, marked bool) {
	lost := r.detect(s)
	if r.sampler != nil {
		d := r.board.sample(p, s.sim.Now())
		d.Time, d.Marked, d.Recovering = s.sim.Now()-s.origin, marked, r.phase >= rackRecovering
		if r.sampler.OnDelivery(&s.window, d); !s.gated || !(s.window.Size >= 1 && s.window.Size < maxWindow && s.window.Rate >= 0) {
			s.checkWindow()
		}
	} else if r.reducing() {
		r.reduce(s, delivered, advanced && !lost)
	}
	if !r.reordering {
		r.armProbe(s, s.sim.Now())
	}
	s.fill()
}

// detect reports whether more packets are lost, and starts a recovery for the first.
func (r *rackRecovery) detect(s *sender) bool {
	r.reordering = false
	if r.board.inOrder() {
		return false
	}
	lost, next := r.board.detect(s.sim.Now(), r.phase >= rackRecovering, r.smoothedRTT)
	if next != sim.Never {
		r.reordering = true
		r.timer.Set(next)
	}
	if lost && r.phase < rackRecovering {
		r.enterRecovery(s)
	}
	return lost
}

func (r *rackRecovery) enterRecovery(s *sender) {
	s.beginCut(cutByDuplicates)
	if r.phase != rackMarked {
		r.beginReduction(s)
		s.cutWindow(Loss)
	}
	r.phase, r.probe.out = rackRecovering, false
}

func (r *rackRecovery) marked(s *sender) {
	r.beginReduction(s)
	s.cutForMark()
	r.phase = rackMarked
	r.reduce(s, 0, false)
}

func (r *rackRecovery) reducing() bool {
	return (r.phase == rackMarked || r.phase == rackRecovering) && r.sampler == nil
}

func (r *rackRecovery) beginReduction(s *sender) {
	r.reduction = reduction{from: max(1, math.Floor(min(s.window.Size, s.window.Max)))}
}

// reduce sets what may be in flight. Above the new window, packets leave in proportion to
// those that arrive. Below it they leave one for one, and one more if all goes well.
func (r *rackRecovery) reduce(s *sender, delivered int64, well bool) {
	cut, pipe, target := &r.reduction, r.board.pipe(), int64(s.window.Size)
	cut.delivered += delivered
	quota := int64(math.Ceil(float64(cut.delivered*target)/cut.from)) - cut.sent
	if pipe <= target {
		if quota = max(cut.delivered-cut.sent, delivered); well {
			quota++
		}
		quota = min(quota, target-pipe)
	}
	if target > 0 && (cut.sent == 0 || pipe == 0) {
		quota = max(quota, 1)
	}
	cut.window = pipe + quota
}

func (r *rackRecovery) mayProbe(s *sender) bool {
	return r.phase < rackRecovering && !r.probe.out && r.board.sacked == 0 && !r.board.byCount &&
		s.acked < s.highest && (s.acked >= s.first || !s.hasSYN)
}

// armProbe waits for two round trips, and for a lone packet also for its delayed ACK.
func (r *rackRecovery) armProbe(s *sender, now sim.Time) {
	wait := 2 * r.smoothedRTT
	if !r.mayProbe(s) || wait == 0 {
		r.timer.Stop()
		return
	}
	if s.highest == s.acked+1 {
		wait += s.config.Options.DelayedACK
	}
	r.timer.Set(now + wait)
}

func (r *rackRecovery) wake(s *sender) {
	switch {
	case !s.open:
	case r.reordering:
		if s.account(); r.detect(s) && r.reducing() {
			r.reduce(s, 0, false)
		}
		s.fill()
	case r.mayProbe(s):
		r.sendProbe(s)
	}
}

func (r *rackRecovery) sendProbe(s *sender) {
	r.probe = probe{seq: s.next, out: true}
	if s.hasNew() {
		s.sendNext()
	} else {
		r.probe.seq, r.probe.resentAt = s.highest, s.sim.Now()
		s.send(s.highest)
	}
	s.restartTimer()
}

// timeout follows the RFCs where the other recoveries follow ns-2: the threshold is cut
// once for a window, and not at all for a lost SYN.
func (r *rackRecovery) timeout(s *sender) {
	if r.timer.Running() && !r.reordering { // a probe is due at the timeout at the latest
		r.sendProbe(s)
		return
	}
	opening := s.hasSYN && s.acked < s.first
	if r.phase < rackRecovering && !opening {
		r.undo = undo{true, s.sim.Now(), s.window.Size, s.window.Threshold}
	}
	threshold, cutAlready := s.window.Threshold, r.phase != rackOpen || opening
	s.lastCut = noCut
	if s.cutForTimeout(); cutAlready {
		s.window.Threshold = threshold
	}
	s.lastCut = noCut // so that an echo from this window cuts nothing
	r.timer.Stop()
	r.phase, r.reordering, r.probe.out = rackTimedOut, false, false
	r.board.expire(s.sim.Now())
}

func (r *rackRecovery) reopen(s *sender) {
	goBackN{}.reopen(s)
	r.phase = rackOpen
}

// full reports whether as many packets are in flight as may be.
func (r *rackRecovery) full(s *sender) bool {
	pipe := r.board.pipe()
	switch {
	case r.reducing():
		return pipe >= r.reduction.window
	case r.phase == rackOpen && !s.config.Options.LimitedTransmit:
		pipe += r.board.sacked
	}
	if r.sampler != nil {
		return pipe >= int64(s.window.Size)
	}
	return pipe >= s.allowed()
}

func (r *rackRecovery) blocked(s *sender) bool {
	return r.full(s) || r.board.lost == 0 && !s.hasNew()
}

func (r *rackRecovery) fill(s *sender) {
	for r.sendOne(s) {
	}
}

func (r *rackRecovery) sendOne(s *sender) bool {
	if r.blocked(s) {
		return false
	}
	if r.board.lost == 0 {
		s.sendNext()
		return true
	}
	seq := r.board.nextLost()
	if seq == s.acked+1 {
		s.restartTimer()
	}
	s.send(seq)
	return true
}
