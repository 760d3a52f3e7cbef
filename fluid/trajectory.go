package fluid

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// A Run says what stretch of a network's motion to compute and keep.
type Run struct {
	Duration float64

	// Step is the integrator's step; 0 means 1/200 of the shortest equilibrium
	// round trip. The error is in proportion to it. A [Discrete] model ignores it.
	Step float64

	// Start is the state at and before time 0, of which the built-in laws read
	// each class's Rate and each link's Queue and Price. The zero value is a
	// cold start: empty links, and one packet a round trip from each flow.
	Start State

	From   float64 // time from which to record
	Points int     // most samples to keep, evenly spaced; 0 means 2000
}

// A Trajectory is a network's state at evenly spaced times.
type Trajectory struct {
	Time    []float64
	Links   []LinkSeries
	Classes []ClassSeries
	Final   State // at the end of the run
}

// LinkSeries holds the fields of a [LinkState] over time.
type LinkSeries struct{ Queue, Load, Price, Loss []float64 }

// ClassSeries holds the fields of a [ClassState] over time.
type ClassSeries struct{ Rate, Window, RTT []float64 }

// maxValues bounds the numbers in a trajectory, and those in a run's delay lines.
const maxValues = 1 << 26

// recorder samples the state of a run that goes from step 0 to step last.
type recorder struct {
	Trajectory
	step               float64
	last, next, stride int64
}

// newRecorder checks a run. The recorder's Final is the run's start, for the
// caller to keep up to date.
func newRecorder(n Network, run Run, step float64) (*recorder, error) {
	err := first(positive("Duration", run.Duration), nonNegative("Points", float64(run.Points)),
		require(run.From >= 0 && run.From <= run.Duration, "From", run.From, "from 0 to Duration"),
		require(run.Duration/step < 1e12, "Duration", run.Duration, fmt.Sprintf("under 1e12 steps of %g s", step)))
	if err != nil {
		return nil, err
	}
	r := &recorder{step: step, last: int64(math.Round(run.Duration / step)), next: int64(math.Round(run.From / step))}
	points := min(int64(cmp.Or(run.Points, 2000)), r.last-r.next+1)
	if series := int64(1 + 4*len(n.Links) + 3*len(n.Classes)); points > maxValues/series {
		return nil, fmt.Errorf("%d points of %d series are too many to keep; set Points to at most %d", points, series, maxValues/series)
	}
	r.stride = (r.last-r.next)/points + 1
	r.Links, r.Classes = make([]LinkSeries, len(n.Links)), make([]ClassSeries, len(n.Classes))
	r.Final, err = n.startState(run.Start)
	return r, err
}

func (n Network) startState(given State) (State, error) {
	s := State{Links: make([]LinkState, len(n.Links)), Classes: make([]ClassState, len(n.Classes))}
	cold := given.Links == nil && given.Classes == nil
	if !cold && (len(given.Links) != len(n.Links) || len(given.Classes) != len(n.Classes)) {
		return s, fmt.Errorf("the start has %d links and %d classes, but the network has %d and %d",
			len(given.Links), len(given.Classes), len(n.Links), len(n.Classes))
	}
	copy(s.Links, given.Links)
	for l, at := range s.Links {
		if err := first(nonNegative("Queue", at.Queue), nonNegative("Price", at.Price)); err != nil {
			return s, fmt.Errorf("start of %s: %w", n.linkName(l), err)
		}
	}
	for i, c := range n.Classes {
		switch {
		case c.Count == 0:
		case cold:
			s.Classes[i].Rate = 1 / c.BaseRTT
		default:
			s.Classes[i] = given.Classes[i]
		}
		if err := nonNegative("Rate", s.Classes[i].Rate); err != nil {
			return s, fmt.Errorf("start of %s: %w", n.className(i), err)
		}
	}
	return s, nil
}

// sample keeps Final if step k is due.
func (r *recorder) sample(k int64) {
	if k != r.next {
		return
	}
	r.next += r.stride
	r.Time = append(r.Time, float64(k)*r.step)
	for l, at := range r.Final.Links {
		s := &r.Links[l]
		s.Queue, s.Load = append(s.Queue, at.Queue), append(s.Load, at.Load)
		s.Price, s.Loss = append(s.Price, at.Price), append(s.Loss, at.Loss)
	}
	for i, at := range r.Final.Classes {
		s := &r.Classes[i]
		s.Rate, s.Window, s.RTT = append(s.Rate, at.Rate), append(s.Window, at.Window), append(s.RTT, at.RTT)
	}
}

// setLoad sets a link's load and checks that the run has not blown up.
func (r *recorder) setLoad(n Network, l int, load float64, k int64) error {
	at := &r.Final.Links[l]
	at.Load = load
	if !finite(load + at.Queue + at.Price + at.Loss) {
		return fmt.Errorf("%w: %s is no longer finite at %g s; shorten the step or lower the gains", ErrNotConverged, n.linkName(l), float64(k)*r.step)
	}
	return nil
}

// A Summary describes one series.
type Summary struct {
	Mean, Std, Min, Max float64
	Frequency           float64 // of the swings about the mean; 0 with fewer than two
}

// Summarize describes values taken at evenly spaced times, such as a series of a
// [Trajectory]. If they oscillate, Mean and Std are over whole periods. A swing
// counts once it spans the band of half a deviation on either side of the mean,
// or half the way to Min or Max if that is less, as for a queue that is mostly empty.
func Summarize(time, values []float64) (Summary, error) {
	if len(values) == 0 || len(time) != len(values) {
		return Summary{}, fmt.Errorf("got %d values at %d times; a summary needs as many of each, and at least one", len(values), len(time))
	}
	for k, v := range values {
		if !finite(v+time[k]) || k > 0 && time[k] <= time[k-1] {
			return Summary{}, fmt.Errorf("sample %d is %g at time %g; a summary needs finite values at rising times", k, v, time[k])
		}
	}
	s := Summary{Min: floats.Min(values), Max: floats.Max(values)}
	s.Mean, s.Std = stat.PopMeanStdDev(values, nil)
	if s.Std <= 1e-9*math.Abs(s.Mean) {
		return s, nil // rounding noise has no frequency
	}
	low, high := s.Mean-min(s.Std, s.Mean-s.Min)/2, s.Mean+min(s.Std, s.Max-s.Mean)/2
	var rises []int
	below := false
	for k, v := range values {
		if v < low {
			below = true
		} else if below && v > high {
			below, rises = false, append(rises, k)
		}
	}
	if len(rises) >= 2 {
		from, to := rises[0], rises[len(rises)-1]
		s.Frequency = float64(len(rises)-1) / (time[to] - time[from])
		s.Mean, s.Std = stat.PopMeanStdDev(values[from:to], nil)
	}
	return s, nil
}
