package tables

import (
	"fmt"
	"math"

	"github.com/vegasim/vegasim/internal/batch/sweep"
	"github.com/vegasim/vegasim/internal/model/predict"
	"github.com/vegasim/vegasim/traces"
)

// A plotted is an expression of sweep.figures, at every point.
type plotted struct {
	text     string
	cells    *cells
	measured bool // whether it reads a result

	// Of the point being read:
	formulas
	samples []float64
}

// planFigures makes room for what the sweep's own figures show.
func (s *scanner) planFigures() {
	f := s.folder
	if len(f.Figures) > 0 && s.kept < f.Points() {
		s.Warnings = append(s.Warnings, fmt.Sprintf("the file's figures are not drawn, as the sweep has over %d points", maxDrawnPoints))
		return
	}
	s.plotted = map[string]*plotted{}
	for _, figure := range f.Figures {
		for _, text := range f.Expressions(figure) {
			if s.plotted[text] == nil {
				s.plotted[text] = &plotted{text: text, cells: newCells(s.kept)}
				s.plots = append(s.plots, s.plotted[text])
			}
		}
	}
}

func (s *scanner) compilePlots(point sweep.Point) {
	if len(s.plots) == 0 {
		return
	}
	for _, p := range s.plots {
		p.formulas, p.samples = formulas{}, nil
	}
	scenario, err := point.Run(0).Scenario()
	if err != nil { // as for a type that only the user's program has
		s.warnings.add(point, "the file's figures lack this point, as this program cannot read the scenario: "+firstLine(err.Error()))
		return
	}
	packets, model := sweep.Scope[*traces.Summary](s.folder.Plan, scenario), sweep.Scope[*predict.Prediction](s.folder.Plan, scenario)
	for _, p := range s.plots {
		formula, err := packets.Lookup(p.text)
		if err != nil {
			if !s.isDerived(p.text) { // a metric has its own warnings
				s.warnings.add(point, fmt.Sprintf("a figure lacks %q: %v", p.text, err))
			}
			continue
		}
		p.packets, p.measured = formula, p.measured || !formula.Constant
		if predicted, err := model.Lookup(p.text); err == nil {
			p.model = predicted
		}
	}
}

func (s *scanner) samplePlots(run sweep.Run, summary *traces.Summary) {
	for _, p := range s.plots {
		if p.packets == nil {
			continue
		}
		if v := p.packets.Finite(summary); !math.IsNaN(v) {
			p.samples = append(p.samples, v)
		} else if !s.isDerived(p.text) {
			s.noteWarnings(run, []string{fmt.Sprintf("a figure lacks %q: %s", p.text, p.packets.WhyAbsent(summary))})
		}
	}
}

// keepPlots sums up a point that has all its runs.
func (s *scanner) keepPlots(point sweep.Point, prediction *predict.Prediction) {
	for _, p := range s.plots {
		p.cells.set(point.Index, cell{s.quantiles.summarize(p.samples), p.predicted(prediction)})
	}
}
