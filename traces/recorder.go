package traces

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"slices"
	"strconv"

	"github.com/vegasim/vegasim/internal/input/units"
	"github.com/vegasim/vegasim/internal/simulation/hook"
	"github.com/vegasim/vegasim/internal/simulation/sketch"
	"github.com/vegasim/vegasim/sim"
	"github.com/vegasim/vegasim/tcp"
	"github.com/vegasim/vegasim/topology"
)

// A Plan says what to measure in a run.
type Plan struct {
	Duration sim.Time
	Sample   sim.Time // spacing of the time series
	Windows  []Window // the whole run if empty
	Links    []*topology.Link
	Groups   []*Group

	Series   *Series        // where to write the time series; may be nil
	Progress func(sim.Time) // called at each sample; may be nil

	// Queue, if not nil, is told at each sample and each edge of a window how few and
	// how many packets have waited at Links[link] since the last, unless none has.
	Queue func(now sim.Time, link, least, most int)
}

// A Window is a span [From, To) to measure.
type Window struct{ From, To sim.Time }

// A Flow is anything that keeps TCP's totals, such as a [tcp.Flow]. If all flows of
// a group also have the method Unfinished() []sim.Time, which returns when each transfer
// began that has not ended, the summary counts those transfers.
type Flow interface{ Stats() tcp.Stats }

// A Group is a set of flows that are reported together. They are named Name.0,
// Name.1 and so on.
type Group struct {
	Name  string
	Flows []Flow
	// PacketSize is that of the flows' data packets. At 0 the group has no goodput in bits, and no group a share.
	PacketSize sim.Size
	// Underway, if not nil, yields the transfers that have not ended, for [Series.Transfers].
	Underway iter.Seq[Transfer]

	delays      sketch.Ahead
	transferCSV *csvWriter
	completions []*durations // of the run, then of each open window
}

// MeasureDelays counts the one-way delays of a circuit's data packets as the group's,
// in the run that [Record] makes.
func (g *Group) MeasureDelays(c *topology.Circuit) { hook.MeasureDelays(c, &g.delays) }

// Completed notes that a transfer of the group has ended now, and how long it took.
func (g *Group) Completed(took sim.Time) {
	for _, d := range g.completions {
		d.add(float64(took))
	}
}

func (g *Group) unfinished() *int64 {
	var count int64
	for _, flow := range g.Flows {
		source, ok := flow.(interface{ Unfinished() []sim.Time })
		if !ok {
			return nil
		}
		count += int64(len(source.Unfinished()))
	}
	return &count
}

func (g *Group) flowName(i int) string { return g.Name + "." + strconv.Itoa(i) }

// A recorder runs the simulator from one reading to the next. Links and flows only
// keep totals and histograms, so the readings cannot disturb the run.
type recorder struct {
	Plan
	links         []topology.Stats // as last read
	windows       []*windowRecorder
	open          []*windowRecorder
	series        *seriesWriter
	distributions *csvWriter

	peaks     []int // of the queues, between the last two readings
	transform transformer
}

// Record runs a simulator that is at time 0 for the plan's duration, and returns
// the summary, whose Scenario, Seed and Warnings are left for the caller.
func Record(ctx context.Context, s *sim.Simulator, plan Plan) (*Summary, error) {
	r, err := newRecorder(s, plan)
	if err != nil {
		return nil, err
	}
	var edges []sim.Time
	for _, w := range r.windows {
		edges = append(edges, w.From, w.To)
	}
	slices.Sort(edges)
	edges = slices.Compact(edges)
	pending := slices.Clone(r.windows)
	slices.SortStableFunc(pending, func(a, b *windowRecorder) int { return cmp.Compare(a.From, b.From) })

	r.countDelaysUntil(edges)
	grid := units.NewGrid(r.Sample)
	for k := 1; s.Now() < r.Duration; {
		sample := min(grid.At(k), r.Duration)
		now := sample
		if len(edges) > 0 {
			now = min(now, edges[0])
		}
		if err := r.runUntil(ctx, s, now); err != nil {
			return nil, err
		}
		r.readLinks(now)
		if now == sample {
			k++
			if err := r.sample(now); err != nil {
				return nil, err
			}
		}
		if len(edges) > 0 && now == edges[0] {
			edges = edges[1:]
			pending = r.turnWindows(now, pending)
			if err := r.distributions.failure(); err != nil {
				return nil, err
			}
			r.countDelaysUntil(edges)
		}
	}
	if r.series != nil {
		if err := errors.Join(r.series.flush(), r.distributions.flush()); err != nil {
			return nil, err
		}
	}
	return r.summary(), nil
}

