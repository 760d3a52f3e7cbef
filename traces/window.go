package traces

import (
	"math"
	"slices"

	"github.com/vegasim/vegasim/internal/simulation/hook"
	"github.com/vegasim/vegasim/internal/simulation/sketch"
	"github.com/vegasim/vegasim/tcp"
	"github.com/vegasim/vegasim/topology"
)

// A windowRecorder holds the readings at a window's start until it ends.
type windowRecorder struct {
	Window
	number      int // in the plan
	links       []linkInterval
	watched     []bool            // by link
	spectra     []spectrum        // of the links that are watched
	flows       []tcp.Stats       // up to the last that had begun
	completions []durations       // by group
	waits       []sketch.Interval // by link
	delays      []sketch.Interval // by group
	result      WindowStats
}

func (w *windowRecorder) open(r *recorder) {
	w.completions = make([]durations, len(r.Groups))
	w.watched = make([]bool, len(r.links))
	for i, stats := range r.links {
		w.watch(r, i)
		w.links = append(w.links, newLinkInterval(stats))
		w.beginWaits(r.Links[i])
	}
	number, all := 0, countFlows(r.Groups)
	for _, g := range r.Groups {
		w.delays = append(w.delays, g.delays.Sketch.Begin())
		for _, flow := range g.Flows {
			if stats := flow.Stats(); stats != (tcp.Stats{}) {
				w.flows = slices.Grow(w.flows, all-len(w.flows))[:number+1]
				w.flows[number] = stats
			}
			number++
		}
	}
}

func (w *windowRecorder) beginWaits(link *topology.Link) {
	w.waits = append(w.waits, hook.Waits(link).Begin())
}

// widen takes in the extreme waits and delays, which a window that opens makes the sketches forget.
func (w *windowRecorder) widen(r *recorder) {
	for i, link := range r.Links {
		w.waits[i].Widen(hook.Waits(link))
	}
	for i, g := range r.Groups {
		w.delays[i].Widen(&g.delays.Sketch)
	}
}

// watch starts a spectrum for a link once its queue is long enough to swing.
func (w *windowRecorder) watch(r *recorder, link int) {
	if r.peaks[link] >= minSwing && !w.watched[link] {
		w.watched[link] = true
		w.spectra = append(w.spectra, spectrum{link: r.Links[link], index: link, area: math.NaN()})
	}
}

// packetWeight returns the size of a group's packets in those of another, so that fairness is that of bits.
func (g *Group) packetWeight(unit *Group) float64 {
	if g.PacketSize == 0 || unit.PacketSize == 0 {
		return 1
	}
	return float64(g.PacketSize) / float64(unit.PacketSize)
}

func countFlows(groups []*Group) (n int) {
	for _, g := range groups {
		n += len(g.Flows)
	}
	return n
}

func (w *windowRecorder) close(r *recorder) {
	length := float64(w.To - w.From)
	result := WindowStats{From: float64(w.From), To: float64(w.To), Flows: make([]FlowStats, 0, countFlows(r.Groups))}
	for i := range w.links {
		result.Links = append(result.Links, w.linkStats(r, i))
	}
	for _, s := range w.spectra {
		if stats := &result.Links[s.index]; stats.QueueStd >= 1 {
			stats.Oscillation = s.frequency(&r.transform, probeStep(r.Plan), stats.QueueStd*stats.QueueStd*length)
			if stats.Oscillation != nil {
				stats.Fading = s.fading(*stats.Oscillation * float64(probeStep(r.Plan)))
			}
		}
	}
	var active, sum, squares float64
	for i, g := range r.Groups {
		var all flowInterval
		for j, flow := range g.Flows {
			var one flowInterval
			before, after := &tcp.Stats{}, flow.Stats()
			if number := len(result.Flows); number < len(w.flows) {
				before = &w.flows[number]
			}
			one.add(before, &after)
			all.add(before, &after)
			result.Flows = append(result.Flows, FlowStats{g.flowName(j), one.performance(length), one.resent, one.resentInAvoidance, one.timeouts})
			if acked := float64(float64(one.acked) * g.packetWeight(r.Groups[0])); one.active > 0 {
				active, sum, squares = active+1, sum+acked, squares+float64(acked*acked)
			}
		}
		result.Groups = append(result.Groups, w.groupStats(r, i, &all))
	}
	setShares(result.Groups, r.Groups)
	if sum > 0 {
		result.Jain = new(sum * sum / (active * squares))
	}
	*w = windowRecorder{Window: w.Window, result: result}
}

func (w *windowRecorder) linkStats(r *recorder, i int) LinkStats {
	stats := w.links[i].stats(r.links[i], float64(w.To-w.From))
	stats.Name = r.Links[i].Name()
	if stats.Arrivals > 0 {
		stats.LossRate = new(float64(stats.Drops) / float64(stats.Arrivals))
	}
	waits := w.waits[i].Distribution(hook.Waits(r.Links[i]))
	if waits.Count() > 0 {
		stats.WaitMean = new(waits.Mean())
	}
	stats.WaitP50, stats.WaitP99 = percentiles(waits)
	r.distributions.distribution(w, "link", stats.Name, waits)
	return stats
}

func (w *windowRecorder) groupStats(r *recorder, i int, all *flowInterval) GroupStats {
	g := r.Groups[i]
	stats := GroupStats{
		Name: g.Name, Performance: all.performance(float64(w.To - w.From)), ActiveFlows: all.active, Completion: w.completions[i].summary(),
		Retransmitted: all.perFlow(all.resent), RetransmittedInAvoidance: all.perFlow(all.resentInAvoidance), Timeouts: all.perFlow(all.timeouts),
	}
	if g.PacketSize > 0 {
		stats.GoodputBits = new(stats.Goodput * float64(8*g.PacketSize))
	}
	delays := w.delays[i].Distribution(&g.delays.Sketch)
	stats.DelayP50, stats.DelayP99 = percentiles(delays)
	r.distributions.distribution(w, "group", g.Name, delays)
	return stats
}

// setShares leaves them nil unless the bits of all groups are known, and there are some.
func setShares(stats []GroupStats, groups []*Group) {
	bits := func(i int) float64 { return float64(*stats[i].GoodputBits * float64(len(groups[i].Flows))) }
	var all float64
	for i, s := range stats {
		if s.GoodputBits == nil {
			return
		}
		all += bits(i)
	}
	for i := 0; i < len(stats) && all > 0; i++ {
		stats[i].Share = new(bits(i) / all)
	}
}
