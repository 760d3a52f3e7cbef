package fluid

import (
	"cmp"
	"errors"
	"math"
)

// Reads says which signals make up a Vegas source's price.
type Reads int

// The signals that a source can read.
const (
	Delay Reads = iota // the round trip less the estimate of baseRTT
	Marks              // the price carried by marks
	Both               // their sum
)

// A Target is what every member of the Vegas family aims for: rate times price
// equal to Packets + PerSecond (BaseRTT + BaseRTTError). See Low, Peterson and
// Wang, "Understanding TCP Vegas: A Duality Model".
type Target struct {
	Packets      float64 // alpha in packets, for proportional fairness
	PerSecond    float64 // alpha per second of baseRTT, for weighted proportional fairness
	BaseRTTError float64 // the source's estimate of baseRTT less the truth
	Reads        Reads
	Estimates    bool // the source learns baseRTT from its packets, so [Inherit] sets BaseRTTError
}

func (t Target) backlog(baseRTT float64) float64 {
	return t.Packets + t.PerSecond*(baseRTT+t.BaseRTTError)
}

// read adds up the parts of a signal that the source heeds.
func (t Target) read(s Signal) float64 {
	switch t.Reads {
	case Marks:
		return s.Price
	case Both:
		return s.Price + s.Delay
	}
	return s.Delay
}

func (t Target) price(s Signal) float64 {
	// A round trip below the estimate would become the estimate.
	s.Delay = max(0, s.Delay-t.BaseRTTError)
	return t.read(s)
}

// shortfall is 1 - x q/alpha: 0 on target, 1 with nothing queued.
func (t Target) shortfall(rate float64, f Feedback) float64 {
	return 1 - rate*t.price(f.Signal)/t.backlog(f.BaseRTT)
}

// Demand is the target backlog over the price.
func (t Target) Demand(baseRTT float64, s Signal) float64 {
	return t.backlog(baseRTT) / t.price(s)
}

// Validate checks the target's ranges.
func (t Target) Validate() error {
	if t.Packets == 0 && t.PerSecond == 0 {
		return errors.New("the Target is empty; set Packets or PerSecond")
	}
	return first(nonNegative("Packets", t.Packets), nonNegative("PerSecond", t.PerSecond),
		require(true, "BaseRTTError", t.BaseRTTError, "finite"),
		require(t.Reads >= Delay && t.Reads <= Both, "Reads", float64(t.Reads), "Delay, Marks or Both"))
}

// targetOf matches exact types: a user's law that embeds one may behave otherwise.
func targetOf(law SourceLaw) (Target, bool) {
	switch v := law.(type) {
	case Vegas:
		return v.Target, true
	case StabilizedVegas:
		return v.Target, true
	case ProportionalVegas:
		return v.Target, true
	}
	return Target{}, false
}

// withError returns a law of the Vegas family with another BaseRTTError.
func withError(law SourceLaw, e float64) SourceLaw {
	switch v := law.(type) {
	case Vegas:
		v.BaseRTTError = e
		return v
	case StabilizedVegas:
		v.BaseRTTError = e
		return v
	case ProportionalVegas:
		v.BaseRTTError = e
		return v
	}
	return law
}

// measuredRTT is the round trip T that the source's ACKs show.
func (f Feedback) measuredRTT() float64 { return f.BaseRTT + f.Delay }

// stateUnit is the state variable per unit of rate: 1 for a rate, T for a window.
func stateUnit(rateForm bool, f Feedback) float64 {
	if rateForm {
		return 1
	}
	return f.measuredRTT()
}

// adjust applies a change of perRound packets of window in each round trip.
func adjust(state []float64, rateForm bool, f Feedback, perRound, dt float64) {
	rtt := f.measuredRTT()
	state[0] = max(0, state[0]+dt*perRound/(rtt*rtt)*stateUnit(rateForm, f))
}

// Vegas moves its window by up to one packet a round trip T, as in Choe and
// Low, "Stabilized Vegas", equations (4) and (5):
//
//	W' = sgn(1 - x q/alpha) / T,  or  W' = (2/pi) atan(Eta (1 - x q/alpha)) / T
//
// with x = W/T.
type Vegas struct {
	Target
	Eta float64 // steepness of the arctangent; 0 means the sign law

	// RateForm makes the rate the state, x' = W'/T, as the paper has it. Packets
	// follow the window form, in which a longer queue slows the flow at once.
	RateForm bool
}

