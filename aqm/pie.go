package aqm

import (
	"math"
	"math/rand/v2"

	"github.com/vegasim/vegasim/fluid"
	"github.com/vegasim/vegasim/internal/simulation/station"
	"github.com/vegasim/vegasim/queue"
	"github.com/vegasim/vegasim/sim"
)

func init() {
	queue.Register("pie", "Proportional integral controller enhanced: drops arrivals to hold the wait at a target.", DefaultPIE())
}

// PIE is the basic scheme of RFC 8033 (section 4 and appendix A). Every Interval, with
// times in seconds,
//
//	p += scale(p) (Alpha (wait - Target) + Beta (wait - previous wait))
//
// where scale is 1 from p = 0.1 on, and falls with each decade below. An arrival is
// dropped with chance p, unless the queue is short or a burst is still allowed. The wait
// is that of the latest departure, from its timestamp. Of the RFC's options it has ECN
// and the cap on a step.
type PIE struct {
	Limit    int      `key:"limit" none:"max" range:"[0,inf)" help:"Most packets that wait, without the one being sent."`
	Target   sim.Time `key:"target" range:"(0,inf)" help:"Wait in the queue to aim for."`
	Interval sim.Time `key:"interval" range:"[1e-6,inf)" help:"Time between updates of the probability."`
	Alpha    float64  `key:"alpha" range:"(0,1e9]" help:"Step of the probability for each second of wait above target."`
	Beta     float64  `key:"beta" range:"[0,1e9]" help:"Step of the probability for each second by which the wait has grown."`
	MaxBurst sim.Time `key:"max_burst" range:"[0,inf)" help:"Time for which a burst after a calm spell is spared."`
	ECN      bool     `key:"ecn" help:"Mark ECN-capable packets, not drop them, while the probability is below 0.1."`
}

// DefaultPIE returns the RFC's constants, without a limit or ECN.
func DefaultPIE() PIE {
	return PIE{Limit: queue.Unlimited, Target: 0.015, Interval: 0.015, Alpha: 0.125, Beta: 1.25, MaxBurst: 0.15}
}

// New implements [queue.Config].
func (c PIE) New(link queue.Link) queue.Discipline {
	q := &pie{PIE: c, link: link, clock: link.Simulator(), rand: link.Rand(), allowance: c.MaxBurst}
	q.gate = queue.NewFIFO(link, c.Limit, q)
	q.timer.Init(q.clock, q.update)
	q.timer.Set(q.clock.Now() + c.Interval)
	return q
}

// Describe implements [queue.Describer].
func (c PIE) Describe(sim.Size) queue.Description {
	law := fluid.PIE{Alpha: c.Alpha, Beta: c.Beta, Target: float64(c.Target), Interval: float64(c.Interval)}
	return queue.Description{Of: c, Law: law, NeverMarks: !c.ECN}
}

const (
	pieHeavy   = 0.1  // the probability from which steps are capped, and marks give way to drops
	pieMaxStep = 0.02 // upward
	pieSevere  = 0.2  // the probability from which a short wait spares no arrival
	pieDecay   = 0.98 // at each update of an idle queue
)

type pie struct {
	PIE
	link    queue.Link
	clock   *sim.Simulator
	rand    *rand.Rand
	timer   sim.Timer
	gate    *queue.FIFO // carries out the verdicts, and holds no packet
	packets station.Line

	probability    float64
	wait, previous sim.Time // now, and at the last update
	allowance      sim.Time // left for a burst
}

func (q *pie) Enqueue(p *sim.Packet) {
	if q.gate.Admit(p, q.link.Backlog()) {
		q.packets.Push(p, q.clock.Now())
	}
}

func (q *pie) Dequeue() *sim.Packet {
	if q.packets.Len() == 0 {
		q.wait = 0
		return nil
	}
	p, arrived := q.packets.Pop()
	q.wait = q.clock.Now() - arrived
	return p
}

func (q *pie) Judge(_ *sim.Packet, backlog queue.Backlog) queue.Verdict {
	wasCalm := q.previous < q.Target/2
	if q.probability == 0 && wasCalm && q.wait < q.Target/2 {
		q.allowance = q.MaxBurst
	}
	spared := q.allowance > 0 || wasCalm && q.probability < pieSevere || backlog.Bytes <= 2*q.link.PacketSize()
	switch {
	case spared || q.rand.Float64() >= q.probability:
		return queue.Accept
	case q.ECN && q.probability < pieHeavy:
		return queue.Mark
	}
	return queue.Drop
}

func (q *pie) update() {
	step := float64(q.Alpha*float64(q.wait-q.Target)) + float64(q.Beta*float64(q.wait-q.previous))
	step = float64(step * fluid.PIE{}.Scale(q.probability))
	if q.probability >= pieHeavy {
		step = min(step, pieMaxStep)
	}
	q.probability += step
	if q.wait == 0 && q.previous == 0 {
		q.probability *= pieDecay
	}
	q.probability, q.previous = min(max(0, q.probability), 1), q.wait

	// What rounding leaves of an allowance must not last another interval.
	if q.allowance -= q.Interval; q.allowance < 1e-6*q.Interval {
		q.allowance = 0
	}
	q.timer.Set(q.clock.Now() + q.Interval)
}

func (q *pie) Report() queue.Status {
	return queue.Status{Average: math.NaN(), Price: math.NaN(), Probability: q.probability}
}

func (q *pie) Gauges(report func(name string, value float64)) {
	report("wait_s", float64(q.wait))
	report("burst_allowance_s", float64(q.allowance))
}
