// Package queue decides which packets wait at a link, and in what order they
// leave. It holds the interfaces for all queues, drop-tail and DRR.
//
// A queue of your own is a struct of parameters with a New method, given to
// [Register]. If it only decides which arrivals to drop or mark, implement
// [Manager] and return [NewFIFO]: such queues cost the simulator least.
// To reorder packets or drop them as they leave, implement [Discipline].
// As a [Describer] it brings its fluid law and its counterpart in ns-2.
package queue

import (
	"math"
	"math/rand/v2"

	"github.com/vegasim/vegasim/internal/input/params"
	"github.com/vegasim/vegasim/sim"
)

// Unlimited is the limit of a queue that never overflows.
const Unlimited = math.MaxInt

// A Config is a kind of queue with its parameters.
type Config interface {
	// New returns a queue for one direction of a link.
	New(link Link) Discipline
}

// A Discipline holds the packets that wait for a link. Each packet given to it
// must in the end come out of Dequeue or go to Link.Drop, with the size that it came with.
type Discipline interface {
	// Enqueue takes every arrival, also one that finds the link idle.
	Enqueue(p *sim.Packet)
	// Dequeue returns the next packet to send, or nil if none waits. It may drop and
	// mark packets on the way. It is called when a transmission ends, when an arrival
	// finds the link idle, and until it returns nil when the link goes down.
	Dequeue() *sim.Packet
}

// A Link is what a queue can see of, and do to, the link that it feeds.
type Link interface {
	Simulator() *sim.Simulator
	Rate() sim.Rate       // may change during a run
	PacketSize() sim.Size // of a full data packet
	Rand() *rand.Rand     // the queue's own stream
	Backlog() Backlog
	// Drop counts a packet as lost and frees it.
	Drop(p *sim.Packet)
	// Mark counts a packet as marked and sets its ECN bit.
	Mark(p *sim.Packet)
}

// A Backlog is what waits at a link: neither the packet being sent nor one that
// is just arriving.
type Backlog struct {
	Packets int
	Bytes   sim.Size
	Busy    bool     // a packet is being sent
	Idle    sim.Time // if none is, for how long
}

// Full reports whether an arrival would make more than limit packets wait.
func (b Backlog) Full(limit int) bool { return b.Busy && b.Packets >= limit }

// A Reporter is a [Discipline] or [Manager] whose inner state appears in the link
// series. Report must not change that state.
//
// For numbers that a [Status] has no field for, a Discipline or Manager may have the method
//
//	Gauges(report func(name string, value float64))
//
// It is called at each sample of the series, calls report once for each, and changes nothing.
type Reporter interface {
	Report() Status
}

// A Status is a queue's inner state. What the queue does not have is NaN.
type Status struct {
	Average     float64 // queue, in packets
	Price       float64 // in milliseconds
	Probability float64 // of a mark or an early drop
}

// Register makes a queue type known to scenario files. Call it while the program
// starts, before any scenario is read. defaults is a struct: its fields tagged
// `key:"name"` are the type's keys, and its values their defaults.
// docs/extending.md lists the other tags. Register panics if the name is taken,
// except that your type replaces a built-in one which the first release did not have.
func Register(name, help string, defaults Config) { params.Queues.Add(name, help, defaults) }
