package tcp

import (
	"math"

	"github.com/vegasim/vegasim/sim"
)

// A Price says what a source of the Vegas family takes as the sign of congestion.
type Price string

// The prices.
const (
	PriceDelay Price = "delay" // queueing delay: the round trip less baseRTT
	PriceMarks Price = "marks" // the sum of the links' prices, read from their marks
	PriceBoth  Price = "both"  // the two added, for any mix of marking and plain links
)

// markPrice reads the path's price from marks, as in section 5 of Low, Peterson
// and Wang, "Understanding TCP Vegas: A Duality Model". With m the smoothed share
// of marked packets, the price is -ln(1 - m)/ln(phi) milliseconds.
type markPrice struct {
	acks, marked int // in this round
	share        float64
}

func (m *markPrice) count(marked bool) {
	m.acks++
	if marked {
		m.marked++
	}
}

// endRound returns the round's price, given its queueing delay.
func (m *markPrice) endRound(s Sensing, delay sim.Time) sim.Time {
	m.share += float64(s.MarkGain * (float64(m.marked)/float64(m.acks) - m.share))
	m.acks, m.marked = 0, 0
	price := sim.Time(-math.Log(1-min(m.share, 0.999))/math.Log(s.Phi)) / 1000
	if s.Price == PriceBoth {
		price += delay
	}
	return price
}
