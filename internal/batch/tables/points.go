package tables

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/vegasim/vegasim/internal/batch/store"
	"github.com/vegasim/vegasim/internal/batch/sweep"
	"github.com/vegasim/vegasim/internal/input/units"
	"github.com/vegasim/vegasim/internal/output/label"
	"github.com/vegasim/vegasim/internal/output/table"
)

// axisNames shortens each axis to the last keys of its paths that tell them from the others.
func axisNames(p *sweep.Plan) (names []string) {
	all := p.Paths()
	for _, a := range p.Axes {
		var short []string
		for _, path := range a.Paths {
			keys := strings.Split(path, ".")
			from := len(keys) - 1
			shared := func(other string) bool {
				return other != path && strings.HasSuffix("."+other, "."+strings.Join(keys[from:], "."))
			}
			for from > 0 && (keys[from] == "type" || slices.ContainsFunc(all, shared)) {
				from--
			}
			short = append(short, strings.Join(keys[from:], "."))
		}
		names = append(names, strings.Join(short, ", "))
	}
	return names
}

// A pointTable has a row for each point: its values, its runs, and its headline figures.
type pointTable struct {
	caption  string
	names    []string // of the group or link above each heading
	headings []string
	rows     [][]string
	leftOut  string // the groups and links that have no columns
}

func (o *Overview) points(w window, maxRows, maxColumns int) pointTable {
	p := o.folder.Plan
	columns, leftOut := o.headlines(w, maxColumns)
	if w.number == o.lastWindow {
		columns = append(columns, o.plottedColumns(columns)...)
	}
	t := pointTable{caption: w.title, headings: append(axisNames(p), "runs"), names: make([]string, len(p.Axes)+1), leftOut: leftOut}
	if p.Seeds > 1 && w.title != "" {
		t.caption += "; mean ± half the 95% interval"
	}
	if o.folder.Model && w.title != "" {
		t.caption += "; the model in brackets"
	}
	if p.Points() > maxRows {
		t.caption += fmt.Sprintf("; the first %d points, and %s has all", maxRows, store.SummaryFile)
	}
	t.caption = strings.TrimPrefix(t.caption, "; ")
	for _, c := range columns {
		t.names, t.headings = append(t.names, c.name), append(t.headings, strings.TrimSuffix(fmt.Sprintf("%s (%s)", c.label, c.unit), " ()"))
	}
	for i := range min(p.Points(), maxRows) {
		var row []string
		for k, step := range p.Point(i).Steps {
			row = append(row, p.Axes[k].Label(step))
		}
		if row = append(row, strconv.Itoa(p.Seeds)); o.done[i] < p.Seeds {
			row[len(row)-1] = fmt.Sprintf("incomplete: %d of %d", o.done[i], p.Seeds)
		}
		for _, c := range columns {
			row = append(row, c.cells.at(i).text(c.scale, p.Seeds, o.isDerived(c.metric) && c.isExact()))
		}
		t.rows = append(t.rows, row)
	}
	return t
}

// plottedColumns returns a column for each result that the sweep's own figures draw and the table lacks.
func (o *Overview) plottedColumns(shown []*column) (more []*column) {
	p := o.folder.Plan
	if len(o.plotted) == 0 {
		return nil
	}
	s, _ := p.Point(0).Run(0).Scenario()
	for _, f := range p.Figures {
		for _, text := range p.Expressions(f) {
			drawn := o.plotted[text]
			values := drawn.cells.means()
			same := func(c *column) bool { return slices.Compare(c.cells.means(), values) == 0 }
			if !drawn.measured || o.isDerived(text) || slices.ContainsFunc(shown, same) || slices.ContainsFunc(more, same) {
				continue
			}
			q := p.Word(s, text)
			fit := label.Fit(q.Unit, slices.DeleteFunc(slices.Clone(values), math.IsNaN))
			c := &column{display: display{label: q.Name(), unit: fit.Unit, scale: fit.Factor}, cells: drawn.cells}
			c.name, more = q.Of, append(more, c)
		}
	}
	return more
}

// isExact reports whether the seeds agree at every point, as they do on a formula.
func (c *column) isExact() bool {
	return !c.cells.any(func(at cell) bool { return at.high > at.value })
}

func (c cell) text(scale float64, seeds int, exact bool) string {
	if c.n == 0 {
		return ""
	}
	text := table.Precise(c.value * scale)
	if c.n > 1 && !exact {
		half := units.Significant((c.high-c.value)*scale, 2)
		text += " ± " + number(half)
	}
	if c.n < seeds {
		text += fmt.Sprintf(" (n=%d)", c.n)
	}
	if low, high := table.Precise(c.model.low*scale), table.Precise(c.model.high*scale); c.model.low < c.model.high && low != high {
		text += " [" + low + " to " + high + "]"
	} else if !math.IsNaN(c.model.value) {
		text += " [" + table.Precise(c.model.value*scale) + "]"
	}
	return text
}

// Print writes the points of the last measurement window for a terminal.
func (o *Overview) Print(w io.Writer) error {
	const maxRows, maxColumns = 40, 7
	t := o.points(append(o.windows(), window{})[0], maxRows, maxColumns)
	headings := slices.Clone(t.names)
	for i := range headings {
		if headings[i] = table.Printable(headings[i]); i < len(o.folder.Axes) {
			headings[i] = "<"
		} else if strings.HasPrefix(headings[i], "<") {
			headings[i] = " " + headings[i]
		}
	}
	out := table.New(headings...)
	out.Indent = "  "
	for _, row := range append([][]string{t.headings}, t.rows...) {
		out.Add(row...)
	}
	fmt.Fprintf(w, "%s: %s\n", table.Printable(o.folder.Name), Size(o.folder.Plan))
	if lacks := o.Incomplete(); lacks != "" {
		fmt.Fprintf(w, "INCOMPLETE: %s\n", lacks)
	}
	fmt.Fprintf(w, "\n%s\n", t.caption)
	if err := out.Print(w); err != nil {
		return err
	}
	if o.lastWindow > 0 {
		t.leftOut = strings.TrimPrefix(t.leftOut+"; "+Plural(o.lastWindow, "earlier window"), "; ")
	}
	if t.leftOut == "" {
		return nil
	}
	_, err := fmt.Fprintf(w, "  %s\n", table.Printable(leftOutNote(t.leftOut)))
	return err
}

func leftOutNote(what string) string {
	return fmt.Sprintf("left out: %s (%s has all)", what, store.SummaryFile)
}
