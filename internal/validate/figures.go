package validate

import (
	"fmt"
	"math"
	"slices"

	"github.com/vegasim/vegasim/internal/figure"
	"github.com/vegasim/vegasim/internal/page"
	"github.com/vegasim/vegasim/internal/predict"
	"github.com/vegasim/vegasim/internal/report"
)

// maxDrawn is the most links, or classes of flows, in a figure of the model's motion.
const maxDrawn = 8

// nyquistFigure shows the curve near -1 and its crossing at -gain; at low frequencies it
// lies far outside.
func nyquistFigure(re, im []float64, gain float64) figure.Figure {
	circle := figure.Series{Name: "unit circle", Color: figure.Grey}
	for k := range 181 {
		y, x := math.Sincos(float64(k) * math.Pi / 90)
		circle.X, circle.Y = append(circle.X, x), append(circle.Y, y)
	}
	reach := 1.3 * max(1, gain)
	return figure.Figure{
		Name: "nyquist", Title: "Nyquist curve of the loop gain", EqualAspect: true, Height: 260,
		Caption: "The equilibrium is stable unless the curve goes round -1.",
		X:       figure.Axis{Label: "Real part", Min: new(-reach), Max: new(reach)},
		Y:       figure.Axis{Label: "Imaginary part", Min: new(-reach), Max: new(reach)},
		Series:  []figure.Series{{Name: "loop gain", X: re, Y: im}, circle},
		Markers: []figure.Marker{{X: -1, Label: "-1"}},
	}
}

// motionFigures draws the queues and windows of each stored trajectory.
func (s *stored) motionFigures() (blocks []page.Block) {
	for k, w := range s.prediction.Windows[:min(storedWindows, len(s.prediction.Windows))] {
		draw := func(name, label string, all []series, column int) {
			f := figure.Figure{
				Name: fmt.Sprintf("model-%s-%d", name, k), Title: fmt.Sprintf("%s in the model of %s", label, heading(w.From, w.To)),
				X: figure.Axis{Label: "Time since a departure of 5% from equilibrium", Unit: "s"}, Y: figure.Axis{Label: label, Unit: "packets"},
			}
			for _, one := range all {
				if one.window == k && len(f.Series) < maxDrawn {
					f.Series = append(f.Series, figure.Series{Name: one.name, X: one.columns[0], Y: one.columns[column]})
				}
			}
			if len(f.Series) > 0 {
				blocks = append(blocks, page.Figure(f))
			}
		}
		draw("queue", "Queue", s.links, 1)
		draw("window", "Window", s.flows, 2)
	}
	return blocks
}

// overlay draws the prediction of each window into the figures of the run.
func (s *stored) overlay(p *page.Page) {
	windows := s.prediction.Windows
	draw := func(name, like string, factor float64, value func(predict.Window) *float64) {
		line := figure.Series{Like: like}
		for _, w := range windows {
			if v := value(w); v != nil && (*v > 0 || name == report.Queue) {
				line.X, line.Y = append(line.X, w.From, w.To, w.To), append(line.Y, *v*factor, *v*factor, math.NaN())
			}
		}
		overlayBeside(p, name, line)
	}
	for i, l := range windows[0].Links {
		draw(report.Queue, l.Name, 1, func(w predict.Window) *float64 { return w.Links[i].QueueMean })
		draw(report.Utilization, l.Name, 100, func(w predict.Window) *float64 { return w.Links[i].Utilization })
	}
	flows := func(list func(predict.Window) []predict.Flow) {
		for i, f := range list(windows[0]) {
			draw(report.Goodput, f.Name, 1, func(w predict.Window) *float64 { return list(w)[i].Goodput })
			draw(report.Window, f.Name, 1, func(w predict.Window) *float64 { return list(w)[i].Cwnd })
			draw(report.RTT, f.Name, 1000, func(w predict.Window) *float64 { return list(w)[i].RTT })
		}
	}
	flows(func(w predict.Window) []predict.Flow { return w.Groups })
	flows(func(w predict.Window) []predict.Flow { return w.Flows })
	for _, queue := range s.links {
		if queue.window < 0 || queue.window >= len(windows) {
			continue
		}
		w := windows[queue.window]
		if slices.ContainsFunc(w.Links, func(l predict.Link) bool { return l.Name == queue.name && l.Oscillation != nil }) {
			overlayBeside(p, report.Queue, cycleIn(w, queue))
		}
	}
}

// cycleIn returns the end of a queue's trajectory, where it has reached its cycle, moved
// to the end of a window.
func cycleIn(w predict.Window, queue series) figure.Series {
	line, time := figure.Series{Like: queue.name}, queue.columns[0]
	for k := 2 * len(time) / 3; k < len(time); k++ {
		if at := w.To - (time[len(time)-1] - time[k]); at >= w.From {
			line.X, line.Y = append(line.X, at), append(line.Y, queue.columns[1][k])
		}
	}
	return line
}

// overlayBeside adds a line to a figure that draws the very series which it is like. A
// group's mean must not pass for the prediction of the group's first flow.
func overlayBeside(p *page.Page, name string, line figure.Series) {
	for _, section := range p.Sections {
		for _, block := range section.Blocks {
			f, ok := block.(page.Figure)
			if !ok || f.Name != name || len(line.X) == 0 || !slices.ContainsFunc(f.Series, func(s figure.Series) bool { return s.Name == line.Like }) {
				continue
			}
			if !slices.ContainsFunc(f.Series, func(s figure.Series) bool { return s.Name == "model" }) {
				line.Name = "model"
			}
			report.Overlay(p, name, line)
			return
		}
	}
}
