package fluid

import (
	"cmp"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func threeGroups(mu1, mu2 float64, gains ...float64) Network {
	var laws []SourceLaw
	for _, gain := range gains {
		laws = append(laws, ProportionalVegas{Target{Packets: 3}, gain})
	}
	return twoLinks(Link{Capacity: mu1 / ms}, Link{Capacity: mu2 / ms}, 10, vec{4, 2, 2}, laws...)
}

func TestTwoBottlenecks(t *testing.T) {
	for _, row := range []struct {
		mu2                 float64
		rate, window, queue vec
	}{
		{5, vec{0.2324081, 1.767592, 0.2675919}, vec{3.929632, 6.535184, 3.535184}, vec{33.94449, 56.05551}},
		{10, vec{0.4226497, 1.57735, 0.5773503}, vec{4.690599, 6.154701, 4.154701}, vec{38.03848, 51.96152}},
		{20, vec{0.6666667, 1.333333, 1.333333}, vec{5.666667, 5.666667, 5.666667}, vec{45, 45}},
		{40, vec{0.8452995, 1.154701, 3.154701}, vec{6.381198, 5.309401, 9.309401}, vec{51.96152, 38.03848}},
		{100, vec{0.9449495, 1.05505, 9.05505}, vec{6.779798, 5.110101, 21.1101}, vec{56.86932, 33.13068}},
	} {
		rest := must(threeGroups(20, row.mu2, 1).Equilibrium())
		for i, at := range rest.Classes {
			near(t, "rate", at.Rate*ms, row.rate[i])
			near(t, "window", at.Window, row.window[i])
		}
		for l, at := range rest.Links {
			near(t, "queue", at.Queue, row.queue[l])
		}
	}
}

func TestTransitionMatrix(t *testing.T) {
	got := must(must(threeGroups(20, 20, 1).Discrete(ms)).Transition())
	for i, row := range []vec{
		{0.4705882, 0, 0, -0.01568627, -0.01568627},
		{-0.06513332, 0.08829183, 0.002894814, -0.03508756, 0.001978123},
		{-0.06513332, 0.002894814, 0.08829183, 0.001978123, -0.03508756},
		{3.29019, 4.752959, -0.3708271, 0.290495, -0.07879973},
		{3.29019, -0.3708271, 4.752959, -0.07879973, 0.290495},
	} {
		for j, want := range row {
			near(t, "entry", got[i][j], want)
		}
	}
}

func TestEigenvalues(t *testing.T) {
	for _, row := range []struct {
		mu            float64
		gains, re, im vec
	}{
		{1e-05, vec{0.5, 0.3, 1.8}, vec{0.4900002, 0.5000002, 0.6399987, 0.9999991, 0.9999994}, vec{0, 0, 0, 0, 0}},
		{20, vec{1, 1, 1}, vec{0.2033338, 0.2033338, 0.2273459, 0.2273459, 0.3668026}, vec{-0.4686541, 0.4686541, -0.4120281, 0.4120281, 0}},
		{20, vec{4.4, 4.4, 4.4}, vec{-0.7700934, -0.5152379, 0.1264536, 0.9188706, 0.9489379}, vec{0, 0, 0, 0, 0}},
		{20, vec{4.5, 4.5, 4.5}, vec{-0.8853546, -0.448714, 0.1291368, 1.032177, 1.062607}, vec{0, 0, 0, 0, 0}},
		{2000, vec{0.5, 0.5, 0.5}, vec{0.2823558, 0.2823558, 0.3231983, 0.3231983, 0.9932098}, vec{-0.5686301, 0.5686301, -0.6424201, 0.6424201, 0}},
	} {
		values := must(must(threeGroups(row.mu, row.mu, row.gains...).Discrete(ms)).Eigenvalues())
		slices.SortFunc(values, func(a, b complex128) int { return cmp.Or(cmp.Compare(real(a), real(b)), cmp.Compare(imag(a), imag(b))) })
		for k, v := range values {
			near(t, "real part", real(v), row.re[k])
			near(t, "imaginary part", imag(v), row.im[k])
		}
	}
}

func TestGainLimits(t *testing.T) {
	for _, row := range []struct{ mu, common, long, short float64 }{
		{0.002, 2.000178, 2.000178, 2.000178},
		{0.2, 2.017831, 2.017831, 2.017831},
		{2, 2.18313, 2.183157, 2.18313},
		{20, 4.445555, 4.419985, 4.445554},
		{200, 1.247638, 3.453719, 1.247638},
		{2000, 1.020622, 3.039994, 1.020622},
		{200000, 1.000203, 2.999603, 1.000202},
	} {
		d := must(threeGroups(row.mu, row.mu, 0.001).Discrete(ms))
		near(t, "common limit", must(d.GainLimit()), row.common)
		near(t, "two-hop limit", must(d.GainLimit(0)), row.long)
		near(t, "one-hop limit", must(d.GainLimit(1, 2)), row.short)
	}
}

func TestSlottedRuns(t *testing.T) {
	for _, row := range []struct{ mu, gain, mean, swing float64 }{
		{20, 4.4, 45, 0},
		{20, 4.5, 53.24716, 31.4954},
		{2000, 0.98, 45, 0},
		{2000, 1.06, 45.16835, 92.31059},
	} {
		n := threeGroups(row.mu, row.mu, row.gain)
		start := must(n.Equilibrium())
		for i, extra := range (vec{0.01, 0.02}) {
			start.Classes[i].Rate += extra / start.Classes[i].RTT
		}
		path := must(must(n.Discrete(ms)).Iterate(t.Context(), Run{Duration: 12, From: 10.8, Start: start}))
		// The reference looks every fourth slot, when all rounds end together.
		var queue vec
		for k := 4; k < len(path.Time); k += 4 {
			queue = append(queue, path.Links[0].Queue[k])
		}
		near(t, "mean queue", stat.Mean(queue, nil), row.mean)
		near(t, "swing", slices.Max(queue)-slices.Min(queue), row.swing)
	}
}

func TestSlotMustDivideTheRoundTrips(t *testing.T) {
	if _, err := threeGroups(20, 20, 1).Discrete(3 * ms); err == nil {
		t.Error("a slot of 3 ms passed for round trips of 4 and 2 ms")
	}
}
