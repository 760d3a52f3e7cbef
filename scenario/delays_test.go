package scenario_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/vegasim/vegasim/scenario"
	"github.com/vegasim/vegasim/sim"
	"github.com/vegasim/vegasim/traces"
)

// poisson is an M/D/1 queue whose service time is 1 ms, at a load of 0.7.
const poisson = `
duration: 1000s
sample: 1s
links: [{name: l, from: a, to: b, rate: 1pkt/ms, delay: 5ms}]
flows: [{name: f, from: a, to: b, traffic: {type: poisson, rate: 0.7pkt/ms}}]
`

// erlang returns the chance that an arrival at an M/D/1 queue waits at most t service times.
func erlang(load, t float64) (chance float64) {
	for k := 0.0; k <= t; k++ {
		chance += math.Pow(load*(k-t), k) / math.Gamma(k+1) * math.Exp(-load*(k-t))
	}
	return (1 - load) * chance
}

func erlangQuantile(load, p float64) (t float64) {
	for erlang(load, t) < p {
		t += 1e-3
	}
	return t
}

func TestWaitsFollowMD1(t *testing.T) {
	t.Parallel()
	const load = 0.7
	var stored strings.Builder
	w := run(t, parse(t, poisson), scenario.Options{Series: &traces.Series{Distributions: &stored}}).Windows[0]
	link, group := w.Links[0], w.Groups[0]
	within(t, "the mean wait", *link.WaitMean, 1e-3*load/(2*(1-load)), 0.02) // Pollaczek and Khinchine
	within(t, "the median wait", *link.WaitP50, 1e-3*erlangQuantile(load, 0.5), 0.02)
	within(t, "99% of waits", *link.WaitP99, 1e-3*erlangQuantile(load, 0.99), 0.03)
	within(t, "the median delay", *group.DelayP50, *link.WaitP50+0.006, 0.004)
	within(t, "99% of delays", *group.DelayP99, *link.WaitP99+0.006, 0.004)

	rows, err := csv.NewReader(strings.NewReader(stored.String())).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	rows = slices.DeleteFunc(rows, func(row []string) bool { return strings.Join(row[:5], " ") != "0 0 1000 link l" })
	if len(rows) < 70 || rows[0][5] != "0" || rows[len(rows)-1][5] != "1" {
		t.Fatalf("the link's rows are %v", rows)
	}
	for _, row := range rows[1 : len(rows)-1] { // from the last that is 0
		p, _ := strconv.ParseFloat(row[5], 64)
		wait, _ := strconv.ParseFloat(row[6], 64)
		if want := erlang(load, 1000*wait); wait > 0 && math.Abs(p-want) > 0.005 || wait == 0 && math.Abs(p-want) > 0.011 {
			t.Errorf("%g of the packets wait at most %g s, want %g", p, wait, want)
		}
	}
}

// blocking returns the loss of an M/D/1 queue with so many places to wait, from the
// chain of the numbers that departures leave behind.
func blocking(load float64, places int) float64 {
	arrive := func(n int) float64 { return math.Exp(-load) * math.Pow(load, float64(n)) / math.Gamma(float64(n+1)) }
	left, sum := []float64{1}, 1.0
	for n := range places {
		next := left[n] - left[0]*arrive(n)
		for k := 1; k <= n; k++ {
			next -= left[k] * arrive(n-k+1)
		}
		left, sum = append(left, next/arrive(0)), sum+next/arrive(0)
	}
	return 1 - 1/(1/sum+load)
}

func TestLossFollowsMD1K(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		load   float64
		places int
	}{{0.5, 0}, {0.9, 3}, {1.5, 10}} {
		link := run(t, parse(t, poisson, "duration=500s", fmt.Sprintf("flows.f.traffic.rate=%gpkt/ms", c.load),
			fmt.Sprintf("links.l.queue={limit: %d}", c.places)), scenario.Options{}).Windows[0].Links[0]
		within(t, fmt.Sprint("the loss at ", c), *link.LossRate, blocking(c.load, c.places), 0.02)
	}
}

// Little's law holds in any order of service, if no packet is dropped after it has waited.
func TestWaitsObeyLittlesLaw(t *testing.T) {
	t.Parallel()
	for _, queue := range []string{"{limit: 20}", "{type: red, limit: 40, min_th: 3, max_th: 12}", "{type: drr, limit: 1000}"} {
		link := run(t, parse(t, `
duration: 100s
links: [{name: l, from: a, to: b, rate: 1pkt/ms, delay: 5ms}]
flows: [{name: four, count: 4, from: a, to: b, access: 1Gbps, tcp: {max_window: 12}}, {from: a, to: b, traffic: {type: poisson, rate: 0.1pkt/ms}}]
measure: [{from: 10s}]`, "links.l.queue="+queue), scenario.Options{}).Windows[0].Links[0]
		within(t, "the queue of "+queue, link.QueueMean, *link.WaitMean*float64(link.Arrivals-link.Drops)/90, 0.001)
	}
}

