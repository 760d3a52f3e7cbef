package station

import (
	"github.com/vegasim/vegasim/internal/simulation/ring"
	"github.com/vegasim/vegasim/sim"
)

// A Line holds packets that wait in order of arrival. Its zero value is empty, and keeps them by pointer.
type Line struct {
	pointers ring.Queue[waiting]

	// Values holds them in place of that, each with the time of its arrival as At, if there is a packer.
	Values ring.Queue[Packet]
	packer Packer
}

type waiting struct {
	packet  *sim.Packet
	arrived sim.Time
}

// A Packer turns packets into values and back.
type Packer interface {
	Pack(value *Packet, p *sim.Packet, when sim.Order)
	Unpack(value *Packet) *sim.Packet
}

// PackBy has the line keep its packets by value, or with nil by pointer.
func (l *Line) PackBy(packer Packer) {
	old := *l
	for *l = (Line{packer: packer}); old.Len() > 0; {
		l.Push(old.Pop())
	}
}

// Len returns the number of packets.
func (l *Line) Len() int { return l.pointers.Len() + l.Values.Len() }

// Push takes over a packet that arrives now.
func (l *Line) Push(p *sim.Packet, now sim.Time) {
	if l.packer == nil {
		if w := (waiting{p, now}); !l.pointers.TryPush(w) {
			l.pointers.Push(w)
		}
		return
	}
	l.Values.Push(Packet{})
	l.packer.Pack(l.Values.At(l.Values.Len()-1), p, sim.Order{At: now})
}

// Pop removes the first packet, which must exist.
func (l *Line) Pop() (p *sim.Packet, arrived sim.Time) {
	if l.packer == nil {
		first := l.pointers.Pop()
		return first.packet, first.arrived
	}
	first := l.Values.At(0)
	l.Values.Skip()
	return l.packer.Unpack(first), first.At
}

// A LineQueue is a queue with one Line, through which most packets pass without a decision.
// Its link may move those by itself.
type LineQueue interface {
	Line() *Line
	// Link returns the queue.Link that it was made with.
	Link() any
	// Routine says for which packets Enqueue and Dequeue would now do no more than Push and Pop.
	Routine() Routine
	// Passed tells what such packets have led to: the bytes that wait, and the wait of the last to
	// leave. That is below 0 if none has left.
	Passed(bytes sim.Size, wait sim.Time)
}

// A Routine holds before the time Until. An arrival follows it if it is no larger than
// Largest, and finds the link idle or fewer than Limit packets waiting. A departure is late if it has waited
// for Target, and leaves more than Largest behind. It follows if it is late just when Late is set.
// An empty line follows unless Late is set.
type Routine struct {
	Until, Target sim.Time
	Largest       sim.Size
	Limit         int
	Late          bool
}
