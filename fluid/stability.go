package fluid

import (
	"fmt"
	"iter"
	"slices"
)

// A Verdict says whether small departures from an equilibrium die away.
type Verdict int

// The verdicts. A sufficient condition that fails gives NoGuarantee, never Unstable.
const (
	NoGuarantee Verdict = iota
	Stable
	Unstable
)

// String returns "stable", "unstable" or "no guarantee".
func (v Verdict) String() string {
	switch v {
	case Stable:
		return "stable"
	case Unstable:
		return "unstable"
	}
	return "no guarantee"
}

// Stability is what the linearized equations say of an equilibrium.
type Stability struct {
	Verdict Verdict
	Reason  string // how the verdict was reached, or why there is none

	// Loop and Margin belong to the bottleneck with the least margin, number
	// Link. Loop is nil unless Nyquist's criterion gave the verdict.
	Loop   *Loop
	Margin Margin
	Link   int

	// Condition is the published sufficient condition for the network's laws,
	// or nil if there is none.
	Condition *Condition
}

// Stability examines the equilibrium of the equations that [Network.Integrate]
// follows. Where no flow crosses two bottlenecks, the verdict is exact, by
// Nyquist's criterion. Otherwise it rests on a sufficient condition. REM links
// and users' laws get NoGuarantee.
func (n Network) Stability() (Stability, error) {
	rest, err := n.Equilibrium()
	if err != nil {
		return Stability{}, err
	}
	if !slices.ContainsFunc(rest.Links, LinkState.congested) {
		return Stability{Verdict: Stable, Reason: "no link is congested, so nothing is fed back"}, nil
	}
	s := Stability{Condition: n.condition(rest)}
	if s.Reason = n.nyquist(rest, &s); s.Reason == "" {
		s.Verdict = s.Margin.Verdict
		s.Reason = fmt.Sprintf("the loop gain of %s is %.3g at a phase of -180 degrees", n.linkName(s.Link), s.Margin.Gain)
		return s, nil
	}
	s.Loop, s.Margin, s.Link = nil, Margin{}, 0
	switch c := s.Condition; {
	case c == nil:
		s.Reason += ", and no sufficient condition is known for these laws"
	case !(c.Left < c.Right):
		s.Reason += ", and " + c.Name + ", which is only sufficient, is not met"
	case c.Caveat != "":
		s.Reason += ", and " + c.Name + " is met, but " + c.Caveat
	default:
		s.Verdict, s.Reason = Stable, c.Name+" is met"
	}
	return s, nil
}

// nyquist stores the worst bottleneck's loop in s, or says why it cannot.
func (n Network) nyquist(rest State, s *Stability) (obstacle string) {
	for i, c := range n.Classes {
		if c.Count > 0 && c.bottlenecks(rest) > 1 {
			return n.className(i) + " crosses several bottlenecks"
		}
	}
	for l, at := range rest.Links {
		if !at.congested() {
			continue
		}
		loop := n.loop(l, rest)
		if loop == nil {
			return "the laws at " + n.linkName(l) + " have no linear model at this equilibrium"
		}
		m := loop.Margin()
		if m.Verdict == NoGuarantee {
			return "the Nyquist curve of " + n.linkName(l) + " winds too often to follow"
		}
		if s.Loop == nil || m.Verdict > s.Margin.Verdict || m.Verdict == s.Margin.Verdict && m.Gain > s.Margin.Gain {
			s.Loop, s.Margin, s.Link = loop, m, l
		}
	}
	return ""
}

func (l LinkState) congested() bool { return l.Signal != Signal{} }

func (c Class) bottlenecks(rest State) (count int) {
	for _, l := range c.Path {
		if rest.Links[l].congested() {
			count++
		}
	}
	return count
}

func (c Class) forwardTo(l int) float64 { return c.forward(slices.Index(c.Path, l)) }

// crossing yields the present classes that cross link l.
func (n Network) crossing(l int) iter.Seq2[int, Class] {
	return func(yield func(int, Class) bool) {
		for i, c := range n.Classes {
			if c.Count > 0 && slices.Contains(c.Path, l) && !yield(i, c) {
				return
			}
		}
	}
}

// A Boundary is where a network turns unstable as its delays grow.
type Boundary struct {
	Scale     float64 // factor on every class's BaseRTT
	BaseRTT   float64 // there, as a mean over the flows that cross the bottleneck
	Frequency float64 // of the oscillation that sets in
}

// CriticalDelay stretches or shrinks every BaseRTT by one factor, up to a
// million, until the verdict of [Network.Stability] changes. It needs that
// verdict to be exact all the way, and returns ErrNotModeled otherwise, or if
// there is no such point.
func (n Network) CriticalDelay() (Boundary, error) {
	at := func(scale float64) (Stability, error) {
		scaled := Network{Links: n.Links, Classes: slices.Clone(n.Classes)}
		for i := range scaled.Classes {
			scaled.Classes[i].BaseRTT *= scale
		}
		s, err := scaled.Stability()
		if err == nil && s.Loop == nil {
			err = fmt.Errorf("%w: %s", ErrNotModeled, s.Reason)
		}
		if err != nil {
			err = fmt.Errorf("no critical delay: at %.4g times the round trips: %w", scale, err)
		}
		return s, err
	}
	here, err := at(1)
	if err != nil {
		return Boundary{}, err
	}
	ratio := 1.25
	if here.Verdict == Unstable {
		ratio = 1 / ratio
	}
	near, far, bracketed := 1.0, 0.0, false
	for scale := ratio; scale > 1e-6 && scale < 1e6; {
		s, err := at(scale)
		if err != nil {
			return Boundary{}, err
		}
		if s.Verdict == here.Verdict {
			near = scale
		} else {
			far, bracketed = scale, true
		}
		switch {
		case !bracketed:
			scale *= ratio
		case max(near, far) > min(near, far)*(1+1e-7):
			scale = (near + far) / 2
		default:
			var total, flows float64
			for _, c := range n.crossing(s.Link) {
				total, flows = total+float64(c.Count)*c.BaseRTT, flows+float64(c.Count)
			}
			return Boundary{Scale: scale, BaseRTT: scale * total / flows, Frequency: s.Margin.Frequency}, nil
		}
	}
	return Boundary{}, fmt.Errorf("no critical delay: %w: the network stays %v when its round trips change a millionfold", ErrNotModeled, here.Verdict)
}