// Validate checks the law's ranges.
func (v Vegas) Validate() error { return first(v.Target.Validate(), nonNegative("Eta", v.Eta)) }

// Start implements [SourceLaw].
func (v Vegas) Start(rate float64, f Feedback) []float64 {
	return []float64{rate * stateUnit(v.RateForm, f)}
}

// Rate implements [SourceLaw].
func (v Vegas) Rate(state []float64, f Feedback) float64 { return state[0] / stateUnit(v.RateForm, f) }

// Advance implements [SourceLaw].
func (v Vegas) Advance(state []float64, f Feedback, dt float64) {
	shortfall := v.shortfall(v.Rate(state, f), f)
	perRound := float64(cmp.Compare(shortfall, 0))
	if v.Eta > 0 {
		perRound = 2 / math.Pi * math.Atan(v.Eta*shortfall)
	}
	adjust(state, v.RateForm, f, perRound, dt)
}

// StabilizedVegas adds the price's slope to Vegas, as in Choe and Low's
// equations (18) to (20). In each round trip T the window moves by
//
//	W atan( (Mu A x T/W) (1 - x q/alpha - T q'/(A max(q, Floor))) )
type StabilizedVegas struct {
	Target
	A, Mu    float64 // zero and pole of the lead compensator lie at A/T and Mu A/T
	W        float64 // scale of the change per round trip, packets; 0 means 1
	Floor    float64 // least price in the slope's divisor, seconds; 0 means 0.001
	RateForm bool    // as in [Vegas]
}

// Validate checks the law's ranges.
func (v StabilizedVegas) Validate() error {
	return first(v.Target.Validate(), v.validateLead(), nonNegative("W", v.W), nonNegative("Floor", v.Floor))
}

func (v StabilizedVegas) validateLead() error {
	return first(positive("A", v.A), require(v.Mu > 0 && v.Mu < 1, "Mu", v.Mu, "above 0 and below 1"))
}

func (v StabilizedVegas) floor() float64 { return cmp.Or(v.Floor, 1e-3) }

// Start implements [SourceLaw].
func (v StabilizedVegas) Start(rate float64, f Feedback) []float64 {
	return []float64{rate * stateUnit(v.RateForm, f)}
}

// Rate implements [SourceLaw].
func (v StabilizedVegas) Rate(state []float64, f Feedback) float64 {
	return state[0] / stateUnit(v.RateForm, f)
}

// Advance implements [SourceLaw].
func (v StabilizedVegas) Advance(state []float64, f Feedback, dt float64) {
	rate, rtt, w := v.Rate(state, f), f.measuredRTT(), cmp.Or(v.W, 1)
	lead := rtt * v.read(f.Slope) / (v.A * max(v.price(f.Signal), v.floor()))
	adjust(state, v.RateForm, f, w*math.Atan(v.Mu*v.A*rate*rtt/w*(v.shortfall(rate, f)-lead)), dt)
}

// ProportionalVegas moves its window by Gain (alpha - x q) in each round trip.
// Gain and alpha are the delta and gamma of Takagaki, Ohsaki and Murata, whose
// slotted model is [Network.Discrete].
type ProportionalVegas struct {
	Target
	Gain float64
}

// Validate checks the law's ranges.
func (v ProportionalVegas) Validate() error {
	return first(v.Target.Validate(), positive("Gain", v.Gain))
}

// Start implements [SourceLaw].
func (ProportionalVegas) Start(rate float64, f Feedback) []float64 {
	return []float64{rate * f.measuredRTT()}
}

// Rate implements [SourceLaw].
func (ProportionalVegas) Rate(state []float64, f Feedback) float64 { return state[0] / f.measuredRTT() }

// Advance implements [SourceLaw].
func (v ProportionalVegas) Advance(state []float64, f Feedback, dt float64) {
	adjust(state, false, f, v.perRound(v.Rate(state, f), f), dt)
}

func (v ProportionalVegas) perRound(rate float64, f Feedback) float64 {
	return v.Gain * v.backlog(f.BaseRTT) * v.shortfall(rate, f)
}
