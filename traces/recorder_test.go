package traces_test

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"math"
	"reflect"
	"slices"
	"strconv"
	"testing"

	"github.com/vegasim/vegasim/scenario"
	"github.com/vegasim/vegasim/traces"
)

// mixed has drops, marks, losses on the wire, SACK, several connections of a flow,
// requests and open-loop traffic.
const mixed = `
duration: 6s
links:
  - {name: bottleneck, from: r1, to: r2, rate: 4Mbps, delay: 10ms, queue: {type: red, limit: 15, min_th: 3, max_th: 12, weight: 0.02, ecn: true}}
  - {name: lossy, from: r2, to: r3, rate: 20Mbps, delay: 1ms, loss: 0.01}
flows:
  - {name: 'a,"b', count: 2, from: r1, to: r3, access: 10Mbps, stagger: 0.3s, tcp: {type: sack, ecn: true}}
  - {name: reno, from: r1, to: r2, start: 0.7s, tcp: reno}
  - {name: web, from: r1, to: r3, access: 10Mbps, tcp: vegas, traffic: {type: web, size: 12kB, idle: 1ms}}
  - {name: short, from: r1, to: r3, traffic: {type: onoff, size: 9kB, idle: 50ms}}
  - {name: cbr, from: r2, to: r1, traffic: {type: cbr, rate: 100kbps}}
measure: [{from: 0s}, {from: 1.005s, to: 4s}]
`

