package tables

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/vegasim/vegasim/internal/batch/sweep"
	"github.com/vegasim/vegasim/internal/output/figure"
	"github.com/vegasim/vegasim/internal/output/label"
	"github.com/vegasim/vegasim/internal/output/page"
)

// Bounds on what one entry of sweep.figures draws.
const (
	maxPanels      = 12
	maxChosenLines = 21 // the palette's colours, times its dashes
)

// A chosen is a figure that the sweep's file asks for.
type chosen struct {
	*layout
	sweep.Figure
	plotted    map[string]*plotted
	across     int // the axis that lines run along, or -1
	lineAxes   []int
	quantities []label.Quantity // of Y
}

// chosenFigures draws an entry of sweep.figures, once for each combination of the axes that it does not use.
func (o *Overview) chosenFigures(l *layout, number int) (blocks []page.Block) {
	c := chosen{layout: l, Figure: l.plan.Figures[number-1], plotted: o.plotted}
	c.across = l.plan.Across(c.Figure)
	for _, path := range c.Lines {
		if k, _ := l.plan.Varied(path); k >= 0 && k != c.across && !slices.Contains(c.lineAxes, k) {
			c.lineAxes = append(c.lineAxes, k)
		}
	}
	if len(c.Lines) == 0 {
		c.lineAxes = l.others(c.across)
	}
	for _, text := range c.Y {
		c.quantities = append(c.quantities, l.plan.Word(l.scenario, text))
	}
	panelAxes := l.others(append([]int{c.across}, c.lineAxes...)...)
	panels := l.split(l.allPoints(), panelAxes)
	for i, points := range panels {
		if i == maxPanels {
			return append(blocks, page.Paragraph(fmt.Sprintf("Those are the first %d of %d such figures; a sweep over fewer values, in the same folder, draws others.", i, len(panels))))
		}
		f := c.draw(l.split(points, c.lineAxes))
		if f.Name = cmp.Or(c.Title, fmt.Sprint("figure ", number)); len(panels) > 1 {
			f.Name, f.Title = f.Name+" "+l.values(points[0], panelAxes), f.Title+"; "+l.phrase(points[0], panelAxes)
		}
		blocks = append(blocks, o.marked(f))
	}
	return blocks
}

// horizontal returns the axis across the figure. If X is an expression, it has no positions,
// and factor gives that expression's values in its unit.
func (c *chosen) horizontal() (h horizontal, x label.Quantity, factor float64) {
	along := sweep.Worded{Texts: []string{""}}
	if k, a := c.plan.Varied(c.X); k >= 0 {
		along = a.Word(c.scenario)
	} else if c.across >= 0 {
		along = c.axes[c.across]
	}
	h = layAcross(along, c.XLabel)
	if len(c.plan.Expressions(c.Figure)) == len(c.Y) {
		return h, along.Quantity, 1
	}
	x, h.positions = c.plan.Word(c.scenario, c.X), nil
	h.Axis, factor = label.Axis(x, c.XLabel, c.plotted[c.X].cells.means())
	return h, x, factor
}

