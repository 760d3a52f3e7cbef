package fluid_test

import (
	"context"
	"fmt"
	"log"

	"github.com/vegasim/vegasim/fluid"
)

// Fifty Reno flows share a RED queue. They are steady at 40 ms, but not for long.
func Example() {
	n := fluid.Network{
		Links:   []fluid.Link{{Capacity: 9000, Law: fluid.RED{MinTh: 50, MaxTh: 550, MaxP: 0.1, Weight: 1e-4, Gentle: true}}},
		Classes: []fluid.Class{{Count: 50, Path: []int{0}, BaseRTT: 0.040, Law: fluid.Reno{}}},
	}
	rest, err := n.Equilibrium()
	if err != nil {
		log.Fatal(err)
	}
	edge, err := n.CriticalDelay()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("queue %.1f packets; oscillates from %.1f ms, at %.2f Hz\n", rest.Links[0].Queue, edge.BaseRTT*1000, edge.Frequency)
	// Output: queue 145.8 packets; oscillates from 89.4 ms, at 0.58 Hz
}

// primal steers its window by w' = gain (weight - x q).
type primal struct{ gain, weight float64 }

func (p primal) Demand(_ float64, s fluid.Signal) float64     { return p.weight / s.Delay }
func (primal) Start(rate float64, f fluid.Feedback) []float64 { return []float64{rate * f.RTT} }
func (primal) Rate(state []float64, f fluid.Feedback) float64 { return state[0] / f.RTT }

func (p primal) Advance(state []float64, f fluid.Feedback, dt float64) {
	state[0] = max(0, state[0]+dt*p.gain*(p.weight-f.PastRate*f.Delay))
}

func ExampleSourceLaw() {
	n := fluid.Network{
		Links:   []fluid.Link{{Capacity: 1000}},
		Classes: []fluid.Class{{Count: 4, Path: []int{0}, BaseRTT: 0.010, Law: primal{gain: 5, weight: 10}}},
	}
	path, err := n.Integrate(context.Background(), fluid.Run{Duration: 5})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f packets/s each, %.0f waiting\n", path.Final.Classes[0].Rate, path.Final.Links[0].Queue)
	// Output: 250 packets/s each, 40 waiting
}

// ramp is a queue that marks a share of packets in proportion to its length.
type ramp struct{ perPacket float64 }

func (q ramp) Rest(capacity, level float64) (fluid.Signal, float64) {
	return q.Signal(capacity, []float64{level * capacity}), capacity
}

func (ramp) Start(_ float64, at fluid.LinkState) []float64 { return []float64{at.Queue} }

func (q ramp) Signal(capacity float64, state []float64) fluid.Signal {
	return fluid.Signal{Delay: state[0] / capacity, Loss: min(1, q.perPacket*state[0])}
}

func (ramp) Advance(capacity float64, state []float64, load, dt float64) {
	state[0] = max(0, state[0]+dt*(load-capacity))
}

func ExampleLinkLaw() {
	n := fluid.Network{
		Links:   []fluid.Link{{Capacity: 9000, Law: ramp{perPacket: 2e-4}}},
		Classes: []fluid.Class{{Count: 50, Path: []int{0}, BaseRTT: 0.040, Law: fluid.Reno{}}},
	}
	path, err := n.Integrate(context.Background(), fluid.Run{Duration: 20})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f waiting, %.1f%% marked\n", path.Final.Links[0].Queue, 100*path.Final.Links[0].Loss)
	// Output: 110 waiting, 2.2% marked
}
