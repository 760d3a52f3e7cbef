package tables

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/vegasim/vegasim/internal/batch/sweep"
	"github.com/vegasim/vegasim/internal/input/spec"
	"github.com/vegasim/vegasim/internal/output/figure"
	"github.com/vegasim/vegasim/internal/output/label"
)

// A layout sorts a sweep's points into the lines of figures, and words them.
type layout struct {
	plan     *sweep.Plan
	scenario *spec.Scenario // of the first point; nil if this program cannot read it
	axes     []sweep.Worded
}

func newLayout(p *sweep.Plan) *layout {
	l := &layout{plan: p}
	l.scenario, _ = p.Point(0).Run(0).Scenario() // the words can do without
	for _, a := range p.Axes {
		l.axes = append(l.axes, a.Word(l.scenario))
	}
	return l
}

// others returns the indexes of the axes but some.
func (l *layout) others(but ...int) (axes []int) {
	for k := range l.axes {
		if !slices.Contains(but, k) {
			axes = append(axes, k)
		}
	}
	return axes
}

func (l *layout) allPoints() (points []int) {
	for i := range l.plan.Points() {
		points = append(points, i)
	}
	return points
}

// split groups points by their steps on some axes.
func (l *layout) split(points, by []int) (groups [][]int) {
	places := map[int]int{}
	for _, i := range points {
		key, steps := 0, l.plan.Point(i).Steps
		for _, k := range by {
			key = key*len(l.axes[k].Texts) + steps[k]
		}
		if _, seen := places[key]; !seen {
			places[key], groups = len(groups), append(groups, nil)
		}
		groups[places[key]] = append(groups[places[key]], i)
	}
	return groups
}

// values words a point's values on some axes, without their names.
func (l *layout) values(point int, axes []int) string {
	var texts []string
	for _, k := range axes {
		texts = append(texts, l.axes[k].Texts[l.plan.Point(point).Steps[k]])
	}
	return strings.Join(texts, "; ")
}

// phrase words a point's values on some axes for a legend.
func (l *layout) phrase(point int, axes []int) string {
	var parts []string
	for _, k := range axes {
		switch a, value := l.axes[k], l.values(point, []int{k}); {
		case a.Numbers != nil && a.Words == label.Flows:
			noun := map[bool]string{false: "flows", true: "flow"}[value == "1"]
			parts = append(parts, strings.Join(strings.Fields(value+" "+a.Of+" "+noun), " "))
		case a.Numbers != nil:
			parts = append(parts, a.String()+" = "+value)
		case slices.Contains([]string{"TCP", "queue", "traffic"}, a.String()): // a type's name says what it is
			parts = append(parts, value)
		default:
			parts = append(parts, a.String()+": "+value)
		}
	}
	return strings.Join(parts, ", ")
}

// A horizontal is a varied axis laid across a figure.
type horizontal struct {
	figure.Axis
	steps     []int // from left to right
	positions []float64
	texts     []string
}

// layAcross sorts quantities, and keeps any other values in their order. own is the user's label, if any.
func layAcross(a sweep.Worded, own string) (h horizontal) {
	for step := range a.Texts {
		h.steps = append(h.steps, step)
	}
	if a.Numbers == nil {
		h.Axis, h.texts = figure.Axis{Label: cmp.Or(own, label.Capital(a.String())), Categories: a.Texts}, a.Texts
		for _, step := range h.steps {
			h.positions = append(h.positions, float64(step))
		}
		return h
	}
	slices.SortStableFunc(h.steps, func(i, j int) int { return cmp.Compare(a.Numbers[i], a.Numbers[j]) })
	var scale label.Scale
	h.Axis, scale.Factor = label.Axis(a.Quantity, own, a.Numbers)
	for _, step := range h.steps {
		h.positions, h.texts = append(h.positions, a.Numbers[step]*scale.Factor), append(h.texts, scale.Write(a.Numbers[step]))
	}
	return h
}

// pick returns the estimates at the points of a line, from left to right. The points are in the order of their steps.
func (h horizontal) pick(points []int, cells *cells, model bool) (s figure.Series) {
	s = figure.Series{Kind: figure.LinePoints, X: h.positions, Model: model}
	if h.Categories != nil {
		s.Kind = figure.Points
	}
	s.Y, s.Low, s.High = make([]float64, len(h.steps)), make([]float64, len(h.steps)), make([]float64, len(h.steps))
	for i, step := range h.steps {
		c := cells.at(points[step])
		e := c.estimate
		if model {
			e = c.model
		}
		s.Y[i], s.Low[i], s.High[i] = e.value, e.low, e.high
	}
	return s
}

func hasValue(values []float64) bool {
	return slices.ContainsFunc(values, func(v float64) bool { return !math.IsNaN(v) })
}

// fitY gives a chart its vertical axis, and its series that axis's unit. It returns their values as they were.
func fitY(f *figure.Figure, q label.Quantity, own string) (values []float64) {
	for _, s := range f.Series {
		values = append(values, s.Y...)
	}
	var factor float64
	f.Y, factor = label.Axis(q, own, values)
	for i, s := range f.Series {
		f.Series[i].Y, f.Series[i].Low, f.Series[i].High = label.Scaled(s.Y, factor), label.Scaled(s.Low, factor), label.Scaled(s.High, factor)
	}
	return slices.DeleteFunc(values, math.IsNaN)
}

// method says what the points of a chart of some columns are.
func (l *layout) method(columns ...*cells) string {
	seeds := l.plan.Seeds
	if seeds == 1 {
		return "One run at each point."
	}
	text := fmt.Sprintf("Means over %d seeds, with 95%% Student-t intervals.", seeds)
	if partial := func(c cell) bool { return c.n > 0 && c.n < seeds }; slices.ContainsFunc(columns, func(c *cells) bool { return c.any(partial) }) {
		text += " At some points only some of the runs have a value, and the mean is over those."
	}
	return text
}
