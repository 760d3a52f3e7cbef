package tables

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vegasim/vegasim/internal/batch/store"
	"github.com/vegasim/vegasim/internal/batch/sweep"
)

// Bounds on what is held in memory for the terminal and the report. The CSV files have everything.
const (
	maxDrawnPoints = 10_000
	maxCells       = 1_000_000
	maxWindows     = 4 // the last ones
	maxSubjects    = 4 // of each kind in a window
	maxListed      = 5 // failures, and warnings of one kind
	maxPageRows    = 200
)

// An Overview is what a person is shown of a sweep.
type Overview struct {
	// Count has the number of runs in each state, and Failures the first few that failed.
	Count    map[store.State]int
	Failures []string
	// Warnings are those that only runs, predictions and corrections give rise to.
	Warnings []string

	folder    *store.Folder
	builds    []string // the folder's, then any earlier ones whose runs it uses
	done      []int    // runs, by point
	kept      int      // the first points, which have cells
	columns   []*column
	byKey     map[columnKey]*column
	plotted   map[string]*plotted // by expression; nil if the points are too many to draw
	stability *stability

	strains    map[subject]strain // of links
	unkept     []subject          // those for which maxCells left no room
	isUnkept   map[subject]bool
	lastWindow int
	warnings   warningList
}

// A display says how a metric is shown.
type display struct {
	label, unit string
	scale       float64
	headline    bool // whether the tables of points have it
}

var displays = map[string]display{
	"goodput_pps":       {"goodput per flow", "pkt/s", 1, true},
	"goodput_bps":       {"goodput per flow", "Mb/s", 1e-6, false},
	"rtt_mean_s":        {"RTT", "ms", 1000, false},
	"delay_p99_s":       {"99% of delays", "ms", 1000, false},
	"retransmitted":     {"resent per flow", "pkts", 1, false},
	"completion_mean_s": {"transfer time", "s", 1, true},
	"unfinished":        {"unfinished", "transfers", 1, true},
	"queue_mean":        {"queue", "pkts", 1, true},
	"queue_std":         {"queue deviation", "pkts", 1, false},
	"utilization":       {"utilization", "%", 100, true},
	"drops":             {"drops", "pkts", 1, true},
	"loss_rate":         {"loss", "%", 100, false},
	"wait_p99_s":        {"99% of waits", "ms", 1000, false},
	"jain":              {"Jain's index", "", 1, false},

	"completion_slowdown_mean": {"slowdown", "", 1, true},
	"completion_slowdown_p99":  {"99% slowdown", "", 1, false},
}

type columnKey struct {
	subject
	metric string
}

// A column is one figure at every point.
type column struct {
	columnKey
	display
	span    string // of its window, or empty if that differs between points
	notable bool   // at any point
	cells   *cells
}

func newOverview(f *store.Folder) *Overview {
	o := &Overview{
		Count: map[store.State]int{}, folder: f, done: make([]int, f.Points()), kept: f.Points(),
		byKey: map[columnKey]*column{}, builds: []string{f.Build}, Warnings: f.Corrected(),
		strains: map[subject]strain{}, isUnkept: map[subject]bool{},
	}
	if o.kept > maxDrawnPoints {
		o.kept = maxPageRows
	}
	return o
}

// Incomplete says what a sweep lacks, or nothing if it is whole.
func (o *Overview) Incomplete() string {
	if o.Count[store.Done] == o.folder.Runs() {
		return ""
	}
	return Tally(o.Count)
}

// Tally words the numbers of runs in each state.
func Tally(count map[store.State]int) string {
	rest, total := "", count[store.Done]
	for _, state := range []store.State{store.Failed, store.Damaged, store.Outdated, store.Missing} {
		if n := count[state]; n > 0 {
			rest, total = fmt.Sprintf("%s, %d %s", rest, n, state), total+n
		}
	}
	return fmt.Sprintf("%d of %s done%s", count[store.Done], Plural(total, "run"), rest)
}

// Plural words a number of things.
func Plural(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return fmt.Sprintf("%d %ss", n, thing)
}

// Size words the extent of a sweep.
func Size(p *sweep.Plan) string {
	return fmt.Sprintf("%s x %s = %s", Plural(p.Points(), "point"), Plural(p.Seeds, "seed"), Plural(p.Runs(), "run"))
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}

func (o *Overview) note(run sweep.Run, r store.Record, state store.State) {
	o.Count[state]++
	if state == store.Done && !slices.Contains(o.builds, r.Build) {
		o.builds = append(o.builds, r.Build)
	}
	if state == store.Failed && len(o.Failures) < maxListed {
		o.Failures = append(o.Failures, run.String()+": "+firstLine(r.Failure))
	}
	if state == store.Done {
		o.noteWarnings(run, r.Summary.Warnings)
	}
}

func (o *Overview) keep(point int, r row, metric string, c cell, lastWindow int) {
	shown, ok := displays[metric]
	if _, tcp := r.values["cwnd_mean"]; metric == "delay_p99_s" && !tcp {
		shown.headline = true // such a flow is usually there as a probe
	}
	derived := o.isDerived(metric)
	if derived {
		shown, ok = display{label: metric, scale: 1, headline: true}, true
	}
	if !ok || point >= o.kept || r.window <= lastWindow-maxWindows {
		return
	}
	key, span := columnKey{r.subject, metric}, fmt.Sprintf("%g s to %g s", r.from, r.to)
	col := o.byKey[key]
	o.lastWindow = max(o.lastWindow, lastWindow)
	if col == nil {
		// Groups come before links, so half the room is held for the bottlenecks.
		room := maxCells / 2
		if o.isBottleneck(r.subject) || derived {
			room = maxCells
		}
		if (len(o.columns)+1)*o.kept > room {
			if shown.headline && !r.quiet && c.value != 0 && !o.isUnkept[r.subject] {
				o.unkept, o.isUnkept[r.subject] = append(o.unkept, r.subject), true
			}
			return
		}
		col = &column{columnKey: key, display: shown, span: span}
		col.cells = newCells(o.kept)
		o.byKey[key], o.columns = col, append(o.columns, col)
	}
	if col.span != span {
		col.span = ""
	}
	col.cells.set(point, c)
	col.notable = col.notable || derived || !r.quiet && c.value != 0
}
