package tables

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/vegasim/vegasim/internal/batch/store"
	"github.com/vegasim/vegasim/internal/batch/sweep"
	"github.com/vegasim/vegasim/internal/input/spec"
	"github.com/vegasim/vegasim/internal/model/predict"
	"github.com/vegasim/vegasim/internal/output/table"
	"github.com/vegasim/vegasim/internal/simulation"
)

const small = `duration: 1s
links: [{name: l, from: a, to: b, rate: 1Mbps, delay: 5ms, loss: 0.05}]
flows: [{name: f, from: a, to: b}]
`

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func plan(t *testing.T, r sweep.Request) *sweep.Plan {
	t.Helper()
	r.File, r.Source = "small.yaml", []byte(small)
	p, err := sweep.Expand(t.Context(), r)
	must(t, err)
	return p
}

// A record is a line of a CSV file, by column.
type record map[string]string

func (r record) number(t *testing.T, column string) float64 {
	t.Helper()
	v, err := strconv.ParseFloat(r[column], 64)
	must(t, err)
	return v
}

func records(t *testing.T, data *bytes.Buffer) (all []record) {
	t.Helper()
	lines, err := csv.NewReader(data).ReadAll() // which insists on lines of one length
	must(t, err)
	for _, line := range lines[1:] {
		r := record{}
		for i, field := range line {
			r[lines[0][i]] = field
		}
		all = append(all, r)
	}
	return all
}

// where returns the records with the given columns and values.
func where(all []record, pairs ...string) []record {
	for pair := range slices.Chunk(pairs, 2) {
		all = slices.DeleteFunc(slices.Clone(all), func(r record) bool { return r[pair[0]] != pair[1] })
	}
	return all
}

// tabulate does all runs but the last few, and reads the tables.
func tabulate(t *testing.T, order store.Order, leave int) (o *Overview, runs, summary []record) {
	t.Helper()
	f, err := store.Create(t.TempDir(), order, "one")
	must(t, err)
	c, err := f.Survey(t.Context(), 0, 1)
	must(t, err)
	_, err = f.Complete(t.Context(), c.Pending[:len(c.Pending)-leave], store.Work{})
	must(t, err)
	var runsFile, summaryFile bytes.Buffer
	o, err = scan(t.Context(), f, &runsFile, &summaryFile)
	must(t, err)
	return o, records(t, &runsFile), records(t, &summaryFile)
}

func TestTablesHoldWhatSingleRunsGive(t *testing.T) {
	_, runs, summary := tabulate(t, store.Order{Plan: plan(t, sweep.Request{Vary: []string{"links.l.delay=1ms,20ms"}, Seeds: 3})}, 0)
	for _, delay := range []string{"1ms", "20ms"} {
		sum := 0.0
		for _, seed := range []string{"1", "2", "3"} {
			s, err := spec.Parse("small.yaml", []byte(small), "links.l.delay="+delay, "seed="+seed)
			must(t, err)
			alone, err := simulation.Run(t.Context(), s, simulation.Options{})
			must(t, err)
			w, rows := alone.Windows[0], where(runs, "links.l.delay", delay, "seed", seed)
			if len(rows) != 3 || rows[0].number(t, "goodput_pps") != w.Groups[0].Goodput || rows[1].number(t, "queue_mean") != w.Links[0].QueueMean {
				t.Errorf("%s, seed %s: %v, want %+v", delay, seed, rows, w)
			}
			sum += w.Groups[0].Goodput
		}
		if r := where(summary, "links.l.delay", delay, "metric", "goodput_pps")[0]; r["n"] != "3" || math.Abs(r.number(t, "mean")-sum/3) > 1e-9 {
			t.Errorf("%v, want a mean of %v", r, sum/3)
		}
	}
}

func TestAnIncompletePointHasNoMeanAnywhere(t *testing.T) {
	o, runs, summary := tabulate(t, store.Order{Plan: plan(t, sweep.Request{Vary: []string{"links.l.delay=1ms,20ms"}, Seeds: 3}), Model: true}, 1)
	if rows := where(summary, "links.l.delay", "20ms"); len(rows) != 1 || rows[0]["status"] != "incomplete" || rows[0]["runs_done"] != "2" || rows[0]["mean"] != "" {
		t.Errorf("the summary has %v", rows)
	}
	if rows := where(runs, "status", "missing"); len(rows) != 1 || rows[0]["seed"] != "3" {
		t.Errorf("the missing runs are %v", rows)
	}
	var screen, html strings.Builder
	must(t, o.Print(&screen))
	must(t, o.Page().Write(&html))
	if text := strings.TrimSpace(screen.String()); !strings.Contains(text, "INCOMPLETE: 5 of 6") || !strings.HasSuffix(text, "incomplete: 2 of 3") {
		t.Errorf("the terminal shows\n%s", text)
	}
	if !strings.Contains(html.String(), "This sweep is incomplete") || !strings.Contains(html.String(), "(incomplete sweep)") {
		t.Error("the report or its figures are not marked")
	}
	g := newGrid(newLayout(o.folder.Plan))
	if y := g.across.pick(g.rows[0], o.columns[0].cells, false).Y; math.IsNaN(y[0]) || !math.IsNaN(y[1]) {
		t.Errorf("the figure has %v", y)
	}
}

func TestReplicatesWithoutATransferCountAsZero(t *testing.T) {
	p := plan(t, sweep.Request{Settings: []string{"flows.f.traffic={type: transfer, packets: 20}", "links.l.loss=0.25"}, Seeds: 30})
	_, _, summary := tabulate(t, store.Order{Plan: p}, 0)
	ended := where(summary, "metric", "completion_mean_s")[0].number(t, "n")
	if r := where(summary, "metric", "transfers")[0]; ended == 30 || r["n"] != "30" || math.Abs(r.number(t, "mean")-ended/30) > 1e-12 {
		t.Errorf("%v of 30 transfers ended, and the summary has %v", ended, r)
	}
}

