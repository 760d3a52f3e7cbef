package fluid

import (
	"errors"
	"math"
	"strings"
	"testing"
)

func TestDualityTables(t *testing.T) {
	for _, row := range []struct {
		name                                      string
		baseRTT, target, rate, rtt, window, queue vec
	}{
		{"table_I", vec{15.17, 15.17, 20.17, 30.17, 40.17}, vec{2, 2, 2, 2, 2}, vec{1200, 1200, 1200, 1200, 1200}, vec{16.83667, 16.83667, 21.83667, 31.83667, 41.83667}, vec{20.204, 20.204, 26.204, 38.204, 50.204}, vec{500}},
		{"table_II", vec{15.17, 15.17, 20.17, 30.17, 40.17}, vec{3.034, 3.034, 4.034, 6.034, 8.034}, vec{753.1651, 753.1651, 1001.407, 1497.89, 1994.373}, vec{19.19833, 19.19833, 24.19833, 34.19833, 44.19833}, vec{14.45951, 14.45951, 24.23237, 51.22534, 88.14797}, vec{1208.5}},
		{"table_III", vec{75.17, 80.17, 15.17, 60.17, 20.17, 100.18}, vec{2, 2, 2, 2, 2, 2}, vec{1381.966, 1381.966, 3618.034, 2236.068, 3618.034, 1000}, vec{76.61721, 81.61721, 15.72279, 61.06443, 20.72279, 102.18}, vec{105.8824, 112.7922, 56.88558, 136.5442, 74.97575, 102.18}, vec{165.8359, 268.3282, 165.8359}},
		{"table_IV", vec{75.17, 80.17, 15.17, 60.17, 20.17, 100.18}, vec{15.034, 16.034, 3.034, 12.034, 4.034, 20.036}, vec{1466.844, 1509.022, 2820.824, 1311.802, 2778.646, 1712.332}, vec{85.41921, 90.79543, 16.24557, 69.34364, 21.62179, 111.881}, vec{125.2967, 137.0123, 45.82589, 90.96512, 60.07929, 191.5774}, vec{322.6717, 2752.092, 435.5359}},
		{"table_IV_weights_from_propagation", vec{75.17, 80.17, 15.17, 60.17, 20.17, 100.18}, vec{15, 16, 3, 12, 4, 20}, vec{1466.839, 1509.091, 2818.875, 1309.784, 2776.624, 1714.286}, vec{85.39607, 90.77241, 16.23425, 69.33181, 21.6106, 111.8467}, vec{125.2623, 136.9838, 45.76233, 90.80972, 60.0045, 191.7371}, vec{319.2763, 2748.544, 432.1795}},
	} {
		t.Run(row.name, func(t *testing.T) {
			var n Network
			for range row.queue {
				n.Links = append(n.Links, Link{Capacity: 300 / ms})
			}
			for i, d := range row.baseRTT {
				path := []int{0}
				if len(n.Links) == 3 {
					path = [][]int{{0, 1}, {1, 2}, {0}, {1}, {2}, {0, 1, 2}}[i]
				}
				n.Classes = append(n.Classes, Class{Count: 50, Path: path, BaseRTT: d * ms, Law: Vegas{Target: Target{Packets: row.target[i]}}})
			}
			rest := must(n.Equilibrium())
			for i, at := range rest.Classes {
				near(t, "rate", at.Rate, row.rate[i])
				near(t, "RTT", at.RTT/ms, row.rtt[i])
				near(t, "window", at.Window, row.window[i])
			}
			for l, at := range rest.Links {
				near(t, "queue", at.Queue, row.queue[l])
			}
		})
	}
}

