// Package sim is the discrete-event engine: the clock, timers, packets in
// flight and random streams.
//
// Events run in order of time, and events of one time in the order in which they
// were scheduled. A Simulator shares nothing with any other, and is used by one
// goroutine at a time.
package sim

import (
	"context"
	"fmt"

	"github.com/vegasim/vegasim/internal/simulation/heap"
	"github.com/vegasim/vegasim/internal/simulation/memory"
)

// pollEvery is the number of events between looks at the context.
const pollEvery = 1 << 12

// Memory is looked at seldom enough to cost nothing, and before it has grown by much.
const (
	pollsPerMemoryCheck   = 16
	packetsPerMemoryCheck = 1 << 13
)

// A Simulator holds the clock and the events still to come.
//
// Nearly all events are arrivals of packets, which wait in a calendar, or on shelves
// until they come within its reach. Timers, and the few arrivals that neither can
// take, wait in heaps. While the calendar's next arrival lies before the fence, the
// heaps need no look. A network that works in batches keeps its packets itself.
type Simulator struct {
	current Order
	fence   Time // the earliest of end and the tops of the two heaps
	network Endpoint
	pool
	timerSets uint64

	// Package station sets these.
	driver        func(until Time) error // runs the clock and the stations in turns
	diverted      *timerHeap             // takes the timers that are set, unless it is nil
	divertedFence *Time
	elsewhere     func() int // counts the packets that are no objects

	latestArrival Time   // ever given to the calendar, the shelves or strays
	firing        uint64 // serial of the clock's latest timer
	ctx           context.Context

	strays heap.Heap[Time, *Packet]
	timers timerHeap
	end    Time
	budget int // events until the next poll
	seed   int64

	fetched uint32 // of no use but to make loads happen
	shelves shelves
	calendar

	budgets uint // spent so far
	memory  memory.Guard
}

// New returns a simulator at time 0 whose random streams derive from seed.
func New(seed int64) *Simulator {
	s := &Simulator{seed: seed, current: Order{Since: -1}, budget: pollEvery, latestArrival: -1, ctx: context.Background()}
	s.perSecond = 1e4
	return s
}

// Now returns the simulated time.
func (s *Simulator) Now() Time { return s.current.At }

// An Order is an arrival's place among all events. It can be worked out before
// the transmission starts, which lets a link run ahead of the clock without
// changing any result. At equal At and Since, timers run before arrivals.
type Order struct {
	At    Time   // when it happens
	Since Time   // when it counts as scheduled: the start of the transmission
	Rank  uint32 // settles what is left
}

// Before reports whether o runs before other.
func (o Order) Before(other Order) bool {
	if o.At != other.At {
		return o.At < other.At
	}
	return o.Since < other.Since || o.Since == other.Since && o.Rank < other.Rank
}

// Current returns the place of the event that is running.
func (s *Simulator) Current() Order { return s.current }

// HandleArrivals names who takes every packet given to [Simulator.Deliver]. That
// is the network, and a simulator has only one.
func (s *Simulator) HandleArrivals(network Endpoint) {
	if s.network != nil {
		panic("sim: the simulator already has a network")
	}
	s.network = network
}

// Deliver schedules the arrival of a packet.
func (s *Simulator) Deliver(p *Packet, when Order) {
	p.setOrder(when)
	if when.At > s.latestArrival {
		s.latestArrival = when.At
	}
	if !s.file(p) && !s.shelve(p) {
		s.stray(p)
	}
}

// stray takes a packet that neither the calendar nor the shelves can.
func (s *Simulator) stray(p *Packet) {
	// An arrival may be announced late, as long as its turn has not passed.
	if late := p.at == s.Now() && p.since < p.at && s.current.Before(p.order()); !late && !(p.at > s.Now()) {
		s.Abort(fmt.Errorf("a packet is due at %v s, which is not after the present, %v s", p.at, s.Now()))
	}
	s.toHeap(p)
}

func (s *Simulator) toHeap(p *Packet) {
	s.strays.Push(heap.Entry[Time, *Packet]{At: p.at, Since: p.since, Serial: uint64(p.rank), Item: p})
	s.lowerFence(p.at)
}

type abort struct{ err error }

// Abort ends the run from inside an event: it does not return, and
// [Simulator.RunUntil] returns err. The simulator is of no further use.
func (s *Simulator) Abort(err error) { panic(abort{err}) }

