package fluid

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// Errors that say why a valid network has no answer. They come wrapped, with
// the place and the cause.
var (
	ErrNoEquilibrium = errors.New("no equilibrium")
	ErrNotConverged  = errors.New("no convergence")
	ErrNotModeled    = errors.New("outside the model")
)

// Equilibrium returns the state in which every flow sends what its law demands,
// no link is overloaded, and only full links signal congestion. It says nothing
// of whether that state is stable. Where flows heed different signals on shared
// paths there may be several such states, and it returns one.
func (n Network) Equilibrium() (State, error) {
	if err := n.Validate(); err != nil {
		return State{}, err
	}
	s := newSolver(n)
	for l, room := range s.room {
		if room < 0 || room == 0 && len(s.members[l]) > 0 {
			return State{}, fmt.Errorf("%w: background load of %g packets/s leaves no room on %s, which is full at %g",
				ErrNoEquilibrium, n.Links[l].Background, n.linkName(l), n.Links[l].full())
		}
	}
	if err := s.solve(); err != nil {
		return State{}, err
	}
	state := State{Links: make([]LinkState, len(n.Links)), Classes: make([]ClassState, len(n.Classes))}
	for l, link := range n.Links {
		queue := s.signal[l].Delay * link.Capacity
		if limit := bufferOf(link.Law); limit > 0 && queue > limit*(1+1e-6) {
			return State{}, fmt.Errorf("%w: %s would have to hold %.4g packets but has room for %g, so it drops; raise its limit",
				ErrNoEquilibrium, n.linkName(l), queue, limit)
		}
		state.Links[l] = LinkState{Signal: s.signal[l], Queue: queue, Load: link.Background}
	}
	for i, c := range n.Classes {
		if c.Count == 0 {
			continue
		}
		var err error
		if state.Classes[i], err = c.rest(s.path(i, -1)); err != nil {
			return State{}, fmt.Errorf("%s: %w", n.className(i), err)
		}
		for _, l := range c.Path {
			state.Links[l].Load += float64(c.Count) * state.Classes[i].Rate
		}
	}
	return state, n.markAmbiguous(state)
}

// rest returns a class's state under its path's equilibrium signal.
func (c Class) rest(s Signal) (ClassState, error) {
	if _, vegas := targetOf(c.Law); vegas && s.Loss > 0 {
		return ClassState{}, fmt.Errorf("%w: its path drops or marks %.2g of packets, and the Vegas laws ignore loss; raise the thresholds above the queue", ErrNotModeled, s.Loss)
	}
	if _, reno := c.Law.(Reno); reno && s.Price > 0 {
		return ClassState{}, fmt.Errorf("%w: its path marks by price, and Reno is modeled over RED only", ErrNotModeled)
	}
	demand := c.Law.Demand(c.BaseRTT, s)
	rate := c.limit(demand, c.BaseRTT+s.Delay)
	// A flow that wants more than its access link carries queues there until
	// the added delay, or its window, holds it back.
	unlinked := c
	unlinked.MaxRate = 0
	surplus := func(wait float64) float64 {
		slowed := s.then(Signal{Delay: wait})
		return min(1, unlinked.limit(c.Law.Demand(c.BaseRTT, slowed), c.BaseRTT+slowed.Delay)/rate-1)
	}
	wait := 0.0
	if rate == c.MaxRate && surplus(0) > tolerance {
		if surplus(maxLevel) > 0 {
			return ClassState{}, fmt.Errorf("%w: its access link is the bottleneck and nothing stops the queue there from growing; cap its window or speed up the link", ErrNoEquilibrium)
		}
		wait = root(surplus, 0, maxLevel, tolerance/100)
	}
	return classState(c, s, rate, c.BaseRTT+s.Delay+wait, rate < demand), nil
}

// markAmbiguous flags the full links whose rows of the routing matrix depend on
// one another: signal can move among them and leave every path's sum as it was.
func (n Network) markAmbiguous(state State) error {
	row := make([]int, len(n.Links))
	var full []int
	for l, link := range n.Links {
		if state.Links[l].congested() || state.Links[l].Load >= link.full()*(1-10*tolerance) {
			full = append(full, l)
			row[l] = len(full)
		}
	}
	if len(full) < 2 {
		return nil
	}
	gram := mat.NewSymDense(len(full), nil)
	for _, c := range n.Classes {
		for hop, l := range c.Path {
			for _, m := range c.Path[:hop+1] {
				if a, b := row[l]-1, row[m]-1; a >= 0 && b >= 0 && c.Count > 0 {
					gram.SetSym(a, b, gram.At(a, b)+1)
				}
			}
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(gram, true) {
		return fmt.Errorf("%w: the rank of the routing matrix could not be found", ErrNotConverged)
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	values := eigen.Values(nil)
	for k, value := range values {
		if value > 1e-11*values[len(values)-1] {
			break
		}
		for r, l := range full {
			if gram.At(r, r) > 0 && math.Abs(vectors.At(r, k)) > 1e-6 {
				state.Links[l].Ambiguous = true
			}
		}
	}
	return nil
}

// Inherit works out the baseRTT errors that flows pick up by joining a loaded
// network. The stages are one network at successive times, with the same links
// and classes in the same order; a class is absent while its Count is 0, and
// all its flows join together. Each stage is taken to reach its equilibrium.
//
// A class whose [Target] has Estimates set takes as its baseRTT the least round
// trip that it has met, starting with the queues of the stage before it joined.
// It keeps that estimate when its path grows longer. Inherit returns copies of
// the stages with BaseRTTError filled in, and their equilibria. On an error it
// returns those of the stages before the one that failed.
func Inherit(stages []Network) ([]Network, []State, error) {
	var networks []Network
	var states []State
	var estimate []float64
	var before State
	for k, n := range stages {
		if k == 0 {
			estimate = slices.Repeat([]float64{math.Inf(1)}, len(n.Classes))
			before.Links = make([]LinkState, len(n.Links))
		}
		if len(n.Classes) != len(estimate) || len(n.Links) != len(before.Links) {
			return networks, states, fmt.Errorf("stage %d has other links or classes than stage 0; keep absent classes, with a Count of 0", k)
		}
		err := n.Validate()
		if err == nil {
			n, before, err = n.inherit(estimate, before)
		}
		if err != nil {
			return networks, states, fmt.Errorf("stage %d: %w", k, err)
		}
		networks, states = append(networks, n), append(states, before)
	}
	return networks, states, nil
}

// inherit solves one stage, again whenever its own queues lower an estimate.
func (n Network) inherit(estimate []float64, seen State) (Network, State, error) {
	n.Classes = slices.Clone(n.Classes)
	for round := range maxSweeps {
		lowered := false
		for i, c := range n.Classes {
			if t, ok := targetOf(c.Law); !ok || !t.Estimates || c.Count == 0 {
				estimate[i] = math.Inf(1)
				continue
			}
			rtt := c.BaseRTT
			for _, l := range c.Path {
				rtt += seen.Links[l].Delay
			}
			lowered = lowered || rtt < estimate[i]*(1-1e-7)
			estimate[i] = min(estimate[i], rtt)
			n.Classes[i].Law = withError(c.Law, estimate[i]-c.BaseRTT)
		}
		if round > 0 && !lowered {
			return n, seen, nil
		}
		var err error
		if seen, err = n.Equilibrium(); err != nil {
			return n, seen, err
		}
	}
	return n, seen, fmt.Errorf("%w: the estimates of baseRTT keep falling", ErrNotConverged)
}
