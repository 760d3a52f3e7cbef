package aqm

import (
	"math"

	"github.com/vegasim/vegasim/fluid"
	"github.com/vegasim/vegasim/internal/simulation/station"
	"github.com/vegasim/vegasim/queue"
	"github.com/vegasim/vegasim/sim"
)

func init() {
	queue.Register("codel", "Controlled delay: drops departures while their wait stays above a target.", DefaultCoDel())
}

// CoDel is Nichols and Jacobson's controlled delay (RFC 8289, section 5). Once every
// departure has waited at least Target for a whole Interval, it drops one. The next drop
// is due
//
//	Interval / sqrt(count)
//
// after the last was due, where count grows by one with each. The spell ends with a wait
// below Target, or when no more than one full packet is left.
type CoDel struct {
	Limit    int      `key:"limit" none:"max" range:"[0,inf)" help:"Most packets that wait, without the one being sent."`
	Target   sim.Time `key:"target" range:"(0,inf)" help:"Wait in the queue that may last."`
	Interval sim.Time `key:"interval" range:"(0,inf)" help:"How long the wait may stay above target before the first drop."`
	ECN      bool     `key:"ecn" help:"Mark ECN-capable packets, not drop them."`
}

// DefaultCoDel returns the RFC's constants, without a limit or ECN.
func DefaultCoDel() CoDel {
	return CoDel{Limit: queue.Unlimited, Target: 0.005, Interval: 0.1}
}

// New implements [queue.Config].
func (c CoDel) New(link queue.Link) queue.Discipline { return &codel{codelBuffer: c.buffer(link)} }

// Describe implements [queue.Describer].
func (c CoDel) Describe(sim.Size) queue.Description {
	law := fluid.CoDel{Target: float64(c.Target), Interval: float64(c.Interval)}
	return queue.Description{Of: c, Hybrid: law, NeverMarks: !c.ECN, Deterministic: true}
}

type codel struct {
	codelBuffer
	queue codelQueue
}

func (c *codel) Enqueue(p *sim.Packet) {
	if c.link.Backlog().Full(c.Limit) {
		c.link.Drop(p)
		return
	}
	c.push(&c.queue, p)
}

func (c *codel) Dequeue() *sim.Packet { return c.serve(&c.queue) }

func (c *codel) Gauges(report func(name string, value float64)) {
	report("wait_s", float64(c.queue.wait))
	count := 0
	if c.queue.dropping {
		count = c.queue.count
	}
	report("drop_count", float64(count))
}

// Line implements [station.LineQueue].
func (c *codel) Line() *station.Line { return &c.queue.packets }

// Link implements [station.LineQueue].
func (c *codel) Link() any { return c.link }

// Routine implements [station.LineQueue]. Nothing is decided while the wait stays below the
// target, nor while it stays above until the grace ends or a drop is due.
func (c *codel) Routine() station.Routine {
	q := &c.queue
	r := station.Routine{Until: sim.Never, Target: c.Target, Largest: c.mtu, Limit: c.Limit, Late: q.graceEnd != 0}
	switch {
	case q.dropping && r.Late:
		r.Until = q.due
	case q.dropping:
		r.Until = 0
	case r.Late:
		r.Until = q.graceEnd
	}
	return r
}

// Passed implements [station.LineQueue].
func (c *codel) Passed(bytes sim.Size, wait sim.Time) {
	if c.total, c.queue.bytes = bytes, bytes; wait >= 0 {
		c.queue.wait = wait
	}
}

// A codelBuffer applies CoDel's rule to the queues of a link: one, or FQ-CoDel's many.
type codelBuffer struct {
	CoDel
	link  queue.Link
	clock *sim.Simulator
	total sim.Size // waiting, in all queues
	mtu   sim.Size // a full packet, or the largest seen
}

func (c CoDel) buffer(link queue.Link) codelBuffer {
	return codelBuffer{CoDel: c, link: link, clock: link.Simulator(), mtu: link.PacketSize()}
}

type codelQueue struct {
	packets station.Line
	bytes   sim.Size
	wait    sim.Time // of the latest departure; 0 once the queue is found empty

	graceEnd   sim.Time // an interval after the wait reached the target; 0 while it is below
	dropping   bool
	due        sim.Time // of the next drop
	count      int
	firstCount int // with which the latest spell began
}

func (b *codelBuffer) push(q *codelQueue, p *sim.Packet) {
	q.bytes += p.Size()
	b.total += p.Size()
	b.mtu = max(b.mtu, p.Size())
	q.packets.Push(p, b.clock.Now())
}

func (b *codelBuffer) pop(q *codelQueue) (p *sim.Packet, arrived sim.Time) {
	p, arrived = q.packets.Pop()
	q.bytes -= p.Size()
	b.total -= p.Size()
	return p, arrived
}

// serve returns the queue's next packet that is not dropped, or nil.
func (b *codelBuffer) serve(q *codelQueue) *sim.Packet {
	now := b.clock.Now()
	p, standing := b.next(q, now)
	if standing && !q.dropping {
		b.beginSpell(q, now)
		if !b.markOrDrop(p) {
			p, _ = b.next(q, now)
		}
		return p
	}
	// At a high count several drops fall due between two departures.
	for standing && now >= q.due {
		q.count++
		if b.markOrDrop(p) {
			q.due += b.gap(q.count)
			break
		}
		if p, standing = b.next(q, now); standing {
			q.due += b.gap(q.count)
		}
	}
	q.dropping = standing
	return p
}

// next takes the queue's head, and reports whether the wait has stood at or above the
// target for an interval.
func (b *codelBuffer) next(q *codelQueue, now sim.Time) (p *sim.Packet, standing bool) {
	if q.packets.Len() == 0 {
		q.wait, q.graceEnd = 0, 0
		return nil, false
	}
	p, arrived := b.pop(q)
	switch q.wait = now - arrived; {
	case q.wait < b.Target || b.total <= b.mtu:
		q.graceEnd = 0
	case q.graceEnd == 0:
		q.graceEnd = now + b.Interval
	default:
		standing = now >= q.graceEnd
	}
	return p, standing
}

// beginSpell starts from the drops that the last spell needed, if that was recent.
func (b *codelBuffer) beginSpell(q *codelQueue, now sim.Time) {
	const recent = 16 // intervals
	added := q.count - q.firstCount
	if q.count = 1; added > 1 && now-q.due < recent*b.Interval {
		q.count = added
	}
	q.dropping, q.firstCount, q.due = true, q.count, now+b.gap(q.count)
}

func (b *codelBuffer) gap(count int) sim.Time {
	return b.Interval / sim.Time(math.Sqrt(float64(count)))
}

// markOrDrop signals congestion with a packet, and reports whether it is still to be sent.
func (b *codelBuffer) markOrDrop(p *sim.Packet) (marked bool) {
	if b.ECN && p.Has(sim.Capable) {
		b.link.Mark(p)
		return true
	}
	b.link.Drop(p)
	return false
}
