package tcp

import (
	"math"

	"github.com/vegasim/vegasim/sim"
)

func init() {
	Register("scalable-control", "A paced source whose rate falls exponentially with the price read from marks.", DefaultScalableControl())
}

// ScalableControl is the source of equation (18) in Low, Paganini, Wang and Doyle,
// "Linear Stability of TCP/RED and a Scalable Control". It is paced at
//
//	x = MaxRate exp(-Gain price / (Bottlenecks baseRTT))
//
// The paper leaves open how the price is read from marks. Here each ACK moves the
// estimate toward the price at which marks would be as frequent as they are. The
// window is x baseRTT, so a real queue slows the source at once; and slow start
// and losses set a ceiling on it, as the law itself heeds neither.
type ScalableControl struct {
	MaxRate     sim.Rate `key:"max_rate" required:"true" range:"(0,inf)" help:"Rate at a price of 0."`
	Gain        float64  `key:"gain" range:"(0,100]" help:"Loop gain; the paper proves stability below 1."`
	Bottlenecks int      `key:"bottlenecks" range:"[1,1000]" help:"Most congested links on the path."`
	Phi         float64  `key:"phi" range:"(1,inf)" help:"Base of the links' marking probability."`
}

// DefaultScalableControl returns the defaults. MaxRate has none.
func DefaultScalableControl() ScalableControl {
	return ScalableControl{Gain: 0.5, Bottlenecks: 1, Phi: 1.003}
}

// New implements [Algorithm].
func (c ScalableControl) New() (Control, Recovery) {
	return &scalable{ScalableControl: c, perSecond: 1000 * math.Log(c.Phi)}, SACKRecovery
}

const (
	// scalableNoise bounds the deviation of ln x that the chance of marks may cause.
	scalableNoise = 0.2
	// scalableStep bounds the change of ln x at one ACK.
	scalableStep = 0.25
	// scalableFloor is the least rate, in packets per baseRTT.
	scalableFloor = 1.0 / 16
)

type scalable struct {
	ScalableControl
	perSecond float64 // an unmarked packet has chance exp(-perSecond price)
	baseRTT   sim.Time
	price     float64 // seconds
	ceiling   float64 // packets
}

func (s *scalable) BaseRTT() sim.Time { return s.baseRTT }
func (s *scalable) ReadsMarks() bool  { return true }

func (s *scalable) OnAck(w *Window, ack Ack) {
	if ack.Seq == 0 {
		s.ceiling = w.Size
		return // a SYN's round trip is shorter than that of data
	}
	if s.baseRTT == 0 || ack.RTT < s.baseRTT {
		s.baseRTT = ack.RTT
	}
	baseRTT := float64(s.baseRTT)
	sensitivity := s.Gain / (float64(s.Bottlenecks) * baseRTT) // of ln x to the price
	most := s.MaxRate.Packets(w.PacketSize) * baseRTT
	s.estimate(ack.Marked, sensitivity, w.Size)
	s.price = max(0, min(s.price, math.Log(most/scalableFloor)/sensitivity))

	window := most * math.Exp(-sensitivity*s.price)
	if s.ceiling < w.Threshold {
		s.ceiling += float64(ack.Packets)
	} else {
		s.ceiling += float64(ack.Packets) / 16
	}
	s.ceiling = min(max(s.ceiling, 2), 4*window+2)
	window = min(window, s.ceiling)
	w.Size, w.Rate = window, window/baseRTT
}

// estimate takes one step of Newton's method on the chance of a mark. It averages
// over a round trip, or over as many more ACKs as keep the rate steady.
func (s *scalable) estimate(marked bool, sensitivity, window float64) {
	unmarked := max(math.Exp(-s.perSecond*s.price), 1e-4)
	slope := s.perSecond * unmarked // of the chance of a mark, against the price
	effect := sensitivity / slope   // on ln x, of a whole mark at full weight
	variance := effect * effect * unmarked * (1 - unmarked)
	weight := min(1/window, 2*scalableNoise*scalableNoise/variance, scalableStep/effect)
	surprise := unmarked - 1
	if marked {
		surprise = unmarked
	}
	s.price += weight * surprise / slope
}

func (s *scalable) OnCongestion(w *Window, cause Cause) {
	aimd{}.OnCongestion(w, cause)
	s.ceiling = w.Size
}
