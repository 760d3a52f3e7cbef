// Package station lets the places where packets merge, such as a link's queue, lag behind
// the simulator's clock and take their packets by value, in sorted batches.
package station

import (
	"sort"

	"github.com/vegasim/vegasim/sim"
)

// A Station is one such place. Its server sees its packets and timers in the usual order, each with its own
// [sim.Simulator.Now] and Current. The results are those of [sim.Simulator.Deliver] if
//
//   - what it delivers is due at least the span of [Batches.Start] later, and
//   - whoever else reads or changes its state first calls [Batches.CatchUp].
type Station struct {
	// The tray holds the packets that are not yet in the inbox. Without one, it counts as full.
	tray   *tray
	onTray uint
	inbox
	batches *Batches
	current *sim.Order // the clock's
	server  Server
	until   sim.Order // of the clock, while the station runs

	timers Timers      // that were set while it was running
	own    *sim.Packet // given to Wake, or nil
	ownAt  sim.Order
	fence  sim.Time // the earliest of those
	booked sim.Time // the fence, when the batches were last told of it

	active bool // it has work in the open batch
	// Of that batch's packets, how many have run, and how many were in order when they did.
	done, sorted int
	lastBucket   int // packets in the batch before
}

// A Server takes the events of a [Station].
type Server interface {
	// Serve takes a batch, which is in order and its own to write over, and calls [Station.Finish]. It calls
	// [Station.Step] before each packet, unless the station has no timer and nothing will ask for the time.
	Serve(batch []Packet)
	// Wake is called when [Station.Wake] has asked for it.
	Wake()
}

// NewStation returns a station without events.
func (b *Batches) NewStation(server Server) *Station {
	return &Station{onTray: traySize, inbox: newInbox(), batches: b, current: b.current, server: server, fence: sim.Never, booked: sim.Never}
}

// Deliver schedules the arrival of a packet, which the clock may give at the present event.
// Packets with the same Order arrive as they were given.
func (st *Station) Deliver(p *Packet) {
	if st.HasRoom() || st.makeRoom() {
		*st.Place() = *p
	} else {
		st.add([]Packet{*p})
	}
}

// HasRoom reports whether Place may be called. The two are the usual case of Deliver, and short enough to be inlined.
func (st *Station) HasRoom() bool { return st.onTray < traySize }

// Place returns where to write a packet that is to be delivered.
func (st *Station) Place() *Packet {
	p := &st.tray[st.onTray%traySize]
	st.onTray++
	return p
}

// Wake asks for a call of the server's Wake, at any notice, in place of any that is pending. Should
// the station close first, the clock delivers token.
func (st *Station) Wake(token *sim.Packet, when sim.Order) {
	st.own, st.ownAt.At, st.ownAt.Since, st.ownAt.Rank = token, when.At, when.Since, when.Rank
	if st.fence = st.NextTimer(); when.At < st.fence {
		st.fence = when.At
	}
}

// NextTimer returns a time before which none of the station's timers fires.
func (st *Station) NextTimer() sim.Time {
	if len(st.timers) == 0 {
		return sim.Never
	}
	return st.timers[0].At
}

// Do calls f now, as a part of the station: the timers that it sets are the station's.
func (st *Station) Do(f func()) {
	b := st.batches
	b.CatchUp()
	outer := b.inside
	b.enter(st)
	f()
	b.enter(outer)
	st.bookFence()
}

// Close hands the station's events to the clock, and so its packets to the endpoint
// of [sim.Simulator.HandleArrivals]. The station is of no further use.
func (st *Station) Close() {
	b := st.batches
	b.CatchUp()
	b.toClock(st.empty())
	if st.own != nil {
		b.clock.Schedule(st.own, st.ownAt)
	}
	b.clock.Adopt(st.timers)
	st.server, st.timers, st.own, st.fence = nil, nil, nil, sim.Never
}

func (st *Station) bookFence() {
	if st.fence != st.booked && st.fence != sim.Never {
		st.booked = st.fence
		st.batches.book(st.fence, booking{station: st})
	}
}

// serve runs the station's events of the open batch, up to and with the clock's.
func (st *Station) serve(clock sim.Order) {
	b := st.batches
	due := st.waiting()
	if len(due) > 0 && due[len(due)-1].At >= clock.At {
		due = due[:sort.Search(len(due), func(i int) bool { return clock.Before(due[i].Order()) })]
	}
	st.done += len(due)
	b.served, b.taken, b.turns = b.served+len(due), b.taken+len(due), b.turns+1
	st.until = clock
	b.enter(st)
	st.server.Serve(due)
	st.bookFence()
}

// Step runs the station's own events that come before an arrival, and moves the time to that.
func (st *Station) Step(p *Packet) {
	now := st.current
	for st.fence < p.At && st.own != nil && st.ownAt.At < st.NextTimer() { // the usual case of runOwn
		now.At, now.Since, now.Rank = st.ownAt.At, st.ownAt.Since, st.ownAt.Rank
		st.own, st.fence = nil, st.NextTimer()
		st.server.Wake()
	}
	if p.At >= st.fence {
		st.runOwn(p.Order(), 0)
	}
	now.At, now.Since, now.Rank = p.At, p.Since, p.Rank
}

// Finish runs the station's own events that come after the batch's arrivals.
func (st *Station) Finish() {
	if st.fence <= st.until.At {
		st.runOwn(st.until, st.batches.clock.Firing())
	}
}

// runOwn runs the timers, and the call of Wake, that come before an event.
// timer is the serial of that event, if it is a timer.
func (st *Station) runOwn(event sim.Order, timer uint64) {
	b := st.batches
	for st.fence <= event.At {
		next := sim.Order{At: sim.Never}
		if len(st.timers) > 0 {
			next = sim.Order{At: st.timers[0].At, Since: st.timers[0].Since}
		}
		if st.own != nil && st.ownAt.Before(next) {
			if !st.ownAt.Before(event) {
				return
			}
			st.own, st.fence, *st.current = nil, next.At, st.ownAt
			st.server.Wake()
			continue
		}
		if !next.Before(event) && (next != event || st.timers[0].Serial > timer) {
			return
		}
		*st.current = next
		fire := b.clock.TakeTimer(&st.timers)
		if st.setFence(); fire != nil {
			fire()
		}
		// Timers that make no progress must not outlast the context.
		if b.served++; b.served%maxServed == 0 && b.clock.Err() != nil {
			b.sim.Abort(b.clock.Err())
		}
	}
}

func (st *Station) setFence() {
	if st.fence = st.NextTimer(); st.own != nil && st.ownAt.At < st.fence {
		st.fence = st.ownAt.At
	}
}
