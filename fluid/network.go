// Package fluid solves fluid models of congestion control: where a network
// comes to rest, how it gets there, and whether it stays.
//
// A [Network] is a set of links and classes of identical flows, each with a
// law. [Network.Equilibrium] finds its resting point, [Network.Integrate]
// follows its delay differential equations, [Network.Stability] examines their
// linearization, and [Network.Discrete] builds a slotted model of it. New laws
// implement [SourceLaw] or [LinkLaw].
//
// Times and prices are in seconds, amounts in packets, rates in packets a
// second and frequencies in hertz. No function changes the Network it is given.
package fluid

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// A Network is a set of links and the flows that cross them.
type Network struct {
	Links   []Link
	Classes []Class
}

// A Link carries packets in one direction.
type Link struct {
	Name       string  // for messages; optional
	Capacity   float64 // packets a second
	Background float64 // constant load that heeds no signal, packets a second
	Law        LinkLaw // nil means FIFO{}
}

// A Class is a number of identical flows.
type Class struct {
	Name    string  // for messages; optional
	Count   int     // flows; a class of none is absent
	Path    []int   // indexes into Network.Links, in the order crossed
	BaseRTT float64 // true round trip with every queue empty, serialization included

	// Forward gives, for each link of Path, the share of the round trip that a
	// packet takes to reach it. The link's signal takes the rest to come back.
	// Nil means a half for each.
	Forward []float64

	MaxRate   float64 // rate of each flow's own access link; 0 means none
	MaxWindow float64 // packets; 0 means none
	Law       SourceLaw
}

// A Signal is the congestion that a link, or a whole path, shows to sources.
type Signal struct {
	Delay float64 // queueing delay; adds up along a path
	Price float64 // price carried by marks, in seconds; adds up along a path
	Loss  float64 // chance of a drop, or of a mark that stands for one
}

// then returns the signal of a path made of s followed by t.
func (s Signal) then(t Signal) Signal {
	return Signal{s.Delay + t.Delay, s.Price + t.Price, s.Loss + t.Loss - s.Loss*t.Loss}
}

// Feedback is what a source has to go on at one instant.
type Feedback struct {
	Signal           // of the path, each link's part late by its backward delay
	Slope    Signal  // change in Signal per second
	BaseRTT  float64 // Class.BaseRTT
	RTT      float64 // BaseRTT plus the path's queueing delay now, with no lag
	PastRate float64 // the flow's own rate one round trip ago
}

// A SourceLaw says how a flow sets its rate. It keeps no state of its own, so
// one value may serve many classes and runs. If it also has a method
// Validate() error, that is called before any other.
type SourceLaw interface {
	// Demand returns the rate at which a flow rests under a constant signal. It
	// is continuous, never rises with the signal, and may be +Inf.
	Demand(baseRTT float64, s Signal) float64
	// Start returns the state variables of a flow that sends at rate. It is
	// also called to hold a flow at its class's MaxRate or MaxWindow.
	Start(rate float64, f Feedback) []float64
	// Rate returns the sending rate in a state.
	Rate(state []float64, f Feedback) float64
	// Advance moves the state on by dt seconds, in place.
	Advance(state []float64, f Feedback, dt float64)
}

// A LinkLaw says how a link turns load into a signal. It keeps no state of its
// own. If it also has a method Validate() error, that is called before any other.
type LinkLaw interface {
	// Rest traces the law's resting points. As level grows from 0 (idle) on the
	// scale of seconds of delay, the signal moves continuously and never falls.
	// full is the load that holds any level above 0, the same for all of them.
	Rest(capacity, level float64) (s Signal, full float64)
	// Start returns the state variables of a link in the given condition.
	Start(capacity float64, at LinkState) []float64
	// Signal returns what the link shows in a state.
	Signal(capacity float64, state []float64) Signal
	// Advance moves the state on by dt seconds under a load, in place.
	Advance(capacity float64, state []float64, load, dt float64)
}

// A State is the condition of a network, in the order of its links and classes.
type State struct {
	Links   []LinkState
	Classes []ClassState
}

// LinkState is the condition of one link.
type LinkState struct {
	Signal
	Queue float64 // waiting packets
	Load  float64 // arrivals a second, background included

	// Ambiguous is set in an equilibrium that fixes the sum of several links'
	// signals but not this link's part, as with equal links in series.
	Ambiguous bool
}

