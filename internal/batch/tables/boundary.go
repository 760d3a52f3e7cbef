package tables

import (
	"math"
	"slices"

	"github.com/vegasim/vegasim/internal/batch/sweep"
	"github.com/vegasim/vegasim/internal/model/cycle"
	"github.com/vegasim/vegasim/internal/model/predict"
	"github.com/vegasim/vegasim/internal/output/figure"
	"github.com/vegasim/vegasim/traces"
)

// A stability is what packets and model say of the last window of each point. Only a sweep
// of two keys with the model has one.
type stability struct {
	cycling *cells                // the share of the seeds with a limit cycle
	margins []float64             // above 0 where the model is unstable, and NaN where it has no verdict
	runs    []*traces.WindowStats // of the point being read
}

func (s *scanner) planStability() {
	if f := s.folder; f.Model && len(f.Axes) == 2 && s.kept == f.Points() {
		s.stability = &stability{cycling: newCells(s.kept), margins: slices.Repeat([]float64{math.NaN()}, s.kept)}
	}
}

func (s *stability) sample(run sweep.Run, summary *traces.Summary) {
	if s == nil {
		return
	}
	if run.Replicate == 0 {
		s.runs = nil
	}
	last := summary.Windows[len(summary.Windows)-1]
	last.Flows = nil
	s.runs = append(s.runs, &last)
}

// keep sums up a point that has all its runs.
func (s *stability) keep(point sweep.Point, p *predict.Prediction) {
	if s == nil {
		return
	}
	if p != nil {
		s.margins[point.Index] = margin(p.Windows[len(p.Windows)-1].Stability)
	}
	if d, err := point.Run(0).Scenario(); err == nil { // else it has a type that only the user's program knows
		cycling := 0.0
		for _, w := range s.runs {
			cycling += cycle.Unstable(d, w)
		}
		share := unknown
		share.value = cycling / float64(len(s.runs))
		s.cycling.set(point.Index, cell{statistic{estimate: share}, unknown})
	}
}

// margin is smooth across the boundary where the model allows, so that the line can pass between two points.
func margin(s predict.Stability) float64 {
	sign, known := map[string]float64{predict.Stable: -1, predict.Unstable: 1}[s.Verdict]
	switch {
	case !known:
		return math.NaN()
	case s.LoopGain != nil && sign*math.Log(*s.LoopGain) > 0:
		return math.Log(*s.LoopGain)
	case s.Growth != nil && sign**s.Growth > 0:
		return *s.Growth
	}
	return sign
}

// boundary returns the model's boundary of stability in the cells of a map.
func (g *grid) boundary(s *stability) [][4]float64 {
	if s == nil || !g.heat {
		return nil
	}
	var margins [][]float64
	for _, points := range g.rows {
		var row []float64
		for _, step := range g.across.steps {
			row = append(row, s.margins[points[step]])
		}
		margins = append(margins, row)
	}
	return zeroContour(margins)
}

const boundaryNote = "The red line is the fluid model's boundary of stability."

// stabilityMap draws where packets cycle, if they or the model do anywhere.
func (g *grid) stabilityMap(s *stability) (f figure.Figure, ok bool) {
	if s == nil || !g.heat || !slices.ContainsFunc(s.margins, func(m float64) bool { return m > 0 }) && !s.cycling.any(func(c cell) bool { return c.value > 0 }) {
		return f, false
	}
	f = g.heatMap(&column{columnKey: columnKey{subject{kind: windowKind}, "unstable"}, cells: s.cycling}, "stability map", false)
	f.Title, f.Caption = "Where the packets cycle", "The share of the seeds in which a queue is in a limit cycle, in the last window."
	f.Heat.Scale = figure.Axis{Label: "Share of seeds with a limit cycle", Min: new(0.0), Max: new(1.0)}
	switch f.Heat.Boundary = g.boundary(s); {
	case len(f.Heat.Boundary) > 0:
		f.Note = boundaryNote
	case slices.ContainsFunc(s.margins, math.IsNaN):
		f.Caption += " No boundary is drawn, as the model lacks a verdict on stability at some or all of these points."
	default:
		f.Caption += " The model has no boundary of stability between these points."
	}
	return f, true
}

// zeroContour returns the line on which values, by row and column, change their sign, by marching
// squares. It goes on to the edges of the outer cells, and stops beside a NaN.
func zeroContour(values [][]float64) (segments [][4]float64) {
	rows, columns := len(values), len(values[0])
	corner := func(column, row int) (x, y, v float64) {
		place := func(i, n int) float64 { return min(max(float64(i), -0.5), float64(n)-0.5) }
		return place(column, columns), place(row, rows), values[min(max(row, 0), rows-1)][min(max(column, 0), columns-1)]
	}
	around := [][2]int{{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}}
	for row := -1; row < rows; row++ {
		for column := -1; column < columns; column++ {
			var ends []float64
			for k := range 4 {
				x0, y0, v0 := corner(column+around[k][0], row+around[k][1])
				x1, y1, v1 := corner(column+around[k+1][0], row+around[k+1][1])
				if v0*v1 < 0 {
					share := v0 / (v0 - v1)
					ends = append(ends, x0+float64(share*(x1-x0)), y0+float64(share*(y1-y0)))
				}
			}
			for ; len(ends) >= 4; ends = ends[4:] {
				segments = append(segments, [4]float64(ends))
			}
		}
	}
	return segments
}
