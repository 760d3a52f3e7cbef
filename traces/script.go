package traces

import (
	"errors"
	"slices"

	"github.com/vegasim/vegasim/internal/ns2/hook"
	"github.com/vegasim/vegasim/sim"
	"github.com/vegasim/vegasim/tcp"
	"github.com/vegasim/vegasim/topology"
)

func init() { hook.NewRecorder = newScriptRecorder }

// A scriptRecorder is a recorder whose plan grows as an ns-2 script runs.
type scriptRecorder struct {
	*recorder
	clock    *sim.Simulator
	window   *windowRecorder
	places   map[*Group]int
	followed int // flows with a series of their own
}

func newScriptRecorder(s *sim.Simulator, series any, sample sim.Time) (hook.Recorder, error) {
	r, err := newRecorder(s, Plan{Duration: sample, Sample: sample, Series: series.(*Series)})
	if err != nil {
		return nil, err
	}
	r.turnWindows(0, slices.Clone(r.windows))
	return &scriptRecorder{recorder: r, clock: s, window: r.windows[0], places: map[*Group]int{}}, nil
}

func (r *scriptRecorder) AddLink(link any) {
	l, w, s := link.(*topology.Link), r.window, r.series
	// A link that is made during the run counts as idle until then.
	sinceSample := topology.Stats{Idle: s.previous}
	r.Links, r.links, r.peaks = append(r.Links, l), append(r.links, topology.Stats{}), append(r.peaks, 0)
	w.links, w.watched = append(w.links, linkInterval{}), append(w.watched, false)
	w.beginWaits(l)
	s.links, s.linkNames, s.plan.Links = append(s.links, newLinkInterval(sinceSample)), append(s.linkNames, field(l.Name())), r.Links
}

func (r *scriptRecorder) AddFlow(group, flow any) {
	g, w, s := group.(*Group), r.window, r.series
	place, known := r.places[g]
	if !known {
		place, r.places[g], g.completions = len(r.Groups), len(r.Groups), []*durations{{}}
		r.Groups, s.groups = append(r.Groups, g), append(s.groups, groupSeries{name: field(g.Name)})
		w.completions, w.delays, s.plan.Groups = append(w.completions, durations{}), append(w.delays, g.delays.Sketch.Begin()), r.Groups
	}
	series := &s.groups[place]
	if r.followed < r.Series.MaxFlows {
		r.followed, series.flowNames = r.followed+1, append(series.flowNames, field(g.flowName(len(g.Flows)))+series.name)
	}
	g.Flows, series.before = append(g.Flows, flow.(Flow)), append(series.before, tcp.Stats{})
}

func (*scriptRecorder) Delay(group any, delay sim.Time) {
	group.(*Group).delays.Sketch.Add(float64(delay))
}

func (r *scriptRecorder) ProbeStep() sim.Time { return probeStep(r.Plan) }

func (r *scriptRecorder) Probe() {
	for i := range r.window.spectra {
		r.window.spectra[i].probe(&r.transform, r.ProbeStep())
	}
}

func (r *scriptRecorder) Sample() error {
	now := r.clock.Now()
	if r.readLinks(now); timeField(now) == timeField(r.series.previous) {
		return nil
	}
	return r.sample(now)
}

func (r *scriptRecorder) Finish() (any, error) {
	err, now := r.Sample(), r.clock.Now()
	r.window.To = now
	r.turnWindows(now, nil)
	r.Duration = now
	return r.summary(), errors.Join(err, r.series.flush(), r.distributions.flush())
}