// Packet k is sent at k/2 s, begins at k s and arrives at k + 1.25 s.
func TestAPacketCountsWhereItsWaitOrDelayEnds(t *testing.T) {
	summary := run(t, parse(t, `
duration: 20s
packet_size: 1000B
links: [{from: a, to: b, rate: 8kbps, delay: 250ms}]
flows: [{from: a, to: b, traffic: {type: cbr, rate: 16kbps}}]
measure: [{from: 4s, to: 9s}, {from: 0s, to: 1s}, {from: 6.25s, to: 7.25s}]`), scenario.Options{})
	w := summary.Windows
	within(t, "the mean wait of packets 4 to 8", *w[0].Links[0].WaitMean, 3, 0)
	within(t, "their longest", *w[0].Links[0].WaitP99, 4, 0)
	within(t, "the median delay of packets 3 to 7", *w[0].Groups[0].DelayP50, 3.75, 0.002)
	within(t, "the delay of packet 5", *w[2].Groups[0].DelayP99, 3.75, 0)
	if g, back := w[1].Groups[0], w[1].Links[1]; g.DelayP50 != nil || g.Share != nil || *g.GoodputBits != 0 || back.WaitMean != nil || back.LossRate != nil {
		t.Errorf("without packets there are figures: %+v, %+v", g, back)
	}
}

// The packets of 1, 2 and 3 s wait until 3.5 s, and then 1 ms for each other.
func TestAPauseIsPartOfTheWait(t *testing.T) {
	w := run(t, parse(t, `
duration: 4s
packet_size: 1000B
links: [{name: l, from: a, to: b, rate: 8Mbps, delay: 10ms}]
flows: [{from: a, to: b, traffic: {type: cbr, rate: 8kbps}}]
events: [{at: 0.5s, link: l, rate: 0}, {at: 3.5s, link: l, rate: 8Mbps}]`), scenario.Options{}).Windows[0]
	within(t, "the mean wait", *w.Links[0].WaitMean, (0+2.5+1.501+0.502)/4, 1e-9)
	within(t, "the longest delay", *w.Groups[0].DelayP99, 2.511, 1e-9)
}

func TestTheDelayOfTCPIsThatOfItsData(t *testing.T) {
	g := run(t, parse(t, `
duration: 10s
packet_size: 1000B
links: [{from: a, to: b, rate: 8Mbps, delay: 20ms}]
flows: [{from: a, to: b, access: {rate: 80Mbps, delay: 1ms}, traffic: {type: web, size: 1000B, idle: 100ms}, tcp: {max_window: 1}}]`),
		scenario.Options{}).Windows[0].Groups[0]
	within(t, "the median", *g.DelayP50, 0.0232, 1e-9) // half of what goes out are SYNs, which are faster
	within(t, "99%", *g.DelayP99, 0.0232, 1e-9)
}

func TestSharesAreOfWholeGroupsInBits(t *testing.T) {
	w := run(t, parse(t, `
duration: 10s
packet_size: 500B
links: [{from: a, to: b, rate: 10Mbps, delay: 1ms}]
flows:
  - {name: three, count: 3, from: a, to: b, traffic: {type: cbr, rate: 1Mbps}}
  - {from: a, to: b, packet_size: 125B, traffic: {type: cbr, rate: 2Mbps}}
measure: [{from: 1s}]`), scenario.Options{}).Windows[0]
	within(t, "goodput per flow", *w.Groups[0].GoodputBits, 1e6, 0.001)
	within(t, "goodput in small packets", *w.Groups[1].GoodputBits, 2e6, 0.001)
	within(t, "the share of three", *w.Groups[0].Share, 0.6, 0.001)
	within(t, "the share of one", *w.Groups[1].Share, 0.4, 0.001)
}

func TestOtherWindowsLeaveAWindowsFiguresAlone(t *testing.T) {
	t.Parallel()
	for seed := range uint64(20) {
		text := dice{rand.New(rand.NewPCG(seed, 1)), true, 1}.scenario()
		const window = "{from: 700ms, to: 1300ms}"
		crowd := "measure=[" + window
		for k := range 30 {
			crowd += fmt.Sprintf(", {from: %dms, to: %dms}", 43*k, 43*k+500)
		}
		figures := func(setting string) (all []*float64) {
			w := run(t, parse(t, text, setting), scenario.Options{}).Windows[0]
			for _, l := range w.Links {
				all = append(all, l.WaitMean, l.WaitP50, l.WaitP99, l.LossRate)
			}
			for _, g := range w.Groups {
				all = append(all, g.DelayP50, g.DelayP99, g.Share)
			}
			return all
		}
		if !reflect.DeepEqual(figures("measure=["+window+"]"), figures(crowd+"]")) {
			t.Fatalf("seed %d: the figures differ on\n%s", seed, text)
		}
	}
}

// An ns-2 trace has every arrival and departure, whatever the queue does in between.
func TestWaitsAreThoseOfTheTrace(t *testing.T) {
	t.Parallel()
	for seed := range uint64(40) {
		s := parse(t, dice{rand.New(rand.NewPCG(seed, 2)), true, 1}.scenario())
		var trace strings.Builder
		w := run(t, s, scenario.Options{Traces: []traces.Trace{{Out: &trace, Links: []string{"l0"}}}}).Windows[0]
		arrived, waits := map[string]float64{}, []float64{}
		for line := range strings.Lines(trace.String()) {
			f := strings.Fields(line)
			at, _ := strconv.ParseFloat(f[1], 64)
			switch id, forward := f[11], f[2] == "0"; {
			case forward && f[0] == "+":
				arrived[id] = at
			case forward && f[0] == "-":
				waits = append(waits, at-arrived[id])
			}
		}
		if len(waits) == 0 {
			continue
		}
		slices.Sort(waits)
		const rounding = float64(sim.Millisecond / 1000) // of the trace
		for percent, got := range map[int]float64{50: *w.Links[0].WaitP50, 99: *w.Links[0].WaitP99} {
			if want := waits[(len(waits)*percent+99)/100-1]; math.Abs(got-want) > 0.002*want+rounding {
				t.Errorf("seed %d: %d%% wait at most %g s, and in the trace %g s", seed, percent, got, want)
			}
		}
	}
}
