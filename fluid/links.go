package fluid

import (
	"cmp"
	"math"
)

// fill returns a queue after dt seconds of net inflow, up to limit unless that is 0.
func fill(queue, inflow, dt, limit float64) float64 {
	queue = max(0, queue+inflow*dt)
	if limit > 0 {
		return min(queue, limit)
	}
	return queue
}

// FIFO is a plain queue, b' = load - capacity, whose only signal is its delay.
type FIFO struct {
	// Limit is the buffer in packets; 0 means none. An equilibrium that needs
	// more is an error. A trajectory stops at it, and no source hears of the loss.
	Limit float64
}

// Validate checks the law's ranges.
func (q FIFO) Validate() error { return nonNegative("Limit", q.Limit) }

// Rest implements [LinkLaw].
func (FIFO) Rest(capacity, level float64) (Signal, float64) { return Signal{Delay: level}, capacity }

// Start implements [LinkLaw].
func (FIFO) Start(_ float64, at LinkState) []float64 { return []float64{at.Queue} }

// Signal implements [LinkLaw].
func (FIFO) Signal(capacity float64, state []float64) Signal {
	return Signal{Delay: state[0] / capacity}
}

// Advance implements [LinkLaw].
func (q FIFO) Advance(capacity float64, state []float64, load, dt float64) {
	state[0] = fill(state[0], load-capacity, dt, q.Limit)
}

// priceUnit is the delay that one unit of a packet-level price stands for.
const priceUnit = 1e-3

// REM is Random Exponential Marking. With b the queue, its price in
// milliseconds follows
//
//	p' = Gamma (Mu (b - Target)/Interval + load - capacity)
//
// so a full link rests with Target packets waiting, whatever its price.
type REM struct {
	Gamma, Mu float64
	Target    float64 // packets
	Interval  float64 // seconds between updates
	Limit     float64 // as in [FIFO]

	// Scale is the price that sources read over the link's own: ln(the link's
	// phi)/ln(the sources' phi). 0 means 1.
	Scale float64
}

// Validate checks the law's ranges.
func (q REM) Validate() error {
	return first(positive("Gamma", q.Gamma), positive("Mu", q.Mu), nonNegative("Target", q.Target),
		positive("Interval", q.Interval), nonNegative("Limit", q.Limit), nonNegative("Scale", q.Scale))
}

// Rest implements [LinkLaw]. The price stays 0 until the queue reaches Target.
func (q REM) Rest(capacity, level float64) (Signal, float64) {
	delay := min(level, q.Target/capacity)
	return Signal{Delay: delay, Price: level - delay}, capacity
}

// Start implements [LinkLaw].
func (REM) Start(_ float64, at LinkState) []float64 { return []float64{at.Queue, at.Price} }

// Signal implements [LinkLaw].
func (REM) Signal(capacity float64, state []float64) Signal {
	return Signal{Delay: state[0] / capacity, Price: state[1]}
}

// Advance implements [LinkLaw].
func (q REM) Advance(capacity float64, state []float64, load, dt float64) {
	mismatch := q.Mu*(state[0]-q.Target)/q.Interval + load - capacity
	state[1] = fill(state[1], cmp.Or(q.Scale, 1)*priceUnit*q.Gamma*mismatch, dt, 0)
	state[0] = fill(state[0], load-capacity, dt, q.Limit)
}

// VirtualQueue marks with the delay of an imagined queue that drains at
// Utilization times the capacity, so the real one rests empty.
type VirtualQueue struct {
	Utilization float64
	Limit       float64 // of the real queue, as in [FIFO]
	Scale       float64 // as in [REM]
}

// Validate checks the law's ranges.
func (q VirtualQueue) Validate() error {
	return first(positive("Utilization", q.Utilization), share("Utilization", q.Utilization),
		nonNegative("Limit", q.Limit), nonNegative("Scale", q.Scale))
}

// Rest implements [LinkLaw].
func (q VirtualQueue) Rest(capacity, level float64) (Signal, float64) {
	return Signal{Price: level}, q.Utilization * capacity
}

// Start implements [LinkLaw].
func (VirtualQueue) Start(_ float64, at LinkState) []float64 { return []float64{at.Queue, at.Price} }

// Signal implements [LinkLaw].
func (VirtualQueue) Signal(capacity float64, state []float64) Signal {
	return Signal{Delay: state[0] / capacity, Price: state[1]}
}

