package fluid

import (
	"math"
	"slices"
)

// A Condition is a published inequality, Left < Right, that suffices for
// linear stability.
type Condition struct {
	Name        string
	Left, Right float64
	Caveat      string // how the network departs from the theorem's premises, if it does
}

// vegasLimit is Choe and Low's bound on T/q for a flow with the given window:
// 1/sinc(theta), where theta tan(theta) = 2 eta/(pi window).
func vegasLimit(eta, window float64) float64 {
	if eta == 0 {
		return math.Pi / 2
	}
	a := 2 * eta / (math.Pi * window)
	theta := root(func(t float64) float64 { return t*math.Sin(t) - a*math.Cos(t) }, 0, math.Pi/2, 0)
	return theta / math.Sin(theta)
}

// MaxProduct returns the largest capacity times BaseRTT, in packets, at which
// identical flows with a target of v.Packets are stable on one link in rate
// form: Choe and Low's (13), or (14) for the sign law. It bounds the smaller
// region of their Figure 2.
func (v Vegas) MaxProduct(flows int) (float64, error) {
	if err := first(v.Validate(), positive("Packets", v.Packets), positive("flows", float64(flows))); err != nil {
		return 0, err
	}
	ratio := root(func(r float64) float64 { return r - vegasLimit(v.Eta, r*v.Packets) }, 1, 2, 0)
	return (ratio - 1) * v.Packets * float64(flows), nil
}

// Limit returns the bound that Choe and Low's Theorem 4 puts on M T/q, where M
// is the most bottlenecks on a path, and spread (k0) is the longest round trip
// over the shortest. It reads only A and Mu. Their Figure 1 shows Limit(1).
func (v StabilizedVegas) Limit(spread float64) (float64, error) {
	if err := first(v.validateLead(), require(spread >= 1, "spread", spread, "at least 1")); err != nil {
		return 0, err
	}
	return v.limit(spread), nil
}

func (v StabilizedVegas) limit(spread float64) float64 {
	phi := math.Atan(2 * math.Sqrt(v.Mu) / (1 - v.Mu))
	return phi / (v.Mu * spread) * math.Hypot(phi, v.Mu*spread*v.A) / math.Hypot(phi, spread*v.A)
}

// MaxProduct is as [Vegas.MaxProduct], by Choe and Low's (28). It is only
// sufficient, and may be negative: no guarantee at all.
func (v StabilizedVegas) MaxProduct(flows int) (float64, error) {
	if err := first(v.Validate(), positive("Packets", v.Packets), positive("flows", float64(flows))); err != nil {
		return 0, err
	}
	return (v.limit(1) - 1) * v.Packets * float64(flows), nil
}

// Loop returns the rate form's loop for identical flows with a round trip T of
// one second and M T/q equal to ratio, as in Choe and Low's Figure 3. It reads
// only A and Mu.
func (v StabilizedVegas) Loop(ratio float64) (*Loop, error) {
	if err := first(v.validateLead(), positive("ratio", ratio)); err != nil {
		return nil, err
	}
	pole := v.Mu * v.A
	return &Loop{scale: ratio, sources: []response{{direct: v.Mu, gain: pole * (1 - v.Mu), pole: pole, delay: 1}}}, nil
}

// congestion is the part of a network that feeds back at an equilibrium.
type congestion struct {
	Network
	rest              State
	links, classes    []int
	shortest, longest float64 // round trips
	hops              float64 // most bottlenecks on a path
}

// condition returns the sufficient condition that fits the network, or nil.
func (n Network) condition(rest State) *Condition {
	g := congestion{Network: n, rest: rest, shortest: math.Inf(1)}
	for l, at := range rest.Links {
		if at.congested() {
			g.links = append(g.links, l)
		}
	}
	for i, c := range n.Classes {
		if at, hops := rest.Classes[i], c.bottlenecks(rest); c.Count > 0 && hops > 0 {
			if at.Capped {
				return nil
			}
			g.classes = append(g.classes, i)
			g.shortest, g.longest, g.hops = min(g.shortest, at.RTT), max(g.longest, at.RTT), max(g.hops, float64(hops))
		}
	}
	var c *Condition
	switch {
	case len(g.classes) == 0:
	case lawsAre[Vegas, FIFO](g):
		c = g.vegas()
	case lawsAre[StabilizedVegas, FIFO](g):
		c = g.stabilized()
	case lawsAre[Scalable, VirtualQueue](g):
		c = g.scalable()
	case lawsAre[Reno, RED](g) && len(g.links) == 1:
		c = g.red()
	}
	if c != nil && rest.ambiguous() {
		c.Caveat = "the bottlenecks' routing matrix lacks full rank"
	}
	return c
}

