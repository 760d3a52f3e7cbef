package station

import (
	"github.com/vegasim/vegasim/internal/simulation/heap"
	"github.com/vegasim/vegasim/sim"
)

// A Clock is a [sim.Simulator] with the controls that its public API leaves out.
type Clock interface {
	// Drive has [sim.Simulator.RunUntil] call run from the end of the present event on.
	Drive(run func(until sim.Time) error)
	// Hands points to the place of the running event; to a time before which the clock has
	// neither a timer nor its end; and to the latest arrival that it was ever given.
	Hands() (current *sim.Order, fence, latestArrival *sim.Time)

	// SetEnd sets the time before which the clock may run, and End returns it.
	SetEnd(end sim.Time)
	End() sim.Time
	// Run runs the clock's events before its end.
	Run() error
	// RunTimers runs the timers before both its end and an event, or until one of them gives it an arrival.
	RunTimers(before sim.Order) error
	// MoveTo moves it on to a time before which nothing is left to run.
	MoveTo(t sim.Time)
	// Firing returns the serial number of the latest timer that it has run.
	Firing() uint64
	// Schedule is [sim.Simulator.Deliver], also for the present time.
	Schedule(p *sim.Packet, when sim.Order)

	// Divert sends the timers that are set from now on to another heap, and lowers
	// fence to each. With nil they are the clock's again.
	Divert(timers *Timers, fence *sim.Time)
	// TakeTimer removes the top of such a heap, or moves it on to a later deadline. It
	// returns the function to call, or nil.
	TakeTimer(timers *Timers) (fire func())
	// Adopt makes such timers the clock's.
	Adopt(timers Timers)

	// Err returns that of the run's context.
	Err() error
	// CountAlso tells it how to count the packets that are no objects.
	CountAlso(packets func() int)
	// CheckRoom ends the run if the packets are too many, or memory is short.
	CheckRoom()
	// MadeExtra is [sim.Packet.Extra], or nil if nobody has called that.
	MadeExtra(p *sim.Packet) *sim.Extra
}

// Timers is a heap of timers.
type Timers = heap.Heap[sim.Time, *sim.Timer]
