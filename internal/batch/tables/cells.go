package tables

import (
	"math"
)

// A cell is one figure at one point.
type cell struct {
	statistic
	model estimate
}

// cells hold one figure at every point. Each of a cell's numbers takes room only once it differs
// between points, since many do not: a sweep may have one seed, no model, or links that never drop.
type cells struct {
	points  int
	numbers [7]numbers
}

// numbers are the same number at all points before filled, and NaN from there on. If not, all has them.
type numbers struct {
	same   float64
	filled int
	all    []float64
}

func newCells(points int) *cells { return &cells{points: points} }

func (c *cells) set(point int, to cell) {
	for i, v := range [...]float64{float64(to.n), to.value, to.low, to.high, to.model.value, to.model.low, to.model.high} {
		n := &c.numbers[i]
		if n.all == nil && point == n.filled && (point == 0 || math.Float64bits(v) == math.Float64bits(n.same)) {
			n.same, n.filled = v, point+1
			continue
		}
		if n.all == nil {
			n.all = c.column(i)
		}
		n.all[point] = v
	}
}

func (n *numbers) at(point int) float64 {
	switch {
	case n.all != nil:
		return n.all[point]
	case point < n.filled:
		return n.same
	}
	return math.NaN()
}

func (c *cells) column(i int) []float64 {
	all := make([]float64, c.points)
	for point := range all {
		all[point] = c.numbers[i].at(point)
	}
	return all
}

// at returns a cell without its deviation. One that was never set has no samples.
func (c *cells) at(point int) cell {
	var v [len(c.numbers)]float64
	for i := range v {
		v[i] = c.numbers[i].at(point)
	}
	if math.IsNaN(v[0]) {
		v[0] = 0
	}
	return cell{statistic{estimate{v[1], v[2], v[3]}, math.NaN(), int(v[0])}, estimate{v[4], v[5], v[6]}}
}

func (c *cells) means() []float64 { return c.column(1) }

// any reports whether some cell passes a test.
func (c *cells) any(test func(cell) bool) bool {
	for point := range c.points {
		if test(c.at(point)) {
			return true
		}
	}
	return false
}
