package tables

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/vegasim/vegasim/internal/batch/sweep"
	"github.com/vegasim/vegasim/internal/output/figure"
	"github.com/vegasim/vegasim/internal/output/label"
)

const (
	maxLines    = 8
	maxHeatRows = 200
)

// A grid lays the points out with one axis across, and a row for each combination of the others.
// It draws the figures that every sweep gets.
type grid struct {
	*layout
	across      horizontal
	acrossName  string
	rowAxes     []int
	rows        [][]int // the points of each
	lines, heat bool
}

func newGrid(l *layout) (g grid) {
	k := l.plan.Across(sweep.Figure{})
	if g.layout = l; k < 0 {
		return g
	}
	g.across, g.acrossName, g.rowAxes = layAcross(l.axes[k], ""), l.axes[k].String(), l.others(k)
	g.rows = l.split(l.allPoints(), g.rowAxes)
	quantities := 0
	for _, a := range l.axes {
		if len(a.Numbers) > 1 {
			quantities++
		}
	}
	// Two or three named alternatives, such as Reno and Vegas, read better as lines alone.
	g.lines = len(g.rows) <= maxLines
	g.heat = len(g.rows) <= maxHeatRows && (quantities > 1 || len(g.rows) > 3)
	return g
}

func (g *grid) figures(c *column) (all []figure.Figure) {
	name := fmt.Sprintf("window %d %s %s", c.window, c.name, c.metric)
	if g.heat {
		all = append(all, g.heatMap(c, name+" map", false))
	}
	if g.heat && !g.lines && c.modeled() {
		all = append(all, g.heatMap(c, name+" model map", true))
	}
	if g.lines {
		all = append(all, g.chart(c, name))
	}
	return all
}

func (c *column) modeled() bool {
	return c.cells.any(func(c cell) bool { return hasValue([]float64{c.model.value}) })
}

// words returns the quantity of a column, and the start of its title.
func (g *grid) words(c *column) (q label.Quantity, title string) {
	if _, isMetric := g.plan.Definition(c.metric); isMetric {
		q = g.plan.Word(g.scenario, c.metric)
	} else if q = label.Result(c.metric); c.kind != windowKind {
		q.Of = label.Subject(g.scenario, c.kind+"s", c.name)
	}
	if title = label.Capital(q.String()); c.metric == "goodput_bps" { // beside the figure in packets
		title += " in bits"
	}
	return q, title
}

func (g *grid) heatMap(c *column, name string, model bool) figure.Figure {
	q, title := g.words(c)
	f := figure.Figure{
		Name: name, Title: title + ", as a map", Caption: "Means over the seeds. A cell without a mean is crossed out.",
		X: figure.Axis{Label: g.across.Label, Unit: g.across.Unit, Categories: g.across.texts},
	}
	if g.plan.Seeds == 1 {
		f.Caption = "One run at each point. A cell without a figure is crossed out."
	}
	if model {
		f.Title, f.Caption = title+", as a map of the model", "The fluid model's prediction. A cell without one is crossed out."
	}
	var names []string
	for _, k := range g.rowAxes {
		names = append(names, g.axes[k].String())
	}
	f.Y.Label = label.Capital(strings.Join(names, "; "))
	var rows [][]float64
	for _, points := range g.rows {
		f.Y.Categories, rows = append(f.Y.Categories, g.values(points[0], g.rowAxes)), append(rows, g.across.pick(points, c.cells, model).Y)
	}
	values := slices.Concat(rows...)
	scale, factor := label.Axis(q, "", values)
	scale.Log = scale.Log && !slices.Contains(values, 0) // zero would have no colour
	f.Heat = &figure.Heat{Scale: scale}
	for _, row := range rows {
		f.Heat.Values = append(f.Heat.Values, label.Scaled(row, factor))
	}
	return f
}

func (g *grid) chart(c *column, name string) figure.Figure {
	q, title := g.words(c)
	f := figure.Figure{Name: name, Title: title + " against " + g.acrossName, X: g.across.Axis, Caption: g.method(c.cells)}
	if c.modeled() {
		f.Caption += " A bar on the model is the range that it allows."
	}
	for row, points := range g.rows {
		measured, model := g.across.pick(points, c.cells, false), g.across.pick(points, c.cells, true)
		measured.Name, measured.Color, model.Color = g.phrase(points[0], g.rowAxes), row+1, row+1
		if !hasValue(model.Y) {
			f.Series = append(f.Series, measured)
			continue
		}
		measured.Name, model.Name = cmp.Or(measured.Name, "simulated"), strings.TrimPrefix(measured.Name+", model", ", ")
		f.Series = append(f.Series, measured, model)
	}
	if values := fitY(&f, q, ""); !slices.ContainsFunc(values, func(v float64) bool { return v < 0 }) { // as a metric may be
		f.Y.Min = new(0.0)
	}
	return f
}