// checkRoom ends the run if there are too many packets, or too little memory.
func (s *Simulator) checkRoom() {
	const bytesPerPacket = 48 // that a heap or queue of all packets takes at once when it grows
	packets := s.packets()
	if packets >= maxPackets {
		s.Abort(ErrTooManyPackets)
	}
	if err := s.memory.Check(bytesPerPacket * int64(packets)); err != nil {
		s.Abort(fmt.Errorf("%w; stopped at %.6g s, with up to %d packets in the network: "+
			"give the run more memory, or use fewer flows, a lower queue limit or a max_window", err, s.Now(), packets))
	}
}

// RunUntil runs every event before end and leaves the clock there. It stops early
// with the error of ctx or of [Simulator.Abort], or when memory is about to run out.
func (s *Simulator) RunUntil(ctx context.Context, end Time) (err error) {
	if !(end >= s.Now()) {
		return fmt.Errorf("cannot run until %v s: the clock is at %v s", end, s.Now())
	}
	defer func() {
		switch r := recover().(type) {
		case nil:
		case abort:
			err = r.err
		default:
			panic(r)
		}
	}()
	s.ctx = ctx
	if err := s.run(end); err != nil {
		return err
	}
	return ctx.Err()
}

func (s *Simulator) run(until Time) error {
	if s.driver == nil {
		s.end = until
		s.setFence()
		if err := s.runClock(); err != nil {
			return err
		}
	}
	if s.driver != nil { // an event may just have set it
		return s.driver(until)
	}
	s.moveTo(until)
	return nil
}

// moveTo moves the clock on to a time before which nothing is left to run.
func (s *Simulator) moveTo(t Time) {
	if t > s.Now() {
		s.current = Order{At: t, Since: -1}
		s.skipTo(t)
	}
}

// runClock runs the clock's own events before s.end.
func (s *Simulator) runClock() error {
	for s.runBudget() {
		if err := s.poll(); err != nil {
			return err
		}
	}
	return nil
}

// poll does what is due once a budget of events is spent.
func (s *Simulator) poll() error {
	if err := s.ctx.Err(); err != nil {
		return err
	}
	s.budget = pollEvery
	s.tune()
	if s.budgets++; s.budgets%pollsPerMemoryCheck == 0 {
		s.checkRoom()
	}
	return nil
}

// runBudget runs events until the budget is spent, and reports whether any may
// be left before the end.
func (s *Simulator) runBudget() bool {
	for ; s.budget > 0; s.budget-- {
		p := s.due
		if p == nil {
			slot := s.nextUsed()
			if slot < 0 {
				slot = s.firstUsed()
			}
			if slot <= s.lastSlot {
				// Most packets have a slot to themselves, and need no list of what is due.
				if p = s.open(slot); p.next != nil {
					p = s.sorted(p)
				} else if p.at < s.fence {
					s.current = p.order()
					s.network.Receive(p, p.at)
					continue
				}
			}
		}
		if p != nil && p.at < s.fence {
			s.due, s.current = p.next, p.order()
			s.network.Receive(p, p.at)
		} else if s.due = p; !s.crossFence() {
			return false
		}
	}
	return true
}

// crossFence runs the next event when it may be in either heap, or fetches the next shelf.
func (s *Simulator) crossFence() bool {
	p, strayed := s.due, false
	if p == nil && s.lastSlot < s.slotOf(s.fence) {
		s.unshelve()
		return true
	}
	if len(s.strays) > 0 && (p == nil || s.strays[0].Item.before(p)) {
		p, strayed = s.strays[0].Item, true
	}
	if p == nil || len(s.timers) > 0 && !p.order().Before(orderOf(&s.timers[0])) {
		return s.runTimer()
	}
	if p.at >= s.end {
		return false
	}
	if strayed {
		s.strays.Pop()
	} else {
		s.due = p.next
	}
	s.advance(p.order())
	s.network.Receive(p, p.at)
	return true
}

// advance moves the clock to an event at the fence.
func (s *Simulator) advance(to Order) {
	s.current = to
	s.skipTo(to.At)
	s.setFence()
}

func (s *Simulator) setFence() {
	fence := s.end
	if len(s.strays) > 0 {
		fence = min(fence, s.strays[0].At)
	}
	if len(s.timers) > 0 {
		fence = min(fence, s.timers[0].At)
	}
	s.fence, s.lastSlot = fence, s.slotOf(fence)
	if s.shelves.packets > 0 {
		s.lastSlot = min(s.lastSlot, s.shelves.next*shelfSlots-1)
	}
}

func (s *Simulator) lowerFence(to Time) {
	if to < s.fence {
		s.fence, s.lastSlot = to, min(s.lastSlot, s.slotOf(to))
	}
}