func TestLateStartersInheritTheQueue(t *testing.T) {
	for _, row := range []struct {
		d                     float64
		queue, rates, baseRTT vec
	}{
		{10, vec{20, 60, 127.299, 237.3236, 415.7107}, vec{6000, 2000, 4000, 942.6628, 1491.161, 3566.177, 505.6388, 736.2294, 1353.458, 3404.674, 288.6623, 404.3358, 674.7057, 1298.831, 3333.466}, vec{10.18, 13.51333, 20.18, 31.39649, 49.73393}},
		{10.18, vec{20.36, 61.08, 129.5903, 241.5954, 423.1934}, vec{6000, 2000, 4000, 942.6628, 1491.161, 3566.177, 505.6388, 736.2294, 1353.458, 3404.674, 288.6623, 404.3358, 674.7057, 1298.831, 3333.466}, vec{10.18, 13.57333, 20.36, 31.77839, 50.4459}},
	} {
		stages := make([]Network, 5)
		for k := range stages {
			stages[k].Links = []Link{{Capacity: 6 / ms}}
			for i := range 5 {
				stages[k].Classes = append(stages[k].Classes, Class{Count: min(1, max(0, k+1-i)), Path: []int{0}, BaseRTT: row.d * ms,
					Law: Vegas{Target: Target{PerSecond: 2 / ms, Estimates: true}}})
			}
		}
		networks, states, err := Inherit(stages)
		if err != nil {
			t.Fatal(err)
		}
		for k, s := range states {
			near(t, "queue", s.Links[0].Queue, row.queue[k])
			near(t, "baseRTT", 10.18+networks[4].Classes[k].Law.(Vegas).BaseRTTError/ms, row.baseRTT[k])
			for i := range k + 1 {
				near(t, "rate", s.Classes[i].Rate, row.rates[k*(k+1)/2+i])
			}
		}
	}
}

func TestALongerRouteLooksLikeAQueue(t *testing.T) {
	law := Vegas{Target: Target{Packets: 2, Estimates: true}}
	_, states, err := Inherit([]Network{oneLink(1250, nil, 1, 0.02, law), oneLink(1250, nil, 1, 0.1, law)})
	if err != nil {
		t.Fatal(err)
	}
	near(t, "rate", states[1].Classes[0].Rate, 2/0.08)
}

func TestTwoUsers(t *testing.T) {
	for _, row := range []struct {
		window, baseRTT, backlog vec
		queue, ratio             float64
	}{
		{vec{3.5, 3.5}, vec{12.9, 18.9}, vec{2.194063, 1.8696}, 4.063663, 1.173546},
		{vec{4, 7}, vec{12.9, 36.9}, vec{2.874266, 3.301374}, 6.17564, 0.8706271},
		{vec{4, 7}, vec{12.9, 54.9}, vec{2.690519, 2.279156}, 4.969675, 1.180489},
		{vec{4, 13}, vec{12.9, 126.9}, vec{2.677258, 2.218342}, 4.8956, 1.206873},
		{vec{4, 30}, vec{12.9, 306.9}, vec{2.736976, 2.504463}, 5.241439, 1.09284},
	} {
		n := Network{Links: []Link{{Capacity: 187.5}}}
		for i, w := range row.window {
			n.Classes = append(n.Classes, Class{Count: 1, Path: []int{0}, BaseRTT: row.baseRTT[i] * ms, Law: FixedWindow{w}})
		}
		rest := must(n.Equilibrium())
		near(t, "queue", rest.Links[0].Queue, row.queue)
		near(t, "ratio", rest.Classes[0].Rate/rest.Classes[1].Rate, row.ratio)
		near(t, "first backlog", rest.Classes[0].Backlog, row.backlog[0])
		near(t, "second backlog", rest.Classes[1].Backlog, row.backlog[1])
	}
}

func TestRenoOverVegas(t *testing.T) {
	for _, row := range []vec{
		{4, 0.1666667, 1.5},
		{7, 0.6666667, 3},
		{10, 1.166667, 4.5},
		{15, 2, 7},
		{25, 3.666667, 12},
		{50, 7.833333, 24.5},
	} {
		low, high, err := RenoOverVegas(row[0], 1, 3)
		if err != nil {
			t.Fatal(err)
		}
		near(t, "low", low, row[1])
		near(t, "high", high, row[2])
	}
	if _, _, err := RenoOverVegas(2, 1, 3); err == nil {
		t.Error("a buffer below beta gave an interval")
	}
}

var rem = REM{Gamma: 0.005, Mu: 0.5, Interval: ms}

func TestMarksAndDelayAddUp(t *testing.T) {
	n := twoLinks(Link{Capacity: 6000, Law: rem}, Link{Capacity: 6000}, 1, vec{20, 10, 10}, Vegas{Target: Target{Packets: 20, Reads: Both}})
	rest := must(n.Equilibrium())
	for i, want := range (vec{2000, 4000, 4000}) {
		near(t, "rate", rest.Classes[i].Rate, want)
	}
	near(t, "REM's queue", rest.Links[0].Queue, 0)
	near(t, "REM's price", rest.Links[0].Price, 5*ms)
	near(t, "plain queue", rest.Links[1].Queue, 30)
}

