package fluid

import (
	"math"
	"testing"
)

// The tables hold independently computed values in the papers' units:
// milliseconds, and packets a millisecond.
const ms = 1e-3

type vec = []float64

func within(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)+1e-9) {
		t.Errorf("%s = %.7g, want %.7g", what, got, want)
	}
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	within(t, what, got, want, 0.005)
}

// must panics, which fails the test with the caller's place in the trace.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func oneLink(capacity float64, link LinkLaw, flows int, baseRTT float64, law SourceLaw) Network {
	return Network{
		Links:   []Link{{Capacity: capacity, Law: link}},
		Classes: []Class{{Count: flows, Path: []int{0}, BaseRTT: baseRTT, Law: law}},
	}
}

// twoLinks has one class over both links and one on each.
func twoLinks(first, second Link, flows int, baseRTT vec, laws ...SourceLaw) Network {
	n := Network{Links: []Link{first, second}}
	for i, path := range [][]int{{0, 1}, {0}, {1}} {
		n.Classes = append(n.Classes, Class{Count: flows, Path: path, BaseRTT: baseRTT[i] * ms, Law: laws[i%len(laws)]})
	}
	return n
}

func renoRED(flows int, c, minTh, d float64) Network {
	return oneLink(c/ms, RED{MinTh: minTh, MaxTh: minTh + 500, MaxP: 0.1, Weight: 1e-4, Gentle: true}, flows, d*ms, Reno{})
}

// lastTenth integrates and summarizes the first queue over the run's last tenth.
func lastTenth(t *testing.T, n Network, run Run) Summary {
	run.From, run.Points = 0.9*run.Duration, 100000
	path := must(n.Integrate(t.Context(), run))
	return must(Summarize(path.Time, path.Links[0].Queue))
}