func TestTheModelStandsBesideItsOwnFigure(t *testing.T) {
	p := plan(t, sweep.Request{Settings: []string{"flows.f.tcp=vegas", "links.l.loss=0", "duration=20s", "measure=[{from: 10s}]"}, Vary: []string{"flows.f.count=1,2"}})
	_, _, summary := tabulate(t, store.Order{Plan: p, Model: true}, 0)
	for i := range p.Runs() {
		s, err := p.Run(i).Scenario()
		must(t, err)
		w, rows := predict.Predict(s).Windows[0], where(summary, "flows.f.count", strconv.Itoa(i+1))
		for metric, want := range map[string]*float64{"goodput_pps": w.Groups[0].Goodput, "rtt_mean_s": w.Groups[0].RTT, "queue_mean": w.Links[0].QueueMean} {
			if got := where(rows, "metric", metric)[0].number(t, "model"); got != *want {
				t.Errorf("%d flows: the model's %s is %v, want %v", i+1, metric, got, *want)
			}
		}
	}
}

func TestNamesStayText(t *testing.T) {
	names := []string{`=1+1`, `"a", 'b' $c`, `<img src=x>`, `../../up`}
	p := plan(t, sweep.Request{Settings: []string{"name=<img src=y>"}, Vary: []string{fmt.Sprintf("flows.f.name=%q,%q,%q,%q", names[0], names[1], names[2], names[3])}})
	o, runs, summary := tabulate(t, store.Order{Plan: p}, 0)
	for _, name := range names {
		for _, records := range [][]record{runs, summary} {
			if len(where(records, "flows.f.name", table.Guard(name), "name", table.Guard(name))) == 0 {
				t.Errorf("no row is named %s", name)
			}
		}
	}
	var html strings.Builder
	if must(t, o.Page().Write(&html)); strings.Contains(html.String(), "<img") {
		t.Error("a name has become markup")
	}
}

func TestFiguresSuitTheAxes(t *testing.T) {
	for want, vary := range map[string][]string{
		"lines over Link delay [1 2 3] [[1 2 0]]":                     {"links.l.delay=0.003s,1ms,2ms"},
		"lines over log Link delay [1 10 100] [[0 1 2]]":              {"links.l.delay=1ms..100ms:x10"},
		"lines over TCP [0 1] [[0 1]]":                                {"flows.f.tcp=reno,vegas"},
		"lines over Number of flows [1 2] [[0 1] [2 3] [4 5]]":        {"flows.f.tcp=reno,vegas,sack", "flows.f.count=1,2"},
		"map and lines over Number of flows [1 2] [[0 2] [1 3]]":      {"flows.f.count=1,2", "links.l.delay=1ms,2ms"},
		"lines over Link rate, link delay [0 1] [[0 1]]":              {"links.l.rate,links.l.delay=[1Mbps,1ms],[2Mbps,2ms]"},
		"lines over Random loss, loss on the way back [0 10] [[0 1]]": {"links.l.loss,links.l.reverse_loss=0,0.1"},
	} {
		g := newGrid(newLayout(plan(t, sweep.Request{Vary: vary})))
		var points [][]int
		for _, row := range g.rows {
			points = append(points, nil)
			for _, step := range g.across.steps {
				points[len(points)-1] = append(points[len(points)-1], row[step])
			}
		}
		word := func(is bool, text string) string { return map[bool]string{true: text}[is] }
		got := fmt.Sprintf("%s%s over %s%s %v %v", word(g.heat, "map and "), word(g.lines, "lines"), word(g.across.Log, "log "), g.across.Label, g.across.positions, points)
		if got != want {
			t.Errorf("%q gives %s, want %s", vary, got, want)
		}
	}
}

func TestAMapWithoutLinesStillShowsTheModel(t *testing.T) {
	p := plan(t, sweep.Request{Vary: []string{"flows.f.count=1..9", "links.l.queue.limit=1..9"}})
	g, c := newGrid(newLayout(p)), &column{columnKey: columnKey{metric: "queue_mean"}, cells: newCells(p.Points())}
	for i := range p.Points() {
		c.cells.set(i, cell{statistic{estimate: estimate{value: float64(i)}}, estimate{value: float64(-i)}})
	}
	if all := g.figures(c); len(all) != 2 || all[0].Heat.Values[1][2] != 19 || all[1].Heat.Values[1][2] != -19 {
		t.Errorf("the figures are %+v", all)
	}
}

func TestCellsTakeRoomOnlyForNumbersThatDiffer(t *testing.T) {
	c := newCells(5)
	for _, point := range []int{0, 1, 2} {
		c.set(point, cell{statistic{estimate{float64(point), 7, 9}, 0, 3}, unknown})
	}
	for i, n := range c.numbers {
		if (n.all != nil) != (i == 1) {
			t.Errorf("number %d is held as %+v", i, n)
		}
	}
	c.set(4, cell{statistic{estimate{4, 7, 10}, 0, 2}, estimate{1, 2, 3}})
	want := "[{{{0 7 9} NaN 3} {NaN NaN NaN}} {{{2 7 9} NaN 3} {NaN NaN NaN}} {{{NaN NaN NaN} NaN 0} {NaN NaN NaN}} {{{4 7 10} NaN 2} {1 2 3}}]"
	if got := fmt.Sprint([]cell{c.at(0), c.at(2), c.at(3), c.at(4)}); got != want {
		t.Errorf("got %s", got)
	}
}
