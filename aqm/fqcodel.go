package aqm

import (
	"math/rand/v2"

	"github.com/vegasim/vegasim/fluid"
	"github.com/vegasim/vegasim/internal/simulation/ring"
	"github.com/vegasim/vegasim/queue"
	"github.com/vegasim/vegasim/sim"
)

func init() {
	queue.Register("fq-codel", "Flows are hashed to CoDel queues, served in turn; one that has just woken goes first.", DefaultFQCoDel())
}

// FQCoDel is the flow queue CoDel of RFC 8290, section 4. A hash gives each direction of
// each flow one of Queues queues, each under [CoDel]'s rule. They take turns of Quantum
// bytes, and one that has just woken goes before the others, once. When the buffer is
// full, the queue with the most bytes loses the older half of its packets, at most 64.
type FQCoDel struct {
	Limit    int      `key:"limit" none:"max" range:"[0,inf)" help:"Most packets that wait, over all queues."`
	Target   sim.Time `key:"target" range:"(0,inf)" help:"Wait in a queue that may last."`
	Interval sim.Time `key:"interval" range:"(0,inf)" help:"How long the wait may stay above target before the first drop."`
	ECN      bool     `key:"ecn" help:"Mark ECN-capable packets, not drop them."`
	Quantum  sim.Size `key:"quantum" range:"[40,1e9]" help:"Bytes that a queue may send in a turn; by default one packet."`
	Queues   int      `key:"queues" range:"[1,1e9]" help:"Number of queues to which flows are hashed."`
}

// DefaultFQCoDel returns the RFC's defaults.
func DefaultFQCoDel() FQCoDel {
	c := DefaultCoDel()
	return FQCoDel{Limit: 10240, Target: c.Target, Interval: c.Interval, ECN: true, Queues: 1024}
}

// Resolve sets a Quantum of 0 to one packet.
func (f *FQCoDel) Resolve(packetSize sim.Size) {
	if f.Quantum == 0 {
		f.Quantum = packetSize
	}
}

// New implements [queue.Config].
func (f FQCoDel) New(link queue.Link) queue.Discipline {
	f.Resolve(link.PacketSize())
	return &fqCodel{
		codelBuffer: CoDel{Limit: f.Limit, Target: f.Target, Interval: f.Interval, ECN: f.ECN}.buffer(link),
		quantum:     f.Quantum, buckets: uint64(f.Queues), salt: link.Rand().Uint64(), queues: map[uint64]*flowQueue{},
	}
}

// Describe implements [queue.Describer].
func (f FQCoDel) Describe(sim.Size) queue.Description {
	each := fluid.CoDel{Target: float64(f.Target), Interval: float64(f.Interval)}
	d := queue.Description{Of: f, Hybrid: fluid.FairQueue{Each: &each}, NeverMarks: !f.ECN}
	switch {
	case f.Queues == 1:
		d.Hybrid = each
	case f.Queues < DefaultFQCoDel().Queues:
		d.Unmodeled = "fq-codel with fewer queues than the default, and the model gives each flow its own"
	}
	return d
}

type fqCodel struct {
	codelBuffer
	quantum       sim.Size
	buckets, salt uint64
	queues        map[uint64]*flowQueue // by bucket, once used
	woken, old    ring.Queue[*flowQueue]

	recent [256]struct { // by the low bits of a flow's number; it saves the hash and the map
		flow  int64
		queue *flowQueue
	}
}

type flowQueue struct {
	codelQueue
	credit sim.Size
	listed bool // in woken or in old
}

// queueOf hashes a packet's flow, as the first draw of a generator that it seeds.
func (f *fqCodel) queueOf(p *sim.Packet) *flowQueue {
	recent := &f.recent[uint8(p.Path>>1)]
	if recent.queue != nil && recent.flow == p.Flow() {
		return recent.queue
	}
	var hash rand.PCG
	hash.Seed(f.salt, uint64(p.Flow()))
	bucket := hash.Uint64() % f.buckets
	q := f.queues[bucket]
	if q == nil {
		q = new(flowQueue)
		f.queues[bucket] = q
	}
	recent.flow, recent.queue = p.Flow(), q
	return q
}

func (f *fqCodel) Enqueue(p *sim.Packet) {
	q := f.queueOf(p)
	f.push(&q.codelQueue, p)
	if !q.listed {
		q.listed, q.credit = true, f.quantum
		f.woken.Push(q)
	}
	if f.link.Backlog().Full(f.Limit) {
		f.halveLongest(q)
	}
}

// halveLongest makes room for an arrival, whose own queue pays on a tie.
func (f *fqCodel) halveLongest(longest *flowQueue) {
	const mostAtOnce = 64
	f.eachListed(func(q *flowQueue) {
		if q.bytes > longest.bytes {
			longest = q
		}
	})
	for range min(mostAtOnce, (longest.packets.Len()+1)/2) {
		p, _ := f.pop(&longest.codelQueue)
		f.link.Drop(p)
	}
}

func (f *fqCodel) Dequeue() *sim.Packet {
	for f.woken.Len()+f.old.Len() > 0 {
		list := &f.woken
		if list.Len() == 0 {
			list = &f.old
		}
		q := *list.At(0)
		if q.credit <= 0 {
			q.credit += f.quantum
			f.old.Push(list.Pop())
			continue
		}
		if p := f.serve(&q.codelQueue); p != nil {
			q.credit -= p.Size()
			return p
		}
		// An emptied queue leaves only from among the old, or it could keep waking and starve them.
		if list.Pop(); list == &f.woken {
			f.old.Push(q)
		} else {
			q.listed = false
		}
	}
	return nil
}

func (f *fqCodel) eachListed(visit func(*flowQueue)) {
	for _, list := range [...]*ring.Queue[*flowQueue]{&f.woken, &f.old} {
		for i := range list.Len() {
			visit(*list.At(i))
		}
	}
}

func (f *fqCodel) Gauges(report func(name string, value float64)) {
	var backlogged, dropping float64
	f.eachListed(func(q *flowQueue) {
		if q.packets.Len() > 0 {
			backlogged++
		}
		if q.dropping {
			dropping++
		}
	})
	report("backlogged_queues", backlogged)
	report("dropping_queues", dropping)
}
