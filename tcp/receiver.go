package tcp

import (
	"github.com/vegasim/vegasim/internal/simulation/station"
	"github.com/vegasim/vegasim/sim"
)

// A receiver acknowledges the highest packet that it has in order.
type receiver struct {
	back    station.Path
	inOrder int64
	reply   *station.Autoreply // or nil; inOrder and holes lack the packets that it has answered
	holes   *holes             // nil until there is one, unless it sends SACK blocks
	echo    sim.Flags          // sim.Echo from a mark until the sender shows its cut

	eachMark bool      // echo only the packet's own mark
	exact    bool      // and let no ACK cover both marked packets and others
	prompt   bool      // see hurries
	quick    int8      // packets still to be answered at once
	delay    *ackDelay // nil if every packet is answered at once
}

// holes are what a receiver knows of the packets that it has out of order.
type holes struct {
	beyond runs           // received past the first
	sim    *sim.Simulator // to make ACKs with blocks; nil without SACK
	blocks [3]sim.Range   // as last reported
}

// complete reports whether it holds no packet out of order.
func (r *receiver) complete() bool { return r.holes == nil || r.holes.beyond.empty() }

// An unanswered packet is data or a SYN.
type unanswered struct {
	stamp  sim.Time
	flags  sim.Flags
	packet *sim.Packet // which becomes the ACK; nil if it came by value
}

func (u unanswered) has(flags sim.Flags) bool { return u.flags&flags != 0 }

// An ackDelay holds back the answer to every other packet, as in RFC 5681.
type ackDelay struct {
	timer sim.Timer
	sim   *sim.Simulator
	time  sim.Time
	held  unanswered
	holds bool

	despiteHoles bool // as before RFC 2581, which an ns-2 script can ask for
}

func (r *receiver) init(s *sim.Simulator, back sim.Path, delay sim.Time, sack, eachMark bool) {
	*r = receiver{back: station.ByValue(s, back), inOrder: -1, eachMark: eachMark}
	if sack {
		r.holes = &holes{sim: s}
	}
	if delay > 0 {
		r.delay = &ackDelay{sim: s, time: delay}
		r.delay.timer.Init(s, func() { r.answer(r.delay.release(), s.Now()) })
	}
}

// Take implements [station.Endpoint].
func (r *receiver) Take(p *station.Packet) bool {
	switch {
	case p.Flags&station.Boxed != 0:
		return false
	case r.usual(p.Seq, p.Flags):
		r.inOrder++
		r.back.Put(p.At, p.Stamp, p.Seq, sim.ACK, sim.HeaderSize)
	default:
		r.receive(p.Seq, unanswered{p.Stamp, p.Flags, nil}, p.At)
	}
	return true
}

// Fetch implements [station.Endpoint].
func (r *receiver) Fetch() int64 { return r.inOrder }

// Receive takes a data packet or a SYN, and turns it into its ACK.
func (r *receiver) Receive(p *sim.Packet, at sim.Time) {
	switch {
	case r.reply != nil && r.reply.Covers(p.Seq, p.Flags):
		p.Seq = r.reply.Answer(p.Seq)
	case r.usual(p.Seq, p.Flags):
		r.inOrder++
	default:
		r.receive(p.Seq, unanswered{p.Stamp, p.Flags, p}, at)
		return
	}
	p.Reuse(sim.HeaderSize, sim.ACK)
	r.back.Send(p, at)
}

// usual reports whether a receiver without an autoreply has only to count a packet, and send a bare ACK.
func (r *receiver) usual(seq int64, flags sim.Flags) bool {
	return r.reply == nil && r.delay == nil && seq == r.inOrder+1 && flags&^sim.Capable|r.echo == 0 && r.complete()
}

