package fluid

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Discrete is the slotted model of Takagaki, Ohsaki and Murata, "Analysis of a
// Window-Based Flow Control Mechanism Based on TCP Vegas in Heterogeneous
// Network Environment". In every slot each queue takes in window/RTT from each
// of its flows, with no lag. Once per BaseRTT each window moves by
// Gain (alpha - backlog), with the backlog as it was when that round began.
type Discrete struct {
	network Network
	rest    State
	slot    float64
	laws    []ProportionalVegas
	rounds  []int // per class, slots in a BaseRTT
}

// maxPeriod bounds the slots in a round, and those that a transition matrix spans.
const maxPeriod = 1 << 20

// Discrete returns the slotted model of a network of FIFO links and uncapped
// [ProportionalVegas] classes, each BaseRTT being a whole number of slots.
func (n Network) Discrete(slot float64) (*Discrete, error) {
	rest, err := n.Equilibrium()
	if err = first(positive("slot", slot), err); err != nil {
		return nil, err
	}
	for l, link := range n.Links {
		if _, ok := link.law().(FIFO); !ok {
			return nil, fmt.Errorf("%w: %s is not FIFO, as the slotted model needs", ErrNotModeled, n.linkName(l))
		}
	}
	d := &Discrete{network: Network{slices.Clone(n.Links), slices.Clone(n.Classes)}, rest: rest, slot: slot}
	for i, c := range n.Classes {
		law, ok := c.Law.(ProportionalVegas)
		if !ok || c.Count == 0 || rest.Classes[i].Capped {
			return nil, fmt.Errorf("%w: %s is not ProportionalVegas, present and below its caps, as the slotted model needs", ErrNotModeled, n.className(i))
		}
		slots := math.Round(c.BaseRTT / slot)
		if slots < 1 || slots > maxPeriod || math.Abs(c.BaseRTT/slot-slots) > 1e-6 {
			return nil, fmt.Errorf("%s: BaseRTT is %g slots; choose a slot that makes it a whole number, up to %d", n.className(i), c.BaseRTT/slot, maxPeriod)
		}
		d.laws, d.rounds = append(d.laws, law), append(d.rounds, int(slots))
	}
	return d, nil
}

// Iterate follows the nonlinear model. If ctx ends first, the error is that of ctx.
func (d *Discrete) Iterate(ctx context.Context, run Run) (*Trajectory, error) {
	n := d.network
	r, err := newRecorder(n, run, d.slot)
	if err != nil {
		return nil, err
	}
	now := r.Final
	window, next := make([]float64, len(n.Classes)), make([]float64, len(n.Classes))
	load := make([]float64, len(n.Links))
	for k := int64(0); k <= r.last; k++ {
		if k%64 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		for l, link := range n.Links {
			queue := now.Links[l].Queue
			if k > 0 {
				queue = fill(queue, load[l]-link.Capacity, d.slot, bufferOf(link.Law))
			}
			now.Links[l], load[l] = LinkState{Signal: Signal{Delay: queue / link.Capacity}, Queue: queue}, link.Background
		}
		for i, c := range n.Classes {
			f := Feedback{BaseRTT: c.BaseRTT}
			for _, l := range c.Path {
				f.Delay += now.Links[l].Delay
			}
			rtt, begins := f.measuredRTT(), k%int64(d.rounds[i]) == 0
			if k == 0 {
				next[i] = now.Classes[i].Rate * rtt
			}
			if begins {
				window[i] = next[i]
			}
			rate := c.limit(window[i]/rtt, rtt)
			if begins {
				next[i] = max(0, rate*rtt+d.laws[i].perRound(rate, f))
			}
			now.Classes[i] = classState(c, f.Signal, rate, rtt, rate < window[i]/rtt)
			for _, l := range c.Path {
				load[l] += float64(c.Count) * rate
			}
		}
		for l := range load {
			if err := r.setLoad(n, l, load[l], k); err != nil {
				return nil, err
			}
		}
		r.sample(k)
	}
	return &r.Trajectory, nil
}

// period returns the slots after which all rounds end together.
func (d *Discrete) period() (int, error) {
	period := 1
	for _, slots := range d.rounds {
		multiple := period
		for multiple%slots != 0 {
			if multiple += period; multiple > maxPeriod {
				return 0, fmt.Errorf("the rounds do not end together within %d slots; round the BaseRTTs to a longer slot", maxPeriod)
			}
		}
		period = multiple
	}
	return period, nil
}

