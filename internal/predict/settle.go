package predict

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/vegasim/vegasim/fluid"
	"github.com/vegasim/vegasim/internal/table"
	"github.com/vegasim/vegasim/tcp"
)

// maxUnsettled is the most that changes and their wake may weigh in a window's means.
const maxUnsettled = 0.03

// A settling is a departure from equilibrium, as a share of the resting value, that
// falls evenly from size at one time to nothing at another.
type settling struct{ size, from, until float64 }

// mean returns the departure's mean over a span, or its value if the span is an instant.
func (t settling) mean(from, to float64) float64 {
	left := func(at float64) float64 { return min(1, max(0, (t.until-at)/(t.until-t.from))) }
	if to <= from {
		return t.size * left(from)
	}
	return t.size * (t.until - t.from) / 2 * (left(from)*left(from) - left(to)*left(to)) / (to - from)
}

// settle estimates, from how fast each law can move a window, how long the stage takes to
// reach its equilibrium. It gives slow start no credit, as Vegas often leaves that early.
func (s *stage) settle(before *stage) {
	rest := s.rest[mid]
	var slowest settling
	for i, c := range s.cohorts {
		now := rest.Classes[i]
		if now.Rate == 0 {
			continue
		}
		was := fluid.ClassState{RTT: s.flows[i].baseRTT + delay(before.resting(), s.flows[i].path)}
		if before.resting() != nil && before.flows[i].count == s.flows[i].count && !s.lostRoute(&before.flows[i]) {
			was = before.rest[mid].Classes[i]
		}
		// A high gamma or initial window ends slow start far above the resting window.
		if over := max(3*c.sensing.Gamma-now.Backlog, float64(c.TCP.Options.InitialWindow)-now.Window); was.Window == 0 && c.family == vegas && over > now.Window {
			was = fluid.ClassState{Window: now.Window + over, RTT: now.RTT + over/now.Rate}
		}
		// The retransmission timer doubles through an outage, up to a minute.
		t := settling{size: math.Abs(now.Window-was.Window) / now.Window, from: s.from}
		t.until = s.from + min(60, before.flows[i].cutOff) + c.rounds(was, now, s.flows[i].loss > 0)*s.drag(i)*(was.RTT+now.RTT)/2
		if t.until > t.from {
			s.settling = append(s.settling, t)
		}
		slowest.size = max(slowest.size, min(1, t.size))
	}
	var peaks []float64
	for a, at := range rest.Links {
		if before.leftover != nil && before.leftover[a] > at.Queue {
			// The flows that waited behind it may take as long again to recover.
			drain := before.leftover[a] / (s.arcs[a].Capacity - s.arcs[a].Background)
			s.settling = append(s.settling, settling{min(10, before.leftover[a]/max(1, at.Queue)), s.from, s.from + 2*drain})
		}
		switch law := s.arcs[a].Law.(type) {
		case fluid.RED:
			if at.Loss > 0 {
				slowest.until = max(slowest.until, 4/(law.Weight*s.arcs[a].Capacity))
			}
		case fluid.REM:
			// A price that is off by a share moves the load by the same share.
			fall := law.Scale * law.Gamma * s.arcs[a].Capacity / 1000 // of the price at an idle link
			slowest.until = max(slowest.until, 3*at.Price/fall)
			if at.Price > 0 && peaks == nil {
				peaks = s.peakPrices(before)
			}
			if peaks != nil && s.saturates(a, peaks[a]) {
				// Flows that see only marks cannot tell how far it has overshot, and keep the link half full.
				s.settling = append(s.settling, settling{1, s.from, s.from + 3*(peaks[a]-at.Price)/fall})
			}
		}
	}
	if slowest.until > 0 {
		s.settling = append(s.settling, settling{slowest.size, s.from, s.from + slowest.until})
	}
	// What the last change set going goes on; the longest such wake stands for all.
	var wake settling
	for _, t := range before.settling {
		if t.until > s.from && t.mean(s.from, s.from)*(t.until-s.from) > wake.size*(wake.until-s.from) {
			wake = settling{t.mean(s.from, s.from), s.from, t.until}
		}
	}
	if wake.size > 0 {
		s.settling = append(s.settling, wake)
	}
}

// peakPrices returns the highest price of each arc on the way from the stage before, or
// nil if that is too large a problem.
func (s *stage) peakPrices(before *stage) (peaks []float64) {
	if len(s.cohorts) > maxContests {
		return nil
	}
	run := s.rest[mid].run(rampRounds, coarsestStep*2)
	if share, _ := before.unsettled(s.from, s.from); before.resting() != nil && share <= maxUnsettled {
		run.Start = fluid.State{Links: before.resting(), Classes: slices.Clone(before.rest[mid].Classes)}
		for i, m := range s.flows {
			if m.active() && run.Start.Classes[i].Rate == 0 {
				run.Start.Classes[i].Rate = 1 / m.baseRTT
			}
		}
	}
	path, err := s.rest[mid].shaped().Integrate(context.Background(), run)
	if err != nil {
		return nil
	}
	for _, l := range path.Links {
		peaks = append(peaks, slices.Max(l.Price))
	}
	return peaks
}