// Advance implements [LinkLaw].
func (q VirtualQueue) Advance(capacity float64, state []float64, load, dt float64) {
	state[1] = fill(state[1], q.scale()*(load/(q.Utilization*capacity)-1), dt, 0)
	state[0] = fill(state[0], load-capacity, dt, q.Limit)
}

func (q VirtualQueue) scale() float64 { return cmp.Or(q.Scale, 1) }

// Spacing says how RED spreads its marks, which decides the share of packets
// marked at a base probability p.
type Spacing int

// The ways to space marks.
const (
	Independent Spacing = iota // the paper's model: a share p
	Uniform                    // ns-2 without wait: gaps of up to 1/p, a share 2p
	Wait                       // ns-2 with wait: gaps from 1/p to 2/p, a share 2p/3
)

// RED marks by its averaged queue r, where r' = Weight capacity (b - r). The
// base probability rises from 0 at MinTh to MaxP at MaxTh, and with Gentle on
// to 1 at twice MaxTh. Beyond, every packet is marked. Marked packets stay in
// the load, as with ECN.
type RED struct {
	MinTh, MaxTh float64 // packets
	MaxP, Weight float64
	Gentle       bool
	Spacing      Spacing
	Limit        float64 // as in [FIFO]
}

// Validate checks the law's ranges.
func (q RED) Validate() error {
	return first(nonNegative("MinTh", q.MinTh), require(q.MaxTh > q.MinTh, "MaxTh", q.MaxTh, "above MinTh"),
		positive("MaxP", q.MaxP), share("MaxP", q.MaxP), positive("Weight", q.Weight), share("Weight", q.Weight),
		require(q.Spacing >= Independent && q.Spacing <= Wait, "Spacing", float64(q.Spacing), "Independent, Uniform or Wait"),
		nonNegative("Limit", q.Limit))
}

// ceiling is the average beyond which every packet is marked.
func (q RED) ceiling() float64 {
	if q.Gentle {
		return 2 * q.MaxTh
	}
	return q.MaxTh
}

// marking returns the share of packets marked at an average, and its derivative.
func (q RED) marking(average float64) (loss, slope float64) {
	switch {
	case average <= q.MinTh:
		return 0, 0
	case average <= q.MaxTh:
		slope = q.MaxP / (q.MaxTh - q.MinTh)
		loss = slope * (average - q.MinTh)
	case average <= q.ceiling():
		slope = (1 - q.MaxP) / q.MaxTh
		loss = q.MaxP + slope*(average-q.MaxTh)
	default:
		return 1, 0
	}
	factor := [...]float64{Independent: 1, Uniform: 2, Wait: 2.0 / 3}[q.Spacing]
	if factor*loss > 1 {
		return 1, 0
	}
	return factor * loss, factor * slope
}

// Rest implements [LinkLaw]. Where the probability jumps to 1, the queue stays
// at the jump and the loss takes any value in between.
func (q RED) Rest(capacity, level float64) (Signal, float64) {
	queue := min(level*capacity, q.ceiling())
	loss, _ := q.marking(queue)
	beyond := max(0, level*capacity/q.ceiling()-1)
	return Signal{Delay: queue / capacity, Loss: min(1, loss+beyond)}, capacity
}

// Start implements [LinkLaw]. The average starts at the queue.
func (RED) Start(_ float64, at LinkState) []float64 { return []float64{at.Queue, at.Queue} }

// Signal implements [LinkLaw].
func (q RED) Signal(capacity float64, state []float64) Signal {
	loss, _ := q.marking(state[1])
	return Signal{Delay: state[0] / capacity, Loss: loss}
}

// Advance implements [LinkLaw].
func (q RED) Advance(capacity float64, state []float64, load, dt float64) {
	// The exact decay stays stable where the average is faster than the step.
	state[1] -= (state[0] - state[1]) * math.Expm1(-q.Weight*capacity*dt)
	state[0] = fill(state[0], load-capacity, dt, q.Limit)
}

// bufferOf returns a built-in law's Limit, or 0.
func bufferOf(law LinkLaw) float64 {
	switch q := law.(type) {
	case FIFO:
		return q.Limit
	case REM:
		return q.Limit
	case RED:
		return q.Limit
	}
	return 0
}
