package fluid

import (
	"cmp"
	"fmt"
	"math"
)

// Reno is congestion avoidance under a chance q of loss or marking, as in Low,
// Paganini, Wang and Doyle, "Linear Stability of TCP/RED and a Scalable
// Control", equation (5):
//
//	w' = x(t - RTT) (Increase (1 - q)/w - Decrease q w),  x = w/RTT
//
// The zero value is the paper's.
type Reno struct {
	Increase float64 // packets a round trip; 0 means 1, and delayed ACKs make it 0.5

	// Decrease is the share of the mean window lost at a mark; 0 means 0.5. A
	// regular sawtooth halves a peak of 4/3 its mean, which makes it 2/3.
	Decrease float64
}

func (r Reno) gains() (increase, decrease float64) {
	return cmp.Or(r.Increase, 1), cmp.Or(r.Decrease, 0.5)
}

// Validate checks the law's ranges.
func (r Reno) Validate() error {
	return first(nonNegative("Increase", r.Increase), share("Decrease", r.Decrease))
}

// Demand implements [SourceLaw].
func (r Reno) Demand(baseRTT float64, s Signal) float64 {
	increase, decrease := r.gains()
	return math.Sqrt(increase*max(0, 1-s.Loss)/(decrease*s.Loss)) / (baseRTT + s.Delay)
}

// leastWindow keeps Reno's 1/w finite.
const leastWindow = 0.01

// Start implements [SourceLaw].
func (Reno) Start(rate float64, f Feedback) []float64 {
	return []float64{max(leastWindow, rate*f.RTT)}
}

// Rate implements [SourceLaw].
func (Reno) Rate(state []float64, f Feedback) float64 { return state[0] / f.RTT }

// Advance implements [SourceLaw].
func (r Reno) Advance(state []float64, f Feedback, dt float64) {
	increase, decrease := r.gains()
	w := state[0]
	state[0] = max(leastWindow, w+dt*f.PastRate*(increase*(1-f.Loss)/w-decrease*f.Loss*w))
}

// Scalable is the source of the scalable control, equation (18) of the paper
// named at [Reno]. It is meant for [VirtualQueue] links.
//
//	x = MaxRate exp(-Gain price / (Bottlenecks BaseRTT))
type Scalable struct {
	MaxRate     float64
	Gain        float64
	Bottlenecks int // the source's bound on those of its path; 0 means 1
}

// Validate checks the law's ranges.
func (c Scalable) Validate() error {
	return first(positive("MaxRate", c.MaxRate), positive("Gain", c.Gain), nonNegative("Bottlenecks", float64(c.Bottlenecks)))
}

// elasticity is the relative fall in rate per second of price.
func (c Scalable) elasticity(baseRTT float64) float64 {
	return c.Gain / (float64(max(1, c.Bottlenecks)) * baseRTT)
}

// Demand implements [SourceLaw].
func (c Scalable) Demand(baseRTT float64, s Signal) float64 {
	return c.MaxRate * math.Exp(-c.elasticity(baseRTT)*s.Price)
}

// Start implements [SourceLaw]. The law has no state.
func (Scalable) Start(float64, Feedback) []float64 { return nil }

// Rate implements [SourceLaw].
func (c Scalable) Rate(_ []float64, f Feedback) float64 { return c.Demand(f.BaseRTT, f.Signal) }

// Advance implements [SourceLaw].
func (Scalable) Advance([]float64, Feedback, float64) {}

// FixedWindow keeps a constant number of packets in flight. Two such classes on
// one link are the two-user model of Mo, La, Anantharam and Walrand, "Analysis
// and Comparison of TCP Reno and Vegas": Vegas rests at any pair of windows
// that puts each [ClassState] Backlog between alpha and beta.
type FixedWindow struct{ Packets float64 }

// Validate checks the law's ranges.
func (w FixedWindow) Validate() error { return positive("Packets", w.Packets) }

// Demand implements [SourceLaw].
func (w FixedWindow) Demand(baseRTT float64, s Signal) float64 {
	return w.Packets / (baseRTT + s.Delay)
}

// Start implements [SourceLaw]. The law has no state.
func (FixedWindow) Start(float64, Feedback) []float64 { return nil }

// Rate implements [SourceLaw].
func (w FixedWindow) Rate(_ []float64, f Feedback) float64 { return w.Demand(f.BaseRTT, f.Signal) }

// Advance implements [SourceLaw].
func (FixedWindow) Advance([]float64, Feedback, float64) {}

// RenoOverVegas returns Mo et al.'s interval for the throughput of one Reno
// flow over that of one Vegas flow in a shared drop-tail buffer. Vegas holds k
// packets of it, from alpha to beta, and Reno on average half of the rest.
func RenoOverVegas(buffer, alpha, beta float64) (low, high float64, err error) {
	if err := first(positive("buffer", buffer), positive("alpha", alpha), require(beta >= alpha, "beta", beta, "at least alpha")); err != nil {
		return 0, 0, err
	}
	if buffer < beta {
		return 0, 0, fmt.Errorf("a buffer of %g packets cannot hold Vegas's backlog of up to %g; the interval needs a larger one", buffer, beta)
	}
	return (buffer - beta) / (2 * beta), (buffer - alpha) / (2 * alpha), nil
}
