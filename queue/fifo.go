package queue

import (
	"github.com/vegasim/vegasim/fluid"
	"github.com/vegasim/vegasim/internal/simulation/hook"
	"github.com/vegasim/vegasim/internal/simulation/ring"
	"github.com/vegasim/vegasim/sim"
)

func init() {
	Register("droptail", "First in, first out; an arrival that finds the queue full is dropped.", DropTail{Limit: Unlimited})
	Register("fifo", "Another name for droptail.", DropTail{Limit: Unlimited})
	hook.LinkOf = func(fifo any) any { return fifo.(*FIFO).link }
}

// DropTail serves packets in order of arrival, and drops those that find it full.
type DropTail struct {
	Limit int `key:"limit" none:"max" range:"[0,inf)" help:"Most packets that wait, without the one being sent."`
}

// New implements [Config].
func (d DropTail) New(link Link) Discipline { return NewFIFO(link, d.Limit, nil) }

// Describe implements [Describer].
func (d DropTail) Describe(sim.Size) Description {
	return Description{
		Of: d, Law: fluid.FIFO{}, NeverMarks: true, Deterministic: true,
		NS2: &Counterpart{Class: "DropTail", LimitCountsArrival: true},
	}
}

// A Manager is active queue management that acts on arrivals.
type Manager interface {
	// Judge sees every arrival, also one that will find the queue full.
	Judge(p *sim.Packet, backlog Backlog) Verdict
}

// A Verdict is what a [Manager] does with an arrival.
type Verdict int

// The verdicts. Mark drops a packet that is not ECN-capable.
const (
	Accept Verdict = iota
	Mark
	Drop
)

// A FIFO serves packets in order of arrival. A link can tell when each will
// leave, so it may call Admit alone and keep the packets itself.
type FIFO struct {
	link    Link
	limit   int
	manager Manager
	packets ring.Queue[*sim.Packet]
}

// NewFIFO returns a queue in which at most limit packets wait. manager may be nil.
func NewFIFO(link Link, limit int, manager Manager) *FIFO {
	return &FIFO{link: link, limit: limit, manager: manager}
}

// Limit returns the most packets that may wait.
func (f *FIFO) Limit() int { return f.limit }

// Manager returns the queue's manager, or nil.
func (f *FIFO) Manager() Manager { return f.manager }

// Admit drops, marks or passes an arrival, and reports whether it is kept.
func (f *FIFO) Admit(p *sim.Packet, backlog Backlog) bool {
	verdict := Accept
	if f.manager != nil {
		verdict = f.manager.Judge(p, backlog)
	}
	if backlog.Full(f.limit) || verdict == Drop || verdict == Mark && !p.Has(sim.Capable) {
		f.link.Drop(p)
		return false
	}
	if verdict == Mark {
		f.link.Mark(p)
	}
	return true
}

// Enqueue implements [Discipline].
func (f *FIFO) Enqueue(p *sim.Packet) {
	if f.Admit(p, f.link.Backlog()) {
		f.packets.Push(p)
	}
}

// Dequeue implements [Discipline].
func (f *FIFO) Dequeue() *sim.Packet {
	if f.packets.Len() == 0 {
		return nil
	}
	return f.packets.Pop()
}
