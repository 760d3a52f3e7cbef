package fluid

import (
	"context"
	"errors"
	"math"
	"testing"
)

func TestScalableControl(t *testing.T) {
	for _, row := range []struct {
		rtt                       vec
		maxRate, gain, step, rtts float64
		price, rate, final        vec
		settled                   float64 // round trips until every load is within 1%
	}{
		{vec{10}, 1, 0.5, 0.05, 300, vec{34.29597}, vec{0.18}, vec{34.29597}, 8.455},
		{vec{10, 10, 10}, 1, 0.5, 0.05, 300, vec{26.18667, 42.40527}, vec{0.18, 0.27, 0.12}, vec{26.18667, 42.40527}, 15.06},
		{vec{1000}, 1, 0.5, 5, 300, vec{3429.597}, vec{0.18}, vec{3429.597}, 8.455},
		{vec{1000, 1000, 1000}, 1, 0.5, 5, 300, vec{2618.667, 4240.527}, vec{0.18, 0.27, 0.12}, vec{2618.667, 4240.527}, 15.06},
		{vec{1000, 10, 10}, 0.2, 0.5, 0.5, 40, vec{27.43945, 45.34316}, vec{0.1963938, 0.2536062, 0.1036062}, vec{27.43945, 45.34316}, 0.0635},
		{vec{1000}, 1, 0.99, 5, 300, vec{1732.12}, vec{0.18}, vec{1732.12}, 17.555},
		{vec{1000}, 1, 1.5, 5, 300, vec{1143.199}, vec{0.18}, vec{1143.185}, 129.87},
		{vec{1000}, 1, 1.65, 5, 300, vec{1039.272}, vec{0.18}, vec{719.2686}, 0},
	} {
		virtual := VirtualQueue{Utilization: 0.01} // so that no real queue forms
		n := oneLink(900/ms, virtual, 50, row.rtt[0]*ms, Scalable{row.maxRate / ms, row.gain, 1})
		if len(row.rtt) == 3 {
			short := Scalable{1 / ms, row.gain, 1}
			n = twoLinks(n.Links[0], Link{Capacity: 600 / ms, Law: virtual}, 20, row.rtt, Scalable{row.maxRate / ms, row.gain, 2}, short, short)
			n.Classes[0].Forward, n.Classes[1].Forward, n.Classes[2].Forward = vec{0.1, 0.4}, vec{0.25}, vec{0.25}
		}
		rest := must(n.Equilibrium())
		for i, at := range rest.Classes {
			near(t, "rate", at.Rate*ms, row.rate[i])
		}
		path := must(n.Integrate(t.Context(), Run{Duration: row.rtts * row.rtt[0] * ms, Step: row.step * ms, Points: 100000}))
		settled := 0.0
		for l, link := range n.Links {
			near(t, "price", rest.Links[l].Price/ms, row.price[l])
			near(t, "final price", path.Final.Links[l].Price/ms, row.final[l])
			for k, load := range path.Links[l].Load {
				if math.Abs(load/link.full()-1) > 0.01 {
					settled = max(settled, path.Time[k]/ms+row.step)
				}
			}
		}
		if row.settled > 0 {
			near(t, "settling time", settled/row.rtt[0], row.settled)
		}
		if verdict := must(n.Stability()).Verdict; (verdict == Stable) != (row.gain < math.Pi/2) {
			t.Errorf("at a gain of %v: %v", row.gain, verdict)
		}
	}
}

