// Package simulation builds the network of a description, and runs it.
package simulation

import (
	"context"
	"errors"
	"fmt"

	"github.com/vegasim/vegasim/internal/input/spec"
	"github.com/vegasim/vegasim/sim"
	"github.com/vegasim/vegasim/topology"
	"github.com/vegasim/vegasim/traces"
)

// Options say what to observe besides the summary; scenario.Options explains each.
type Options struct {
	Progress func(done float64)
	Series   *traces.Series
	Traces   []traces.Trace
	Observer topology.Observer
	Queue    func(now sim.Time, link, least, most int)
}

// Run simulates the scenario. If ctx ends first, the error is that of ctx.
func Run(ctx context.Context, d *spec.Scenario, o Options) (*traces.Summary, error) {
	for _, t := range o.Traces {
		if err := CheckTrace(d, t); err != nil {
			return nil, err
		}
	}
	var tracer traces.Tracer
	e, err := build(d, o.observer(&tracer))
	if err != nil {
		return nil, err
	}
	if len(o.Traces) > 0 {
		tracer.Start(e.sim, d.PacketSize, tracedFlows(d), o.Traces...)
	}
	plan := traces.Plan{Duration: d.Duration, Sample: d.Sample, Links: e.network.Links(), Groups: e.groups, Series: o.Series, Queue: o.Queue}
	for _, w := range d.Windows {
		plan.Windows = append(plan.Windows, traces.Window(w))
	}
	if o.Progress != nil {
		plan.Progress = func(now sim.Time) { o.Progress(float64(now / d.Duration)) }
	}
	queues, transfers := e.watchQueues(), e.watchTransfers()
	summary, err := traces.Record(ctx, e.sim, plan)
	if errors.Is(err, sim.ErrTooManyPackets) {
		link, packets := e.network.Fullest()
		packets = min(packets, 1e7) // it takes the link to have been busy throughout
		return nil, fmt.Errorf("%w at %.6g s, about %.0f of them at link %s: lower its limit, rate or delay, or set max_window",
			err, e.sim.Now(), packets, link)
	}
	if err == nil {
		err = tracer.Flush()
	}
	if err != nil {
		return nil, err
	}
	summary.Scenario, summary.Seed = d.Name, d.Seed
	noteDraws(d, summary.Flows)
	summary.Warnings = append(append([]string{}, d.Warnings...), e.observedWarnings(summary, queues(), transfers())...)
	return summary, nil
}

// noteDraws adds to the flows' totals the round trips and starts that were drawn for them.
func noteDraws(d *spec.Scenario, flows []traces.FlowTotal) {
	for _, g := range d.Groups {
		for i := range g.Count {
			if g.RTTs.Drawn() {
				flows[i].DrawnRTT = new(float64(g.RTTs.Draws[i]))
			}
			if g.Starts.Drawn() {
				flows[i].DrawnStart = new(float64(g.StartOf(i)))
			}
		}
		flows = flows[g.Count:]
	}
}
