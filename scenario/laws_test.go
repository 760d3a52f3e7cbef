package scenario_test

import (
	"bytes"
	"encoding/json"
	"flag"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/vegasim/vegasim/scenario"
	"github.com/vegasim/vegasim/sim"
	"github.com/vegasim/vegasim/topology"
	"github.com/vegasim/vegasim/traces"
)

var randomScenarios = flag.Uint64("scenarios", 300, "number of random scenarios")

func parse(t testing.TB, text string, settings ...string) *scenario.Scenario {
	t.Helper()
	s, err := scenario.Parse("test.yaml", []byte(text), settings...)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return s
}

func run(t testing.TB, s *scenario.Scenario, o scenario.Options) *traces.Summary {
	t.Helper()
	summary, err := s.Run(t.Context(), o)
	if err != nil {
		t.Fatalf("%v\n%s", err, s.YAML())
	}
	return summary
}

// encode fails on a NaN or an infinity, which JSON cannot hold.
func encode(t *testing.T, summary *traces.Summary) string {
	t.Helper()
	data, err := json.Marshal(summary)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// observed returns a run's summary and all its series.
func observed(t *testing.T, s *scenario.Scenario, observer topology.Observer) (summary, series string) {
	t.Helper()
	var links, groups, flows, gauges, transfers bytes.Buffer
	o := scenario.Options{Observer: observer, Series: &traces.Series{Links: &links, Groups: &groups, Flows: &flows, Gauges: &gauges, Transfers: &transfers}}
	summary = encode(t, run(t, s, o))
	return summary, links.String() + groups.String() + flows.String() + gauges.String() + transfers.String()
}

// An observer puts every link on the plain path, with an event for each hop.
func TestFastPathEqualsPlainPath(t *testing.T) {
	t.Parallel()
	for seed := range *randomScenarios {
		d := dice{rand.New(rand.NewPCG(seed, 0)), seed%3 > 0, 1}
		if seed%20 == 0 {
			d.crowd = 24
		}
		text := d.scenario()
		s := parse(t, text)
		fast, fastSeries := observed(t, s, nil)
		plain, plainSeries := observed(t, s, func(topology.Happening, *topology.Link, *sim.Packet) {})
		if fast != plain || fastSeries != plainSeries {
			t.Fatalf("seed %d: the paths differ on\n%s\nfast:  %s\nplain: %s", seed, text, fast, plain)
		}
		if strings.Contains(fastSeries, "NaN") || strings.Contains(fastSeries, "Inf") {
			t.Fatalf("seed %d: the series of\n%s\nhold a value that is not a number", seed, text)
		}
		if again := encode(t, run(t, parse(t, string(s.YAML())), scenario.Options{})); again != fast {
			t.Fatalf("seed %d: the resolved file of\n%s\ngives another summary", seed, text)
		}
	}
}

func TestAddingAFlowLeavesTheOthersDrawsAlone(t *testing.T) {
	const network = `
duration: 20s
links:
  - {name: one, from: a, to: b, rate: 1Mbps, delay: 5ms, loss: 0.01, queue: {type: red, min_th: 2, max_th: 8}}
  - {name: two, from: c, to: d, rate: 1Mbps, delay: 5ms, loss: 0.01}
flows:
`
	const (
		mice  = "  - {name: mice, count: 5, from: a, to: b, tcp: {jitter: 1ms}, traffic: {type: onoff, size: {exponential: 30kB}, idle: {exponential: 1s}}}\n"
		noise = "  - {name: noise, from: c, to: d, traffic: {type: poisson, rate: 500kbps}}\n"
	)
	alone := run(t, parse(t, network+mice), scenario.Options{})
	joined := run(t, parse(t, network+noise+mice), scenario.Options{})
	reseeded := run(t, parse(t, network+mice, "seed=2"), scenario.Options{})
	if *alone.Groups[0].Completion != *joined.Groups[1].Completion || *alone.Groups[0].Completion == *reseeded.Groups[0].Completion {
		t.Errorf("alone %+v, with another flow %+v, with another seed %+v", alone.Groups[0].Completion, joined.Groups[1].Completion, reseeded.Groups[0].Completion)
	}
}

// In steady state a run of many more packets allocates no more objects, apart from
// the odd ring that doubles.
func TestNoAllocationPerPacket(t *testing.T) {
	const network = `
duration: 20s
links: [{name: l, from: a, to: b, rate: 80Mbps, delay: 5ms, queue: {type: droptail, limit: 50}}]
flows:
  - {name: out, count: 10, from: a, to: b, access: 1Gbps, stagger: 3ms}
  - {name: back, count: 2, from: b, to: a, tcp: {type: reno, delayed_ack: 40ms, pacing: true}}
`
	for _, settings := range [][]string{
		{"flows.out.tcp=newreno"},
		{"flows.out.tcp=sack", "links.l.loss=0.01"},
		{"flows.out.tcp=vegas", "links.l.queue={type: drr, limit: 50}"},
		{"flows.out.tcp={type: reno, ecn: true}", "links.l.queue={type: red, limit: 99, min_th: 5, max_th: 50, ecn: true}"},
		{"flows.out.tcp={type: vegas, price: marks}", "links.l.queue={type: rem, limit: 99}"},
		{"flows.out.tcp=newreno", "links.l.queue={type: fq-codel, limit: 50}"},
		{"flows.out.tcp=newreno", "links.l.queue={type: pie, limit: 99, target: 3ms}"},
	} {
		// The count is the whole process's, and the runtime adds to it now and then. An
		// allocation for each packet, or for each hundredth, would show in every second.
		var counts []uint64
		summary := run(t, parse(t, network, append(settings, "sample=1s")...), scenario.Options{Progress: func(done float64) {
			if done >= 0.5 {
				var stats runtime.MemStats
				runtime.ReadMemStats(&stats)
				counts = append(counts, stats.Mallocs)
			}
		}})
		var objects []uint64
		for i := 1; i < len(counts); i++ {
			objects = append(objects, counts[i]-counts[i-1])
		}
		slices.Sort(objects)
		if packets := summary.Links[0].Arrivals; len(objects) < 10 || packets < 100000 || objects[len(objects)/2] > 10 {
			t.Errorf("%s: %d objects allocated in the late seconds of a run of %d packets", settings, objects, packets)
		}
	}
}

func TestMemoryStaysFlatAsMiceComeAndGo(t *testing.T) {
	var heap []uint64
	summary := run(t, parse(t, `
duration: 200s
sample: 1s
links: [{from: a, to: b, rate: 100Mbps, delay: 1ms, queue: {type: droptail, limit: 50}}]
flows: [{count: 20, from: a, to: b, tcp: vegas, traffic: {type: web, size: {exponential: 3kB}, idle: {exponential: 10ms}}}]
`), scenario.Options{Progress: func(done float64) {
		if done == 0.1 || done == 1 {
			var stats runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&stats)
			heap = append(heap, stats.HeapAlloc)
		}
	}})
	if mice := summary.Groups[0].Completion.Count; mice < 200000 || heap[1] > heap[0]+200000 {
		t.Errorf("over %d transfers the heap went from %d to %d bytes", mice, heap[0], heap[1])
	}
}

func TestAQueueThatGrowsWithoutBoundIsNamed(t *testing.T) {
	t.Parallel()
	const flood = `
duration: 1000s
links: [{name: thin, from: a, to: b, rate: 1Mbps, delay: 1ms}]
flows: [{name: flood, from: a, to: b, traffic: {type: cbr, rate: 10Gbps}}]
`
	for setting, link := range map[string]string{"seed=1": "link thin is", "flows.flood.access=500kbps": "link flood.0.src is"} {
		if _, err := parse(t, flood, setting).Run(t.Context(), scenario.Options{}); err == nil || !strings.Contains(err.Error(), link) {
			t.Errorf("%s: got %v", setting, err)
		}
	}
}