// saturates reports whether a price, above an arc's resting one, marks nearly every packet.
func (s *stage) saturates(a int, price float64) bool {
	return price > s.rest[mid].Links[a].Price && slices.ContainsFunc(s.indexes(), func(i int) bool {
		return slices.Contains(s.flows[i].path, a) && s.cohorts[i].phi > 0 && math.Pow(s.cohorts[i].phi, -1000*price) < 0.01
	})
}

// drag returns how much longer than its law says cohort i takes to settle. Vegas flows with
// much shorter round trips swing the queue, and so turn some of its steps the wrong way.
func (s *stage) drag(i int) float64 {
	rest := s.rest[mid]
	if s.cohorts[i].family != vegas || !slices.ContainsFunc(rest.Classes, func(c fluid.ClassState) bool { return c.Rate > 0 && c.RTT < rest.Classes[i].RTT/2 }) {
		return 1
	}
	if slices.ContainsFunc(s.flows[i].path, func(a int) bool { return s.dither(a) > rest.Links[a].Queue/2 }) {
		return 1.75
	}
	return 1
}

// pileUp bounds the queues at the end of a stage that has no equilibrium.
func (s *stage) pileUp(before *stage) {
	s.leftover = make([]float64, len(s.arcs))
	copy(s.leftover, before.leftover)
	for a, l := range s.arcs {
		growth := max(0, l.Background-l.Capacity)
		for i, c := range s.cohorts {
			// Slow start that meets no loss sends two packets for each that leaves.
			if c.family == reno && c.TCP.Options.MaxWindow == 0 && s.flows[i].count > 0 && s.flows[i].narrowest == l.Capacity && slices.Contains(s.flows[i].path, a) {
				growth = max(growth, l.Capacity)
			}
		}
		s.leftover[a] = min(s.limit(a), s.leftover[a]+growth*(s.to-s.from))
	}
}

// resting returns the links' resting states, or nil if there are none.
func (s *stage) resting() []fluid.LinkState {
	if s.reason != "" || s.rest[mid] == nil {
		return nil
	}
	return s.rest[mid].Links
}

// rounds returns the round trips that a flow needs to go from one state to another.
func (c *cohort) rounds(was, now fluid.ClassState, lossy bool) float64 {
	gap := math.Abs(now.Window - was.Window)
	slowStart := 0.0
	if was.Window == 0 {
		slowStart = 2 + math.Log2(max(1, now.Window))
	}
	// An exponential approach leaves a twentieth after three time constants.
	switch a := c.TCP.Algorithm.(type) {
	case tcp.Vegas:
		return min(slowStart, 4) + gap // the first rounds of slow start are no faster than avoidance
	case tcp.StabilizedVegas:
		growth := math.Abs(math.Log(now.Window / max(was.Window, min(now.Window, 8))))
		return 2*slowStart + max((3+growth)/(a.Mu*a.A), gap/a.W)
	case tcp.ProportionalVegas:
		least, _ := c.band(now.RTT - now.Delay)
		return 2*slowStart + 3*max(gap, now.Window)/(a.Gain*least)
	case tcp.ScalableControl:
		return slowStart + 20*float64(a.Bottlenecks)/a.Gain
	}
	if now.Loss == 0 && !lossy {
		return slowStart + min(gap, was.Window)
	}
	return slowStart + 2*max(gap, now.Window)/c.acksPerPacket()
}

// unsettled returns the largest mean departure from equilibrium over a span within the
// stage, and when the last one ends.
func (s *stage) unsettled(from, to float64) (share, until float64) {
	for _, t := range s.settling {
		share, until = max(share, t.mean(from, to)), max(until, t.until)
	}
	return share, until
}

// outsideShare returns the share of a window that lies outside the stage.
func (s *stage) outsideShare(from, to float64) float64 {
	return 1 - (min(to, s.to)-max(from, s.from))/(to-from)
}

// unsteady says why a window's means are not those of the stage at rest.
func (s *stage) unsteady(from, to float64) string {
	outside := s.outsideShare(from, to)
	if outside > maxUnsettled {
		at := s.from
		if to-s.to > s.from-from {
			at = s.to
		}
		return fmt.Sprintf("the window spans a change at %.6g s; measure on either side of it", at)
	}
	if share, until := s.unsettled(max(from, s.from), min(to, s.to)); outside+share > maxUnsettled {
		return fmt.Sprintf("the flows may need until about %s s to settle after the change at %.6g s; measure from then on",
			table.Number(until), s.from)
	}
	return ""
}

// tooShort says why a window is too short for its means to be those of the long run.
func (s *stage) tooShort(span float64) string {
	need := 0.0
	for _, at := range s.rest[mid].Classes {
		need = max(need, 10*at.RTT)
	}
	for _, l := range s.look().links {
		if l.oscillation != nil && *l.std > slight*l.queue.mid {
			need = max(need, 2/l.oscillation.Frequency)
		}
	}
	if span < need {
		return fmt.Sprintf("the window is too short to average over ten round trips and two cycles of the queue; make it at least %s s", table.Number(need))
	}
	return ""
}