func lawsAre[S SourceLaw, L LinkLaw](g congestion) bool {
	return !slices.ContainsFunc(g.classes, func(i int) bool { _, ok := g.Classes[i].Law.(S); return !ok }) &&
		!slices.ContainsFunc(g.links, func(l int) bool { _, ok := g.Links[l].law().(L); return !ok })
}

const windowCaveat = "it was proved for the rate form, not for windows"

// vegas is M k0^2 < min (q/T)/sinc(theta).
func (g congestion) vegas() *Condition {
	spread := g.longest / g.shortest
	c := &Condition{Name: "Choe and Low's Corollary 2", Left: g.hops * spread * spread, Right: math.Inf(1)}
	for _, i := range g.classes {
		law, at := g.Classes[i].Law.(Vegas), g.rest.Classes[i]
		c.Right = min(c.Right, law.price(at.Signal)/at.RTT*vegasLimit(law.Eta, at.Window))
		if !law.RateForm {
			c.Caveat = windowCaveat
		}
	}
	return c
}

// stabilized is M max T/q < G(k0), for flows that share A and Mu.
func (g congestion) stabilized() *Condition {
	shared := g.Classes[g.classes[0]].Law.(StabilizedVegas)
	c := &Condition{Name: "Choe and Low's Theorem 4", Right: shared.limit(g.longest / g.shortest)}
	for _, i := range g.classes {
		law, at := g.Classes[i].Law.(StabilizedVegas), g.rest.Classes[i]
		price := law.price(at.Signal)
		c.Left = max(c.Left, g.hops*at.RTT/price)
		switch {
		case law.A != shared.A || law.Mu != shared.Mu:
			return nil
		case !law.RateForm:
			c.Caveat = windowCaveat
		case price < law.floor():
			c.Caveat = "the price is below the law's Floor"
		}
	}
	return c
}

// scalable asks that each flow's gain, summed over its bottlenecks, be below 1.
func (g congestion) scalable() *Condition {
	c := &Condition{Name: "Low, Paganini, Wang and Doyle's Theorem 7", Right: 1}
	for _, i := range g.classes {
		class, gain := g.Classes[i], 0.0
		for _, l := range class.Path {
			if g.rest.Links[l].congested() {
				gain += g.Links[l].Law.(VirtualQueue).scale()
			}
		}
		c.Left = max(c.Left, gain*class.Law.(Scalable).elasticity(class.BaseRTT)*class.BaseRTT)
	}
	return c
}

// red is Theorem 2 of the paper named at [Reno], which holds for that paper's Reno.
func (g congestion) red() *Condition {
	l := g.links[0]
	link, law := g.Links[l], g.Links[l].Law.(RED)
	loss, slope := law.marking(g.rest.Links[l].Queue)
	if slope == 0 || g.rest.Links[l].Queue >= law.ceiling()*(1-tolerance) || link.Background > 0 {
		return nil
	}
	var inverse, beta float64
	for _, i := range g.classes {
		c := g.Classes[i]
		if increase, decrease := c.Law.(Reno).gains(); increase != 1 || decrease != 0.5 {
			return nil
		}
		inverse, beta = inverse+float64(c.Count)/g.rest.Classes[i].RTT, max(beta, c.forwardTo(l))
	}
	window := link.Capacity / inverse
	return &Condition{
		Name: "Low, Paganini, Wang and Doyle's Theorem 2",
		Left: slope * g.longest * g.longest * inverse / (g.shortest * loss * loss * window) *
			(1 + 1/(link.Capacity*g.shortest*law.Weight) + 1/(loss*window)),
		Right: math.Pi * (1 - beta) * (1 - beta) / math.Hypot(2*beta, math.Pi*(1-beta)),
	}
}