// Euler's method is of first order. The error is the largest over the whole
// run, since that at any one time passes through 0.
func TestErrorShrinksWithTheStep(t *testing.T) {
	for name, n := range map[string]Network{
		"Reno":       renoRED(50, 9, 50, 100),
		"Vegas":      oneLink(1e4, nil, 10, 0.1, Vegas{twenty, 10, false}),
		"stabilized": oneLink(1e4, nil, 10, 0.1, StabilizedVegas{Target: twenty, A: 0.5, Mu: 0.015, RateForm: true}),
		"REM":        oneLink(1e4, REM{Gamma: 0.005, Mu: 0.005, Interval: ms, Target: 50}, 10, 0.1, ProportionalVegas{Target{Packets: 20, Reads: Both}, 0.1}),
		"scalable":   oneLink(1e4, VirtualQueue{Utilization: 0.9}, 50, 0.1, Scalable{1000, 0.5, 1}),
	} {
		start := must(n.Equilibrium())
		start.Classes[0].Rate *= 1.02
		start.Links[0].Price *= 0.98
		load := func(split int) vec {
			return must(n.Integrate(t.Context(), Run{Duration: 4, Step: 2 * ms / float64(split), Start: start, Points: 1e6})).Links[0].Load
		}
		const finest = 64
		exact, before := load(finest), 0.0
		for split := 1; split <= 8; split *= 2 {
			worst := 0.0
			for k, v := range load(split) {
				worst = max(worst, math.Abs(v-exact[k*finest/split]))
			}
			worst /= 1 - float64(split)/finest // the finest run's own share of the error
			if split > 1 {
				within(t, name+": ratio of errors", before/worst, 2, 0.1)
			}
			before = worst
		}
	}
}

func TestSummaryOfAMostlyEmptyQueue(t *testing.T) {
	var time, queue vec
	for k := range 1000 {
		time, queue = append(time, float64(k)*ms), append(queue, float64(100*max(0, k%50-48)))
	}
	s := must(Summarize(time, queue))
	near(t, "frequency", s.Frequency, 20)
	near(t, "mean", s.Mean, 2)
	if _, err := Summarize(vec{0, 1}, vec{1, math.NaN()}); err == nil {
		t.Error("a NaN was summarized")
	}
}

func TestWindowFormCycles(t *testing.T) {
	s := lastTenth(t, oneLink(1e6, nil, 100, 10*ms, Vegas{Target: twenty}), Run{Duration: 10, Step: 0.02 * ms})
	near(t, "mean", s.Mean, 2005.32)
	near(t, "swing", s.Max-s.Min, 476.1891)
	near(t, "period", 1/s.Frequency/ms, 65.284)
}

func TestRunsEndAtTheEquilibrium(t *testing.T) {
	n := twoLinks(Link{Capacity: 6000, Background: 500, Law: REM{Gamma: 0.005, Mu: 0.005, Interval: ms, Target: 5}}, Link{Capacity: 6000},
		2, vec{20, 10, 10}, ProportionalVegas{Target{Packets: 20, Reads: Both}, 0.1})
	n.Classes[0].MaxWindow, n.Classes[1].Forward = 15, vec{0.13}
	// REM drains its queue with a time constant of about 7 s.
	rest, path := must(n.Equilibrium()), must(n.Integrate(t.Context(), Run{Duration: 70, Points: 100}))
	for i, at := range path.Final.Classes {
		near(t, "rate", at.Rate, rest.Classes[i].Rate)
	}
	near(t, "REM's queue", path.Final.Links[0].Queue, 5)
	if len(path.Time) > 100 || len(path.Time) < 99 {
		t.Errorf("kept %d points of 100", len(path.Time))
	}
}

func TestRunsStopOrAreRefused(t *testing.T) {
	n := renoRED(50, 9, 50, 40)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := n.Integrate(ctx, Run{Duration: 1e6}); !errors.Is(err, context.Canceled) {
		t.Errorf("a canceled run gave %v", err)
	}
	for _, run := range []Run{
		{}, {Duration: math.Inf(1)}, {Duration: 1, Step: 1}, {Duration: 1, Step: 1e-10}, {Duration: 1, From: 2},
		{Duration: 1e6, Points: 1e9}, {Duration: 1, Start: State{Links: make([]LinkState, 3)}},
	} {
		if _, err := n.Integrate(t.Context(), run); err == nil {
			t.Errorf("%+v was accepted", run)
		}
	}
}