func (r *receiver) receive(seq int64, p unanswered, at sim.Time) {
	if r.reply != nil {
		r.endAutoreply(seq)
	}
	changed := r.exact && p.has(sim.Marked) != (r.echo != 0) // RFC 8257, section 3.2
	if d := r.delay; changed && d != nil && d.holds {
		r.answer(d.release(), at)
	}
	if seq == r.inOrder+1 && r.complete() {
		r.inOrder++
		if p.has(sim.First) { // any mark was an earlier connection's
			r.echo = 0
		}
	} else if seq > r.inOrder {
		r.store(seq)
	}
	if p.has(sim.Reduced) || r.eachMark {
		r.echo = 0
	}
	urgent := changed || r.prompt && r.hurries(p)
	if p.has(sim.Marked) {
		r.echo = sim.Echo
	}
	switch d := r.delay; {
	case d == nil:
		if r.reply != nil && r.echo == 0 {
			r.beginAutoreply()
		}
	case d.holds:
		if d.held.has(sim.Marked) && !r.eachMark { // the sender has not heard of it yet
			r.echo = sim.Echo
		}
		r.forgetHeld()
	case seq == r.inOrder && (r.complete() || d.despiteHoles) && !p.has(sim.First) && !urgent:
		d.held, d.holds = p, true
		d.timer.Set(at + d.time)
		return
	}
	r.answer(p, at)
}

// beginAutoreply leaves the packets that follow the highest so far to the path, if bare ACKs will do.
func (r *receiver) beginAutoreply() {
	if r.complete() {
		*r.reply = station.Autoreply{Next: uint32(r.inOrder + 1)}
	} else if next := r.holes.beyond.top.End; r.holes.sim == nil {
		*r.reply = station.Autoreply{Next: uint32(next), Behind: int32(next - r.inOrder)}
	}
}

// endAutoreply enters the packets that the path has answered, given the number of any that is near them.
func (r *receiver) endAutoreply(near int64) {
	next := near + int64(int32(r.reply.Next-uint32(near)))
	if r.reply.Behind == 0 {
		r.inOrder = next - 1
	} else if r.reply.Behind > 0 && next > r.holes.beyond.top.End {
		r.holes.beyond.add(sim.Range{Start: r.holes.beyond.top.End, End: next}, r.inOrder+1)
	}
	*r.reply = station.NoReply()
}

// hurries reports whether Linux would answer a packet at once for the sake of ECN: the one that
// begins an echo, the next, and the one that shows the cut. Those ACKs come out of step, and
// at a marking threshold often bring a second cut.
func (r *receiver) hurries(p unanswered) bool {
	if p.has(sim.Marked) && r.echo == 0 {
		r.quick = 2
	}
	if r.quick > 0 {
		r.quick--
		return true
	}
	return p.has(sim.Reduced) && p.has(sim.Capable)
}

func (d *ackDelay) release() unanswered {
	d.timer.Stop()
	d.holds = false
	return d.held
}

func (r *receiver) forgetHeld() {
	if p := r.delay.release().packet; p != nil {
		r.delay.sim.Free(p)
	}
}

// store takes a packet that makes, lies beyond or fills a hole.
func (r *receiver) store(seq int64) {
	if r.holes == nil {
		r.holes = new(holes)
	}
	run := r.holes.beyond.add(sim.Range{Start: seq, End: seq + 1}, r.inOrder+1)
	if seq == r.inOrder+1 {
		r.inOrder, run = run.End-1, sim.Range{}
	}
	r.report(run)
}

// report puts the latest block, if any, first among those to send (RFC 2018).
func (r *receiver) report(latest sim.Range) {
	if r.holes.sim == nil {
		return
	}
	var blocks [3]sim.Range
	n := 0
	for i, b := range [...]sim.Range{latest, r.holes.blocks[0], r.holes.blocks[1], r.holes.blocks[2]} {
		merged := i > 0 && union(b, latest) == latest
		if b.End > r.inOrder+1 && !merged && n < len(blocks) {
			blocks[n] = b
			n++
		}
	}
	r.holes.blocks = blocks
}

func (r *receiver) answer(to unanswered, at sim.Time) {
	flags, p := sim.ACK|r.echo|to.flags&(sim.SYN|sim.Echo), to.packet
	selective := r.holes != nil && r.holes.blocks[0].End > 0
	if p == nil {
		if !selective {
			r.back.Put(at, to.stamp, r.inOrder, flags, sim.HeaderSize)
			return
		}
		p = r.holes.sim.NewPacket(sim.HeaderSize, flags)
		p.Stamp = to.stamp
	}
	p.Reuse(sim.HeaderSize, flags)
	if p.Seq = r.inOrder; selective {
		p.Flags |= sim.Selective
		p.Extra().SACK = r.holes.blocks
	}
	r.back.Send(p, at)
}
