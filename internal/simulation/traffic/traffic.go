// Package traffic decides when flows have data to send.
package traffic

import (
	"math"

	"github.com/vegasim/vegasim/internal/input/params"
	"github.com/vegasim/vegasim/internal/simulation/hook"
	"github.com/vegasim/vegasim/sim"
	"github.com/vegasim/vegasim/tcp"
)

func init() {
	params.Traffic.Add("bulk", "Always has data to send.", Bulk{})
	params.Traffic.Add("transfer", "Sends a given amount, once.", Transfer{})
	params.Traffic.Add("onoff", "A fresh TCP transfer, a pause, and again.", OnOff{})
	params.Traffic.Add("web", "As onoff, with a one-packet request the other way first.", Web{})
	params.Traffic.Add("arrivals", "A fresh TCP connection at Poisson times, whatever is still running.", Arrivals{})
	params.Traffic.Add("cbr", "Packets at equal gaps, without TCP.", CBR{})
	params.Traffic.Add("poisson", "Packets at exponential gaps, without TCP.", Poisson{})
}

// A Config is a kind of traffic with its parameters.
type Config interface {
	UsesTCP() bool
	// New returns a source that waits for Start.
	New(f Flow) (Source, error)
	Describe(packetSize sim.Size) Description
}

// A Description is what models and warnings need to know of a kind of traffic. One that
// makes many transfers, or draws the size of one, has neither Packets nor a Rate.
type Description struct {
	Packets float64  // of each flow's only transfer; +Inf if that never ends
	Rate    sim.Rate // of each flow without TCP
	Random  bool     // it draws random numbers; with a Rate, its packets are a Poisson process

	Transfers    bool // it makes transfers that end
	Requests     bool // a full packet from the receiver comes before each
	OutlastsStop bool // those under way when the group stops are finished
}

// Endless reports whether each flow always has data to send.
func (d Description) Endless() bool { return math.IsInf(d.Packets, 1) }

// Periodic reports whether each flow sends packets at equal gaps.
func (d Description) Periodic() bool { return d.Rate > 0 && !d.Random }

// Poisson reports whether each flow sends packets at exponential gaps.
func (d Description) Poisson() bool { return d.Rate > 0 && d.Random }

// A Flow is what a source is given to work with.
type Flow struct {
	Sim       *sim.Simulator
	Out, Back sim.Path
	// TCP holds the flow's name and packet size, also for traffic without TCP.
	TCP tcp.Config
	// Completed is told of each transfer when it ends.
	Completed func(Begun)
	Group     *Group
}

// A Group is what the flows of a group share.
type Group struct {
	Name      string
	Narrowest sim.Rate // of the links of its route

	arrivals *arrivals
	first    *tcp.Flow
}

func (f Flow) newTCP() (flow *tcp.Flow, err error) {
	if f.Group.first == nil {
		f.Group.first, err = tcp.NewFlow(f.Sim, f.Out, f.Back, f.TCP)
		return f.Group.first, err
	}
	made, err := hook.NewFlowLike(f.Group.first, f.Out, f.Back, f.TCP.Name)
	return made.(*tcp.Flow), err
}

// A Source is one flow's traffic.
type Source interface {
	Start()
	Stop()
	// Stats are as for TCP. Without it, Acked counts the packets that arrived.
	Stats() tcp.Stats
	// Underway returns the transfers that have not ended, also if Stop cut them off.
	Underway() []Begun
	// Unfinished returns when each of those began.
	Unfinished() []sim.Time
}