func parse(t *testing.T, text string, settings ...string) *scenario.Scenario {
	t.Helper()
	s, err := scenario.Parse("test.yaml", []byte(text), settings...)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func run(t *testing.T, text string, o scenario.Options, settings ...string) *traces.Summary {
	t.Helper()
	summary, err := parse(t, text, settings...).Run(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return summary
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s is %g, want %g", what, got, want)
	}
}

// Four packets arrive together every 100 ms and take 10 ms each, so 3, 2 and 1 of
// them wait for 10 ms each.
func TestFiguresOfAKnownQueue(t *testing.T) {
	w := run(t, `
duration: 10s
sample: 1s
links: [{from: a, to: b, rate: 100pkt/s, delay: 1ms}]
flows: [{count: 4, from: a, to: b, traffic: {type: cbr, rate: 10pkt/s}}]
measure: [{from: 1.05s, to: 9.05s}]`, scenario.Options{}).Windows[0]
	l := w.Links[0]
	near(t, "mean", l.QueueMean, 0.6, 1e-9)
	near(t, "deviation", l.QueueStd, math.Sqrt(1.4-0.36), 1e-9)
	near(t, "utilization", l.Utilization, 0.4, 1e-9)
	near(t, "goodput", w.Groups[0].Goodput, 10, 1e-9)
	near(t, "fairness", *w.Jain, 1, 1e-9)
	if l.QueueMax != 3 || l.Arrivals != 320 || w.Flows[0].Cwnd != nil || w.Flows[0].RTT != nil {
		t.Errorf("got %+v and %+v", l, w.Flows[0])
	}
}

func TestOscillation(t *testing.T) {
	link := func(text string, settings ...string) traces.LinkStats {
		return run(t, text, scenario.Options{}, settings...).Windows[0].Links[0]
	}
	// Bursts of 40 packets, twice a second, are seen through samples that would hide them.
	const bursts = `
duration: 30s
links: [{from: a, to: b, rate: 100pkt/s, delay: 1ms}]
flows: [{name: f, count: 40, from: a, to: b, traffic: {type: cbr, rate: 2pkt/s}}]`
	for _, sample := range []string{"1ms", "10ms", "1s"} {
		if l := link(bursts, "sample="+sample); l.Oscillation == nil {
			t.Errorf("sample %s: no cycle", sample)
		} else {
			near(t, "frequency", *l.Oscillation, 2, 0.01)
		}
	}
	for seed := range 5 {
		if l := link(bursts, "flows.f.traffic={type: poisson, rate: 2.25pkt/s}", "duration=200s", "seed="+strconv.Itoa(seed)); l.Oscillation != nil || l.QueueStd < 2 {
			t.Errorf("M/D/1, seed %d: got %+v", seed, l)
		}
	}
}

func TestObservingChangesNoResult(t *testing.T) {
	want := run(t, mixed, scenario.Options{})
	for name, o := range map[string]scenario.Options{
		"series": {Series: &traces.Series{Links: io.Discard, Groups: io.Discard, Flows: io.Discard}},
		"traces": {Traces: []traces.Trace{{Out: io.Discard}, {Out: io.Discard, Pcap: "bottleneck"}}},
	} {
		if got := run(t, mixed, o); !reflect.DeepEqual(got, want) {
			t.Errorf("%s changed the summary", name)
		}
	}
}

// column returns a series' numbers by the name in its second column.
func column(t *testing.T, series *bytes.Buffer, name string) map[string][]float64 {
	t.Helper()
	rows, err := csv.NewReader(bytes.NewReader(series.Bytes())).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	values := map[string][]float64{}
	for _, row := range rows[1:] {
		v, err := strconv.ParseFloat(row[slices.Index(rows[0], name)], 64)
		if err != nil {
			t.Fatal(err)
		}
		values[row[1]] = append(values[row[1]], v)
	}
	return values
}

func TestSeriesAddUpToTheSummary(t *testing.T) {
	var links, groups, flows bytes.Buffer
	w := run(t, mixed, scenario.Options{Series: &traces.Series{Links: &links, Groups: &groups, Flows: &flows, MaxFlows: 5}}).Windows[0]
	sum := func(values []float64) (total float64) {
		for _, v := range values {
			total += v
		}
		return total
	}
	const rows = 600
	for _, l := range w.Links {
		near(t, l.Name+" queue", sum(column(t, &links, "queue_mean_pkts")[l.Name])/rows, l.QueueMean, 1e-5)
		near(t, l.Name+" peak", slices.Max(column(t, &links, "queue_max_pkts")[l.Name]), float64(l.QueueMax), 0)
		near(t, l.Name+" drops", sum(column(t, &links, "drops_pkts")[l.Name]), float64(l.Drops), 0)
		near(t, l.Name+" marks", sum(column(t, &links, "marks_pkts")[l.Name]), float64(l.Marks), 0)
	}
	byFlow := column(t, &flows, "goodput_pps")
	for _, g := range w.Groups {
		near(t, g.Name+" goodput", sum(column(t, &groups, "goodput_pps")[g.Name])/rows, g.Goodput, 1e-5)
		if len(byFlow[g.Name+".0"]) != rows || len(byFlow) != 5 {
			t.Errorf("the first flow of %s should be one of 5 with %d rows", g.Name, rows)
		}
	}
}

type fullDisk struct{ writes int }

var errFull = errors.New("the disk is full")

func (d *fullDisk) Write([]byte) (int, error) {
	d.writes++
	return 0, errFull
}

func TestAFailedWriteEndsTheRun(t *testing.T) {
	disk := &fullDisk{}
	for name, o := range map[string]scenario.Options{
		"series": {Series: &traces.Series{Links: disk}},
		"trace":  {Traces: []traces.Trace{{Out: disk}}},
		"pcap":   {Traces: []traces.Trace{{Out: disk, Pcap: "bottleneck"}}},
	} {
		done := 0.0
		disk.writes, o.Progress = 0, func(share float64) { done = share }
		if _, err := parse(t, mixed, "duration=60s").Run(t.Context(), o); !errors.Is(err, errFull) || disk.writes != 1 || done > 0.5 {
			t.Errorf("%s: got %v after %d writes and %g of the run", name, err, disk.writes, done)
		}
	}
	short := scenario.Options{Traces: []traces.Trace{{Out: disk, To: 0.01}}}
	if _, err := parse(t, mixed).Run(t.Context(), short); !errors.Is(err, errFull) {
		t.Errorf("a trace that fits its buffer: got %v", err)
	}
}