func TestCapsAndBackground(t *testing.T) {
	law := Vegas{Target: Target{Packets: 10}}
	n := Network{Links: []Link{{Capacity: 2000, Background: 700}}, Classes: []Class{
		{Count: 1, Path: []int{0}, BaseRTT: 0.09, Law: law},
		{Count: 1, Path: []int{0}, BaseRTT: 0.09, Law: law, MaxRate: 100},
		{Count: 1, Path: []int{0}, BaseRTT: 0.09, Law: Reno{}, MaxWindow: 20},
	}}
	rest := must(n.Equilibrium())
	for i, want := range (vec{1000, 100, 200}) {
		near(t, "rate", rest.Classes[i].Rate, want)
	}
	near(t, "backlog behind the access link", rest.Classes[1].Backlog, 10)
}

// ns-2.35 holds this queue at 145 packets with wait and at 91 without.
func TestSpacingExplainsTheQueueOfNS2(t *testing.T) {
	for spacing, want := range map[Spacing]float64{Wait: 145, Uniform: 91} {
		n := renoRED(50, 9, 50, 40)
		red := n.Links[0].Law.(RED)
		red.Spacing = spacing
		n.Links[0].Law, n.Classes[0].Law = red, Reno{Decrease: 2.0 / 3}
		within(t, "queue", must(n.Equilibrium()).Links[0].Queue, want, 0.08)
	}
}

func TestLinksInSeries(t *testing.T) {
	for _, second := range (vec{999.999, 1000, 1000.001}) {
		n := oneLink(1000, nil, 5, 0.1, Vegas{Target: Target{Packets: 2}})
		n.Links, n.Classes[0].Path = append(n.Links, Link{Capacity: second}), []int{0, 1}
		rest, slower := must(n.Equilibrium()), 0
		if second < 1000 {
			slower = 1
		}
		near(t, "queue at the slower link", rest.Links[slower].Queue, 10)
		if rest.ambiguous() != (second == 1000) {
			t.Errorf("second link at %v: ambiguous is %v", second, rest.ambiguous())
		}
	}
}

func TestRefusals(t *testing.T) {
	vegas := Vegas{Target: Target{Packets: 20}}
	edit := func(change func(*Link, *Class)) Network {
		n := oneLink(1000, nil, 5, 0.1, vegas)
		change(&n.Links[0], &n.Classes[0])
		return n
	}
	for _, row := range []struct {
		network Network
		kind    error
		words   string
	}{
		{oneLink(1000, nil, 5, 0.1, Reno{}), ErrNoEquilibrium, "stays overloaded"},
		{oneLink(1000, rem, 5, 0.1, vegas), ErrNoEquilibrium, "stays overloaded"},
		{oneLink(1000, FIFO{Limit: 50}, 5, 0.1, vegas), ErrNoEquilibrium, "100 packets"},
		{oneLink(1000, RED{MinTh: 5, MaxTh: 150, MaxP: 0.1, Weight: 0.1}, 5, 0.1, vegas), ErrNotModeled, "ignore loss"},
		{edit(func(l *Link, _ *Class) { l.Background = 1000 }), ErrNoEquilibrium, "background"},
		{edit(func(_ *Link, c *Class) { c.Law, c.MaxRate = Reno{}, 10 }), ErrNoEquilibrium, "access link"},
		{edit(func(l *Link, _ *Class) { l.Name, l.Capacity = "core", math.NaN() }), nil, `link "core": Capacity`},
		{edit(func(_ *Link, c *Class) { c.Path = []int{1} }), nil, "crosses link 1"},
		{edit(func(_ *Link, c *Class) { c.Path = []int{0, 0} }), nil, "twice"},
		{edit(func(_ *Link, c *Class) { c.Forward = vec{2} }), nil, "Forward"},
		{edit(func(l *Link, _ *Class) { l.Law = &FIFO{Limit: 50} }), nil, "by value"},
		{edit(func(_ *Link, c *Class) { c.Law = nil }), nil, "no Law"},
		{edit(func(_ *Link, c *Class) { c.Law = Vegas{} }), nil, "Target is empty"},
	} {
		_, err := row.network.Equilibrium()
		if err == nil || row.kind != nil && !errors.Is(err, row.kind) || !strings.Contains(err.Error(), row.words) {
			t.Errorf("got %v, want %v with %q", err, row.kind, row.words)
		}
	}
}
