// Package ratetrace reads the trace of a link's rate, and tells how many bits it offers when.
package ratetrace

import (
	"math"
	"sort"

	"github.com/vegasim/vegasim/sim"
)

// A Trace is a rate that is constant in steps, and repeats. It does not change.
type Trace struct {
	Name string // of its file

	steps  []step // the first is at 0, with no bits before it
	period sim.Time
	bits   float64 // in a period; above 0
	bursts bool    // its steps are delivery opportunities, whose own rates mean nothing
}

// A step lasts until the next, and offers the bits between them evenly.
type step struct {
	from   sim.Time
	before float64 // bits offered up to from
}

// Period returns the time after which the trace repeats.
func (t *Trace) Period() sim.Time { return t.period }

// Mean returns the rate over a period.
func (t *Trace) Mean() sim.Rate { return sim.Rate(t.bits / float64(t.period)) }

// at returns step k, counted through the repeats.
func (t *Trace) at(k int) step {
	repeats, s := float64(k/len(t.steps)), t.steps[k%len(t.steps)]
	return step{sim.Time(repeats*float64(t.period)) + s.from, float64(repeats*t.bits) + s.before}
}

// A Cursor follows a trace for one link, as a topology.Capacity. It remembers the steps
// last asked about, so that a question about a time nearby needs no search.
type Cursor struct {
	trace          *Trace
	byTime, byBits span
}

// A span is step k.
type span struct {
	k int
	Step
}

func (t *Trace) span(k int) span {
	start, end := t.at(k), t.at(k+1)
	return span{k, Step{start.from, end.from, start.before, end.before}}
}

// A Step offers the bits from Before to After evenly, over the time from From to To.
type Step struct {
	From, To      sim.Time
	Before, After float64
}

// Offered is [Cursor.Offered] for a time within the step.
func (s *Step) Offered(now sim.Time) float64 {
	return s.Before + float64(float64((now-s.From)/(s.To-s.From))*(s.After-s.Before))
}

// Reaches is [Cursor.Reaches] for bits above Before, and up to After.
func (s *Step) Reaches(bits float64) sim.Time {
	at := s.From + sim.Time((bits-s.Before)/(s.After-s.Before)*float64(s.To-s.From))
	if bits == s.After || at > s.To {
		return s.To
	}
	return at
}

// Follow returns a cursor at the trace's start.
func (t *Trace) Follow() *Cursor { return &Cursor{t, t.span(0), t.span(0)} }

// seek moves a span to the last step that has begun. Step 0 always has.
func (t *Trace) seek(s *span, begun func(step) bool) {
	k, stride := s.k, 1
	if !begun(step{s.From, s.Before}) {
		k = 0
	}
	for ; begun(t.at(k + stride)); stride *= 2 {
		k += stride
	}
	k += sort.Search(stride-1, func(i int) bool { return !begun(t.at(k + 1 + i)) })
	*s = t.span(k)
}

func (c *Cursor) during(now sim.Time) *span {
	s := &c.byTime
	if now < s.From || now >= s.To {
		c.trace.seek(s, func(next step) bool { return next.from <= now })
	}
	return s
}

// Offered returns the bits that the trace has offered from time 0 until now.
func (c *Cursor) Offered(now sim.Time) float64 {
	return c.during(now).Offered(now)
}

// Reaches returns the first time at which Offered is at least bits, which is above 0.
func (c *Cursor) Reaches(bits float64) sim.Time { return c.offering(bits).Reaches(bits) }

// Step returns the step that offers the next bit after the given ones.
func (c *Cursor) Step(bits float64) Step { return c.offering(math.Nextafter(bits, math.Inf(1))).Step }

// Even reports whether the trace is one of rates, whose steps usually last for many packets.
func (c *Cursor) Even() bool { return !c.trace.bursts }

// Resumes returns the start of the step that offers the next bit after the given ones.
func (c *Cursor) Resumes(bits float64) sim.Time {
	return c.offering(math.Nextafter(bits, math.Inf(1))).From
}

func (c *Cursor) offering(bits float64) *span {
	s := &c.byBits
	if bits <= s.Before || bits > s.After {
		c.trace.seek(s, func(next step) bool { return next.before < bits })
	}
	return s
}

// Rate returns the rate that a queue is to reckon with: that of the present step, or the
// mean if that is 0 or the trace lists delivery opportunities.
func (c *Cursor) Rate(now sim.Time) sim.Rate {
	if s := c.during(now); !c.trace.bursts && s.After > s.Before {
		return sim.Rate((s.After - s.Before) / float64(s.To-s.From))
	}
	return c.trace.Mean()
}