// Transition returns, by rows, the matrix that carries a small departure from
// equilibrium through the slots after which all rounds end together. The state
// is each class's window, then each link's queue. An empty queue stays empty.
func (d *Discrete) Transition() ([][]float64, error) {
	period, err := d.period()
	if err != nil {
		return nil, err
	}
	n, classes := d.network, len(d.laws)
	size := classes + len(n.Links)
	rows := func(count int) [][]float64 {
		m := make([][]float64, count)
		for i := range m {
			m[i] = make([]float64, size)
		}
		return m
	}
	a, next, rate := rows(size), rows(classes), rows(classes)
	for i := range a {
		if i < classes || d.rest.Links[i-classes].Queue > 0 {
			a[i][i] = 1
		}
	}
	delay := make([]float64, size)
	for k := range period {
		for i, c := range n.Classes {
			at := d.rest.Classes[i]
			clear(delay)
			for _, l := range c.Path {
				floats.AddScaled(delay, 1/n.Links[l].Capacity, a[classes+l])
			}
			floats.AddScaledTo(rate[i], a[i], -at.Rate, delay)
			floats.Scale(1/at.RTT, rate[i])
			if law := d.laws[i]; k%d.rounds[i] == 0 {
				floats.AddScaledTo(next[i], a[i], -law.Gain*law.price(at.Signal), rate[i])
				floats.AddScaled(next[i], -law.Gain*at.Rate, delay)
			}
		}
		for i, c := range n.Classes {
			for _, l := range c.Path {
				if d.rest.Links[l].Queue > 0 {
					floats.AddScaled(a[classes+l], d.slot*float64(c.Count), rate[i])
				}
			}
			if (k+1)%d.rounds[i] == 0 {
				copy(a[i], next[i])
			}
		}
	}
	if !finite(floats.Sum(slices.Concat(a...))) {
		return nil, fmt.Errorf("%w: departures overflow within %d slots; lower the gains or the slot", ErrNotConverged, period)
	}
	return a, nil
}

// Eigenvalues returns those of [Discrete.Transition], largest in modulus first.
// The equilibrium is stable if the first lies inside the unit circle.
func (d *Discrete) Eigenvalues() ([]complex128, error) {
	a, err := d.Transition()
	if err != nil || len(a) == 0 {
		return nil, err
	}
	var eigen mat.Eigen
	if !eigen.Factorize(mat.NewDense(len(a), len(a), slices.Concat(a...)), mat.EigenNone) {
		return nil, fmt.Errorf("%w: the transition matrix's eigenvalues could not be found", ErrNotConverged)
	}
	values := eigen.Values(nil)
	slices.SortStableFunc(values, func(a, b complex128) int {
		return cmp.Or(cmp.Compare(cmplx.Abs(b), cmplx.Abs(a)), cmp.Compare(imag(b), imag(a)))
	})
	return values, nil
}

// GainLimit returns the least Gain, shared by the given classes, at which the
// equilibrium turns unstable. The other classes keep their own. With no classes
// given, all share it. The search goes from 0.001 to a million.
func (d *Discrete) GainLimit(classes ...int) (float64, error) {
	for _, i := range classes {
		if i < 0 || i >= len(d.laws) {
			return 0, fmt.Errorf("there is no class %d; the network has %d, numbered from 0", i, len(d.laws))
		}
	}
	if len(d.laws) == 0 || d.rest.ambiguous() {
		return 0, fmt.Errorf("%w: a gain limit needs flows, and queues that the equilibrium determines", ErrNotModeled)
	}
	trial := *d
	trial.laws = slices.Clone(d.laws)
	var failure error
	growth := func(gain float64) float64 {
		for i := range trial.laws {
			if len(classes) == 0 || slices.Contains(classes, i) {
				trial.laws[i].Gain = gain
			}
		}
		values, err := trial.Eigenvalues()
		if err != nil {
			failure = err
			return 0
		}
		return cmplx.Abs(values[0]) - 1
	}
	const least, most, ratio = 1e-3, 1e6, 1.02
	if growth(least) >= 0 {
		return 0, cmp.Or(failure, errors.New("unstable even at a gain of 0.001; lower the other classes' gains or the slot"))
	}
	for gain := least; gain < most; gain *= ratio {
		if growth(gain*ratio) >= 0 {
			limit := root(growth, gain, gain*ratio, 0)
			if failure != nil {
				return 0, failure
			}
			return limit, nil
		}
	}
	return 0, errors.New("stable at every gain up to a million")
}

func (s State) ambiguous() bool {
	return slices.ContainsFunc(s.Links, func(l LinkState) bool { return l.Ambiguous })
}