// ClassState is the condition of each flow of a class; zero for an absent one.
type ClassState struct {
	Signal          // of the path
	Rate    float64 // packets a second
	Window  float64 // Rate times RTT
	RTT     float64 // in an equilibrium, includes the wait at a full access link
	Backlog float64 // packets of the flow that wait in queues
	Capped  bool    // held by MaxRate or MaxWindow
}

func classState(c Class, s Signal, rate, rtt float64, capped bool) ClassState {
	return ClassState{Signal: s, Rate: rate, Window: rate * rtt, RTT: rtt, Backlog: rate * (rtt - c.BaseRTT), Capped: capped}
}

func (l Link) law() LinkLaw {
	if l.Law == nil {
		return FIFO{}
	}
	return l.Law
}

// full returns the load above which the link's signal rises.
func (l Link) full() float64 {
	_, full := l.law().Rest(l.Capacity, 0)
	return full
}

func (c Class) forward(hop int) float64 {
	if c.Forward == nil {
		return 0.5
	}
	return c.Forward[hop]
}

// limit applies the class's caps to a rate.
func (c *Class) limit(rate, rtt float64) float64 {
	if c.MaxWindow > 0 {
		rate = min(rate, c.MaxWindow/rtt)
	}
	if c.MaxRate > 0 {
		rate = min(rate, c.MaxRate)
	}
	return rate
}

func (n Network) linkName(l int) string  { return label("link", n.Links[l].Name, l) }
func (n Network) className(c int) string { return label("class", n.Classes[c].Name, c) }

func label(kind, name string, index int) string {
	if name == "" {
		return fmt.Sprintf("%s %d", kind, index)
	}
	return fmt.Sprintf("%s %q", kind, name)
}

// Validate reports the first link or class that is out of range. Every method
// that takes the network as a model calls it.
func (n Network) Validate() error {
	for i, l := range n.Links {
		err := first(positive("Capacity", l.Capacity), nonNegative("Background", l.Background), validateLaw(l.Law))
		if err != nil {
			return fmt.Errorf("%s: %w", n.linkName(i), err)
		}
	}
	for i, c := range n.Classes {
		if err := c.validate(len(n.Links)); err != nil {
			return fmt.Errorf("%s: %w", n.className(i), err)
		}
	}
	return nil
}

func (c Class) validate(links int) error {
	switch {
	case c.Law == nil:
		return errors.New("has no Law; give it one such as Reno{}")
	case len(c.Path) == 0:
		return errors.New("has an empty Path; list the indexes of its links")
	case c.Forward != nil && len(c.Forward) != len(c.Path):
		return fmt.Errorf("has %d Forward shares for %d links; give one for each, or none", len(c.Forward), len(c.Path))
	}
	for hop, l := range c.Path {
		if l < 0 || l >= links {
			return fmt.Errorf("crosses link %d, but the network has %d links, numbered from 0", l, links)
		}
		if slices.Contains(c.Path[:hop], l) {
			return fmt.Errorf("crosses link %d twice; each direction is a link of its own", l)
		}
		if err := share("Forward", c.forward(hop)); err != nil {
			return err
		}
	}
	if t, ok := targetOf(c.Law); ok && c.BaseRTT > 0 && c.BaseRTT+t.BaseRTTError <= 0 {
		return fmt.Errorf("a BaseRTTError of %g leaves no positive estimate of BaseRTT %g", t.BaseRTTError, c.BaseRTT)
	}
	return first(nonNegative("Count", float64(c.Count)), positive("BaseRTT", c.BaseRTT),
		nonNegative("MaxRate", c.MaxRate), nonNegative("MaxWindow", c.MaxWindow), validateLaw(c.Law))
}

func validateLaw(law any) error {
	switch law.(type) {
	case *Vegas, *StabilizedVegas, *ProportionalVegas, *Reno, *Scalable, *FixedWindow, *FIFO, *REM, *RED, *VirtualQueue:
		// It would pass for a user's law, and lose its Limit and its checks.
		return fmt.Errorf("its Law is a pointer, %T; give a built-in law by value", law)
	}
	if v, ok := law.(interface{ Validate() error }); ok {
		return v.Validate()
	}
	return nil
}

func first(errs ...error) error {
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

func require(ok bool, name string, v float64, want string) error {
	if ok && finite(v) {
		return nil
	}
	return fmt.Errorf("%s is %g; it must be %s", name, v, want)
}

func positive(name string, v float64) error {
	return require(v > 0, name, v, "finite and above 0")
}

func nonNegative(name string, v float64) error {
	return require(v >= 0, name, v, "finite and at least 0")
}

func share(name string, v float64) error {
	return require(v >= 0 && v <= 1, name, v, "from 0 to 1")
}