func newRecorder(s *sim.Simulator, plan Plan) (r *recorder, err error) {
	if s.Now() != 0 || !(plan.Duration > 0 && plan.Sample > 0) {
		return nil, errors.New("recording needs a simulator at time 0, and a Duration and Sample above 0")
	}
	if len(plan.Windows) == 0 {
		plan.Windows = []Window{{0, plan.Duration}}
	}
	r = &recorder{Plan: plan, links: make([]topology.Stats, len(plan.Links)), peaks: make([]int, len(plan.Links))}
	for i, w := range plan.Windows {
		if !(0 <= w.From && w.From < w.To && w.To <= plan.Duration) {
			return nil, errors.New("each window must lie within the duration, and end after it starts")
		}
		r.windows = append(r.windows, &windowRecorder{Window: w, number: i})
	}
	for _, g := range plan.Groups {
		if len(g.Flows) == 0 {
			return nil, errors.New("group " + g.Name + " has no flows")
		}
		g.completions, g.transferCSV = []*durations{{}}, nil
	}
	if plan.Series != nil {
		r.distributions = newCSV(plan.Series.Distributions, distributionColumns)
		r.series, err = newSeriesWriter(plan)
	}
	return r, err
}

// runUntil stops on the way to probe the queues that are being watched for cycles.
func (r *recorder) runUntil(ctx context.Context, s *sim.Simulator, end sim.Time) error {
	if slices.ContainsFunc(r.open, func(w *windowRecorder) bool { return len(w.spectra) > 0 }) {
		step := probeStep(r.Plan)
		for k := sim.Time(int64(s.Now() / step)); k*step < end; k++ {
			if k*step < s.Now() {
				continue
			}
			if err := s.RunUntil(ctx, k*step); err != nil {
				return err
			}
			for _, w := range r.open {
				for i := range w.spectra {
					w.spectra[i].probe(&r.transform, step)
				}
			}
		}
	}
	return s.RunUntil(ctx, end)
}

func (r *recorder) readLinks(now sim.Time) {
	for i, link := range r.Links {
		r.links[i] = link.Stats()
		least, most := link.TakeExtremes()
		r.peaks[i] = most
		for _, w := range r.open {
			w.links[i].widen(least, most)
			w.watch(r, i)
		}
		if r.Queue != nil && most > 0 {
			r.Queue(now, i, least, most)
		}
		if r.series != nil {
			r.series.links[i].widen(least, most)
		}
	}
}

func (r *recorder) sample(now sim.Time) error {
	if r.Progress != nil {
		r.Progress(now)
	}
	if r.series == nil {
		return nil
	}
	return r.series.write(now, r.links)
}

// countDelaysUntil holds back the delays of packets that arrive at or after the next
// edge of a window, which the fast path knows before the clock gets there.
func (r *recorder) countDelaysUntil(edges []sim.Time) {
	next := sim.Never
	if len(edges) > 0 {
		next = edges[0]
	}
	for _, g := range r.Groups {
		g.delays.Advance(float64(next))
	}
}

// turnWindows closes and opens the windows with an edge now, and returns those
// that are still to open.
func (r *recorder) turnWindows(now sim.Time, pending []*windowRecorder) []*windowRecorder {
	r.open = slices.DeleteFunc(r.open, func(w *windowRecorder) bool {
		w.widen(r)
		if w.To == now {
			w.close(r)
		}
		return w.To == now
	})
	for ; len(pending) > 0 && pending[0].From == now; pending = pending[1:] {
		pending[0].open(r)
		r.open = append(r.open, pending[0])
	}
	for i, g := range r.Groups {
		g.completions = g.completions[:1]
		for _, w := range r.open {
			g.completions = append(g.completions, &w.completions[i])
		}
	}
	return pending
}

func (r *recorder) summary() *Summary {
	s := &Summary{Format: summaryFormat, Duration: float64(r.Duration), Warnings: []string{}}
	s.Flows = slices.Grow(s.Flows, countFlows(r.Groups))
	for _, g := range r.Groups {
		s.Groups = append(s.Groups, GroupTotal{g.Name, len(g.Flows), g.completions[0].summary(), g.unfinished()})
		for _, flow := range g.Flows {
			t, name := flow.Stats(), r.windows[0].result.Flows[len(s.Flows)].Name
			s.Flows = append(s.Flows, FlowTotal{
				Name: name, Group: g.Name, Acked: t.Acked, Sent: t.Sent,
				Retransmitted: t.Retransmitted, RetransmittedInAvoidance: t.RetransmittedInAvoidance, Timeouts: t.Timeouts,
			})
		}
	}
	for i, l := range r.links {
		s.Links = append(s.Links, LinkTotal{r.Links[i].Name(), l.Arrivals, l.Drops, l.Marks})
	}
	for _, w := range r.windows {
		s.Windows = append(s.Windows, w.result)
	}
	return s
}
