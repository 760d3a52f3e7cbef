//go:build live

package fluid

import (
	"fmt"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// checkSwing holds a run to its reference. Swings under 2 packets are the sign
// law's chatter, which follows rounding, and count as rest.
func checkSwing(t *testing.T, s Summary, mean, swing, hz float64) {
	t.Helper()
	near(t, "mean queue", s.Mean, mean)
	if swing > 2 {
		near(t, "swing", s.Max-s.Min, swing)
	} else if s.Max-s.Min > 2 {
		t.Errorf("swings by %g packets, want rest", s.Max-s.Min)
	}
	if hz > 0 {
		near(t, "frequency", s.Frequency, hz)
	}
}

// Case (c) is case (b) with time stretched tenfold, so one run of each law suffices.
func TestLongRunsOfVegas(t *testing.T) {
	for k, row := range []struct {
		setup, law string
		rateForm   bool
		gain       float64 // eta, or w
		floor      float64 // packets
		offset     float64 // of the queue at the start; -1 is a cold start

		forward, step, seconds, mean, swing, period float64
	}{
		{"a", "sign", true, 0, 0, 0.01, 0.5, 0.025, 180, 2000, 0.2196, 0},
		{"b", "sign", true, 0, 0, 0.01, 0.5, 0.01, 72, 3900.83, 7146.562, 483.475},
		{"c", "sign", true, 0, 0, 0.01, 0.5, 0.1, 720, 3900.638, 7146.856, 4834.621},
		{"a", "arctan", true, 2000, 0, 0.01, 0.5, 0.025, 180, 2000, 0, 0},
		{"b", "arctan", true, 2000, 0, 0.01, 0.5, 0.01, 72, 3899.706, 7144.191, 483.4529},
		{"c", "arctan", true, 2000, 0, 0.01, 0.5, 0.1, 720, 3899.706, 7144.191, 4834.529},
		{"a", "stabilized", true, 1, 1, 0.01, 0.5, 0.025, 180, 2000, 0, 0},
		{"b", "stabilized", true, 1, 1, 0.01, 0.5, 0.01, 72, 2000, 0, 0},
		{"c", "stabilized", true, 1, 1, 0.01, 0.5, 0.1, 720, 2000, 0, 0},
		{"a", "sign", true, 0, 0, 0.1, 0.5, 0.025, 180, 1167853, 118493.7, 0},
		{"a", "arctan", true, 2000, 0, 0.1, 0.5, 0.025, 180, 2360765, 251744, 0},
		{"a", "stabilized", true, 1, 1, 0.1, 0.5, 0.025, 180, 2000, 0, 0},
		{"a", "sign", true, 0, 0, -1, 0.5, 0.025, 180, 8867469, 933846.5, 0},
		{"b", "sign", true, 0, 0, -1, 0.5, 0.01, 72, 3900.55, 7146.765, 483.4529},
		{"a", "stabilized", true, 1, 1, -1, 0.5, 0.025, 180, 2000, 0, 0},
		{"b", "stabilized", true, 1, 1, -1, 0.5, 0.01, 72, 2000, 0, 0},
		{"a", "arctan", true, 10, 0, 0.01, 0.5, 0.025, 180, 4227434, 470629.9, 0},
		{"b", "arctan", true, 10, 0, 0.01, 0.5, 0.01, 72, 3674.049, 6806.955, 477.5064},
		{"a", "arctan", true, 100, 0, 0.01, 0.5, 0.025, 180, 1238903, 126961.4, 0},
		{"b", "arctan", true, 100, 0, 0.01, 0.5, 0.01, 72, 3877.781, 7112.043, 482.8807},
		{"a", "arctan", true, 900, 0, 1e-06, 0.5, 0.025, 180, 5380.809, 35508.69, 0},
		{"a", "arctan", true, 1000, 0, 1e-06, 0.5, 0.025, 180, 2000, 0, 0},
		{"a", "arctan", true, 1000, 0, 0.01, 0.5, 0.025, 180, 2763729, 303945.7, 0},
		{"a", "stabilized", true, 1, 0.01, -1, 0.5, 0.075, 120, 8.746774, 36.4734, 79.92987},
		{"b", "stabilized", true, 1, 0.01, -1, 0.5, 0.03, 48, 2000, 0, 0},
		{"a", "stabilized", true, 1, 1, -1, 0.5, 0.075, 120, 2000, 0, 0},
		{"b", "stabilized", true, 1, 1, -1, 0.5, 0.03, 48, 2000, 0, 0},
		{"a", "stabilized", true, 2, 0.01, -1, 0.5, 0.075, 120, 6.939867, 35.7229, 87.12646},
		{"b", "stabilized", true, 2, 0.01, -1, 0.5, 0.03, 48, 17.49319, 64.8112, 40.29},
		{"a", "stabilized", true, 2, 1, -1, 0.5, 0.075, 120, 2000, 0, 0},
		{"b", "stabilized", true, 2, 1, -1, 0.5, 0.03, 48, 19.64168, 68.1816, 39.18917},
		{"b", "stabilized", true, 5, 0.01, -1, 0.5, 0.03, 48, 8.380061, 59.7811, 56.00682},
		{"a", "stabilized", true, 5, 1, -1, 0.5, 0.075, 120, 2000, 0, 0},
		{"b", "stabilized", true, 5, 1, -1, 0.5, 0.03, 48, 10.86891, 64.6455, 50.41137},
		{"a", "stabilized", true, 5, 100, -1, 0.5, 0.075, 120, 2000, 0, 0},
		{"b", "stabilized", true, 5, 100, -1, 0.5, 0.03, 48, 2000, 0, 0},
		{"a", "stabilized", true, 5, 1, 0.1, 0.5, 0.075, 180, 2000, 0, 0},
		{"a", "sign", true, 0, 0, 0.01, 0.5, 0.25, 180, 1999.979, 1.4687, 0},
		{"b", "sign", true, 0, 0, 0.01, 0.5, 0.1, 72, 3914.11, 7178.787, 484.8857},
		{"a", "sign", true, 0, 0, 0.01, 0, 0.025, 180, 2000, 0.2196, 0},
		{"b", "sign", true, 0, 0, 0.01, 0, 0.01, 72, 3900.83, 7146.562, 483.475},
		{"a", "sign", false, 0, 0, -1, 0.5, 0.05, 120, 2000.03, 0.0019, 0},
		{"b", "sign", false, 0, 0, -1, 0.5, 0.02, 48, 2005.321, 476.1891, 65.28444},
		{"a", "arctan", false, 10, 0, -1, 0.5, 0.05, 120, 2000, 0, 0},
		{"b", "arctan", false, 10, 0, -1, 0.5, 0.02, 48, 2000, 0, 0},
		{"a", "arctan", false, 2000, 0, -1, 0.5, 0.05, 120, 2000, 0, 0},
		{"b", "arctan", false, 2000, 0, -1, 0.5, 0.02, 48, 2005.146, 473.4607, 65.31644},
		{"a", "stabilized", false, 1, 1, -1, 0.5, 0.05, 120, 2000, 0, 0},
		{"b", "stabilized", false, 1, 1, -1, 0.5, 0.02, 48, 2000, 0, 0},
	} {
		t.Run(fmt.Sprint(k, row.setup, row.law), func(t *testing.T) {
			t.Parallel()
			setup := map[string]vec{"a": {100, 10}, "b": {1000, 10}, "c": {100, 100}}[row.setup]
			var law SourceLaw = Vegas{twenty, row.gain, row.rateForm}
			if row.law == "stabilized" {
				law = StabilizedVegas{twenty, 0.5, 0.015, row.gain, row.floor / setup[0] * ms, row.rateForm}
			}
			n := oneLink(setup[0]/ms, nil, 100, setup[1]*ms, law)
			n.Classes[0].Forward = vec{row.forward}
			run := Run{Duration: row.seconds, Step: row.step * ms}
			if row.offset >= 0 {
				run.Start = must(n.Equilibrium())
				run.Start.Links[0].Queue *= 1 + row.offset
			}
			hz := 0.0
			if row.period > 0 {
				hz = 1 / (row.period * ms)
			}
			checkSwing(t, lastTenth(t, n, run), row.mean, row.swing, hz)
		})
	}
}

// This cycle never repeats, and rounding decides its course, so the reference
// is one draw among runs whose gains differ in the twelfth digit.
func TestIrregularCycleOfStabilizedVegas(t *testing.T) {
	var means, periods vec
	for k := range 8 {
		law := StabilizedVegas{twenty, 0.5, 0.015, 5 * (1 + float64(k)*1e-12), 0.01 / 100 * ms, true}
		s := lastTenth(t, oneLink(100/ms, nil, 100, 10*ms, law), Run{Duration: 120, Step: 0.075 * ms})
		near(t, "swing", s.Max-s.Min, 35.3646)
		means, periods = append(means, s.Mean), append(periods, 1/s.Frequency/ms)
	}
	t.Log(means, periods)
	near(t, "mean queue", stat.Mean(means, nil), 6.57173)
	near(t, "period", stat.Mean(periods, nil), 83.81356)
}

// The reference offsets lie on a grid with steps of 0.9%. A run has converged
// if it swings by less than 2 packets at the end of a minute.
func TestBasinOfVegas(t *testing.T) {
	for _, row := range []struct{ eta, offset float64 }{{0, 0.05093675}, {2000, 0.01910953}, {1000, 0.004572527}} {
		for _, factor := range (vec{1, 1.00904}) {
			n := oneLink(100/ms, nil, 100, 10*ms, Vegas{twenty, row.eta, true})
			start := must(n.Equilibrium())
			start.Links[0].Queue *= 1 + factor*row.offset
			s := lastTenth(t, n, Run{Duration: 60, Step: 0.025 * ms, Start: start})
			if (s.Max-s.Min < 2) != (factor == 1) {
				t.Errorf("eta %v, at %v of the largest offset that converges: %+v", row.eta, factor, s)
			}
		}
	}
}

func TestLongRunsOfRED(t *testing.T) {
	for _, row := range []struct {
		flows                                 int
		c, minTh, d, seconds, mean, swing, hz float64
	}{
		{30, 10, 40, 60.73118, 600, 60.12216, 0, 0},
		{30, 10, 40, 64.48774, 600, 59.35641, 139.7532, 0.7105453},
		{50, 12, 40, 65.86247, 600, 73.29423, 0, 0},
		{50, 12, 40, 69.93644, 600, 71.31805, 166.627, 0.7475635},
		{50, 9, 50, 40, 300, 145.8339, 0, 0},
		{50, 9, 50, 200, 300, 40.13251, 244.4157, 0.1931083},
	} {
		n := renoRED(row.flows, row.c, row.minTh, row.d)
		start := must(n.Equilibrium())
		start.Classes[0].Rate *= 1.01
		path := must(n.Integrate(t.Context(), Run{Duration: row.seconds, From: 0.9 * row.seconds, Points: 100000, Step: start.Classes[0].RTT / 1000, Start: start}))
		s := must(Summarize(path.Time, path.Links[0].Queue))
		s.Mean = stat.Mean(path.Links[0].Queue, nil) // the reference's is over the whole tenth, not whole periods
		checkSwing(t, s, row.mean, row.swing, row.hz)
	}
}
