package traces

import (
	"math"

	"github.com/vegasim/vegasim/tcp"
)

// A windowRecorder holds the readings at a window's start until it ends.
type windowRecorder struct {
	Window
	links       []linkInterval
	watched     []bool     // by link
	spectra     []spectrum // of the links that are watched
	flows       []tcp.Stats
	completions []durations // by group
	result      WindowStats
}

func (w *windowRecorder) open(r *recorder) {
	w.completions = make([]durations, len(r.Groups))
	w.watched = make([]bool, len(r.links))
	for i, stats := range r.links {
		w.watch(r, i)
		w.links = append(w.links, newLinkInterval(stats))
	}
	w.flows = make([]tcp.Stats, 0, countFlows(r.Groups))
	for _, g := range r.Groups {
		for _, flow := range g.Flows {
			w.flows = append(w.flows, flow.Stats())
		}
	}
}

// watch starts a spectrum for a link once its queue is long enough to swing.
func (w *windowRecorder) watch(r *recorder, link int) {
	if r.peaks[link] >= minSwing && !w.watched[link] {
		w.watched[link] = true
		w.spectra = append(w.spectra, spectrum{link: r.Links[link], index: link, area: math.NaN()})
	}
}

func countFlows(groups []*Group) (n int) {
	for _, g := range groups {
		n += len(g.Flows)
	}
	return n
}

func (w *windowRecorder) close(r *recorder) {
	length := float64(w.To - w.From)
	result := WindowStats{From: float64(w.From), To: float64(w.To), Flows: make([]FlowStats, 0, len(w.flows))}
	for i := range w.links {
		stats := w.links[i].stats(r.links[i], length)
		stats.Name = r.Links[i].Name()
		result.Links = append(result.Links, stats)
	}
	for _, s := range w.spectra {
		if stats := &result.Links[s.index]; stats.QueueStd >= 1 {
			stats.Oscillation = s.frequency(&r.transform, probeStep(r.Plan), stats.QueueStd*stats.QueueStd*length)
		}
	}
	var active, sum, squares float64
	for i, g := range r.Groups {
		var all flowInterval
		for j, flow := range g.Flows {
			var one flowInterval
			before, after := &w.flows[len(result.Flows)], flow.Stats()
			one.add(before, &after)
			all.add(before, &after)
			result.Flows = append(result.Flows, FlowStats{g.flowName(j), one.performance(length), one.resent, one.resentInAvoidance, one.timeouts})
			if acked := float64(one.acked); one.active > 0 {
				active, sum, squares = active+1, sum+acked, squares+float64(acked*acked)
			}
		}
		result.Groups = append(result.Groups, GroupStats{
			g.Name, all.performance(length), all.perFlow(all.resent), all.perFlow(all.resentInAvoidance), all.perFlow(all.timeouts),
			all.active, w.completions[i].summary(),
		})
	}
	if sum > 0 {
		result.Jain = new(sum * sum / (active * squares))
	}
	*w = windowRecorder{Window: w.Window, result: result}
}
