package tables

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// A statistic summarises one figure over the replicates that measured it.
type statistic struct {
	estimate // the mean, and its 95% interval
	std      float64
	n        int
}

// quantiles remembers Student's t at 97.5% by the number of samples, as it is found by iteration.
type quantiles map[int]float64

func (q quantiles) summarize(samples []float64) statistic {
	s := statistic{unknown, math.NaN(), len(samples)}
	if s.n == 1 {
		s.value = samples[0]
	}
	if s.n < 2 {
		return s
	}
	if s.value, s.std = stat.MeanStdDev(samples, nil); slices.Min(samples) == slices.Max(samples) {
		s.value, s.std = samples[0], 0 // free of the sum's rounding
	}
	if q[s.n] == 0 {
		q[s.n] = distuv.StudentsT{Sigma: 1, Nu: float64(s.n - 1)}.Quantile(0.975)
	}
	half := q[s.n] * s.std / math.Sqrt(float64(s.n))
	s.low, s.high = s.value-half, s.value+half
	return s
}
