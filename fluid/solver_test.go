package fluid

import (
	"math"
	"math/rand/v2"
	"testing"
)

// randomNetwork draws a network in which every class heeds every link that it
// crosses. Capacities come from a short list, so that ties are common.
func randomNetwork(seed uint64, links, classes int) Network {
	r := rand.New(rand.NewPCG(seed, 1))
	spread := func(low, high float64) float64 { return low * math.Pow(high/low, r.Float64()) }
	family := seed % 4
	var n Network
	for range links {
		link := Link{Capacity: vec{1e3, 1e4, 1.0001e4, 1e5, spread(1e3, 1e6)}[r.IntN(5)]}
		link.Background = link.Capacity * vec{0, 0, 0.5}[r.IntN(3)]
		switch family {
		case 1:
			link.Law = []LinkLaw{FIFO{}, REM{Gamma: 1, Mu: 1, Interval: 1, Target: 20}, VirtualQueue{Utilization: 0.9}}[r.IntN(3)]
		case 2:
			link.Law = RED{MinTh: 20, MaxTh: spread(30, 600), MaxP: 0.1, Weight: 0.002, Gentle: r.IntN(2) == 0, Spacing: Spacing(r.IntN(3))}
		case 3:
			link.Law = VirtualQueue{Utilization: 0.9}
		}
		n.Links = append(n.Links, link)
	}
	for range classes {
		c := Class{Count: 1, Path: r.Perm(links)[:1+r.IntN(min(links, 6))], BaseRTT: spread(1e-3, 0.3)}
		if classes < 1000 {
			c.Count = r.IntN(20)
		}
		target := Target{Packets: spread(1, 20), Reads: Both}
		if r.IntN(3) == 0 {
			target = Target{PerSecond: spread(100, 2000), BaseRTTError: c.BaseRTT * (r.Float64() - 0.3), Reads: Both}
		}
		c.Law = []SourceLaw{Vegas{Target: target}, Vegas{Target: target}, Reno{}, Scalable{MaxRate: spread(100, 1e5), Gain: 0.5, Bottlenecks: 6}}[family]
		if r.IntN(4) == 0 {
			c.MaxWindow = spread(2, 200)
		}
		if family < 2 && r.IntN(4) == 0 {
			c.MaxRate = spread(10, 1e4)
		}
		n.Classes = append(n.Classes, c)
	}
	return n
}

// checkOptimality restates the Karush-Kuhn-Tucker conditions from the results alone.
func checkOptimality(t *testing.T, n Network, rest State) {
	load := make(vec, len(n.Links))
	for i, c := range n.Classes {
		if c.Count == 0 {
			continue
		}
		rate, delay, price, passed := rest.Classes[i].Rate, 0.0, 0.0, 1.0
		for _, l := range c.Path {
			load[l] += float64(c.Count) * rate
			delay, price, passed = delay+rest.Links[l].Delay, price+rest.Links[l].Price, passed*(1-rest.Links[l].Loss)
		}
		var want float64
		switch law := c.Law.(type) {
		case Vegas:
			want = (law.Packets + law.PerSecond*(c.BaseRTT+law.BaseRTTError)) / (price + max(0, delay-law.BaseRTTError))
		case Reno:
			want = math.Sqrt(2*passed/(1-passed)) / (c.BaseRTT + delay)
		case Scalable:
			want = law.MaxRate * math.Exp(-law.Gain*price/(6*c.BaseRTT))
		}
		within(t, "rate", rate, c.limit(want, c.BaseRTT+delay), 1e-5)
	}
	for l, link := range n.Links {
		used := (load[l] + link.Background) / link.full()
		if used > 1+1e-6 || rest.Links[l].congested() && used < 1-1e-6 || rest.Links[l].Delay < 0 || rest.Links[l].Price < 0 {
			t.Errorf("link %d is at %.9f of its capacity, in state %+v", l, used, rest.Links[l])
		}
	}
}

func TestOptimalityOnRandomNetworks(t *testing.T) {
	// These cycle or crawl until the solver starts afresh, or end at rounding's limit.
	checkSeeds(t, 45374, 77138, 107354, 242482, 273149, 288494)
	for seed := range uint64(2000) {
		checkSeeds(t, seed)
	}
}

func checkSeeds(t *testing.T, seeds ...uint64) {
	t.Helper()
	for _, seed := range seeds {
		n := randomNetwork(seed, 1+int(seed%11), 1+int(seed%17))
		rest, err := n.Equilibrium()
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if checkOptimality(t, n, rest); t.Failed() {
			t.Fatalf("at seed %d", seed)
		}
	}
}

func BenchmarkEquilibrium(b *testing.B) {
	for seed, name := range []string{"vegas", "mixed", "red", "scalable"} {
		b.Run(name, func(b *testing.B) {
			n := randomNetwork(uint64(seed), 100, 10000)
			for b.Loop() {
				must(n.Equilibrium())
			}
		})
	}
}