func (c *chosen) draw(lines [][]int) (f figure.Figure) {
	h, x, factor := c.horizontal()
	y, names := c.vertical()
	f.X, f.Title = h.Axis, cmp.Or(c.Title, cmp.Or(withoutUnit(c.YLabel), label.Capital(y.String()))+" against "+cmp.Or(lowered(withoutUnit(c.XLabel)), x.String()))
	if len(lines) > maxChosenLines {
		f.Note, lines = fmt.Sprintf("The first %d of %d lines.", maxChosenLines, len(lines)), lines[:maxChosenLines]
	}
	var measured []*cells
	formulas := 0
	for i, text := range c.Y {
		p := c.plotted[text]
		var packets, model []figure.Series
		for row, points := range lines {
			s, m := h.pick(points, p.cells, false), h.pick(points, p.cells, true)
			if across := c.plotted[c.X]; h.positions == nil {
				s.X, m.X = label.Scaled(h.pick(points, across.cells, false).Y, factor), label.Scaled(h.pick(points, across.cells, across.measured).Y, factor)
			}
			// Colours tell the lines apart, or the curves if there is one line.
			if s.Color = i + 1; len(lines) > 1 {
				s.Color, s.Variant = row+1, map[bool]int{true: len(measured), false: formulas}[p.measured]
			}
			s.Name = strings.Trim(names[i]+", "+c.phrase(points[0], c.lineAxes), ", ")
			m.Name, m.Color, m.Variant = strings.TrimPrefix(s.Name+", model", ", "), s.Color, s.Variant
			if packets = append(packets, s); hasValue(m.Y) && hasValue(m.X) {
				packets[row].Name, model = cmp.Or(s.Name, "simulated"), append(model, m)
			}
		}
		if p.measured {
			f.Series, measured = slices.Concat(f.Series, packets, model), append(measured, p.cells)
		} else {
			f.Series = append(f.Series, asFormula(packets, names[i], formulas)...)
			formulas++
		}
	}
	values := fitY(&f, y, c.YLabel)
	if c.Log != "" {
		f.X.Log, f.Y.Log = strings.Contains(c.Log, "x"), strings.Contains(c.Log, "y")
	}
	if len(values) > 0 && slices.Min(values) >= 0 && slices.Min(values) <= slices.Max(values)/3 {
		f.Y.Min = new(0.0) // zero is too near to be cut off
	}
	if len(measured) > 0 {
		f.Caption = c.method(measured...)
	}
	if formulas > 0 {
		f.Caption += " Formulas are dashed, and worked out at the same points."
	}
	if h.positions == nil && c.across >= 0 {
		f.Caption += " Along each line, " + c.axes[c.across].String() + " varies."
	}
	return f
}

// asFormula dashes the lines of an expression that reads no result. If they are all the same, one in black stands for them.
func asFormula(lines []figure.Series, name string, variant int) []figure.Series {
	const black = 7
	same := func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }
	differs := func(s figure.Series) bool {
		return !slices.EqualFunc(s.X, lines[0].X, same) || !slices.EqualFunc(s.Y, lines[0].Y, same)
	}
	if len(lines) > 1 && !slices.ContainsFunc(lines, differs) {
		lines = lines[:1]
		lines[0].Name, lines[0].Color = name, black
	}
	for i := range lines {
		s := &lines[i]
		if s.Model, s.Variant, s.Low, s.High = true, variant, nil, nil; s.Kind == figure.LinePoints {
			s.Kind = figure.Line
		}
	}
	return lines
}

// vertical returns what the curves have in common, for their axis, and what sets each apart, for the legend.
func (c *chosen) vertical() (common label.Quantity, names []string) {
	if len(c.Y) == 1 {
		return c.quantities[0], []string{""}
	}
	// Formulas have no say in the axis, which is named for what they stand beside.
	var leading []label.Quantity
	var unit string
	for i, q := range c.quantities {
		if unit = cmp.Or(unit, q.Unit); c.plotted[c.Y[i]].measured && q.Unit != "" {
			leading = append(leading, q)
		}
	}
	for i, q := range c.quantities {
		if len(leading) == 0 && (c.plotted[c.Y[i]].measured || i == len(c.Y)-1) {
			leading = append(leading, q)
		}
	}
	common, common.Unit = leading[0], unit
	for _, q := range leading {
		if q.Statistic != common.Statistic {
			common.Statistic = ""
		}
		if q.Of != common.Of {
			common.Of = ""
		}
		if !slices.Contains(strings.Split(common.Words, ", "), q.Words) {
			common.Words += ", " + q.Words
		}
	}
	for i, q := range c.quantities {
		name := q.String()
		if _, isMetric := c.plan.Definition(c.Y[i]); !isMetric && c.plotted[c.Y[i]].measured && q.Words == common.Words {
			statistic, of := strings.TrimPrefix(q.Statistic, common.Statistic), strings.TrimPrefix(q.Of, common.Of)
			name = cmp.Or(strings.Trim(of+", "+strings.ReplaceAll(strings.TrimSuffix(statistic, " of"), "-", " "), ", "), "simulated")
		}
		names = append(names, name)
	}
	return common, names
}

// withoutUnit cuts the brackets off the end of a label.
func withoutUnit(text string) string {
	if i := strings.LastIndex(text, " ("); i > 0 && strings.HasSuffix(text, ")") {
		return text[:i]
	}
	return text
}

// lowered undoes the capital that starts a label, unless its first word has more, as RTT does.
func lowered(text string) string {
	first, _, _ := strings.Cut(text, " ")
	if lower := strings.ToLower(first); label.Capital(lower) == first {
		return lower + text[len(first):]
	}
	return text
}
