package topology

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"

	"github.com/vegasim/vegasim/internal/input/params"
	"github.com/vegasim/vegasim/internal/simulation/hook"
	"github.com/vegasim/vegasim/internal/simulation/sketch"
	"github.com/vegasim/vegasim/internal/simulation/station"
	"github.com/vegasim/vegasim/queue"
	"github.com/vegasim/vegasim/sim"
)

// runaway is the length at which a queue without a limit ends the run.
const runaway = 2_000_000

// A Link carries packets in one direction.
type Link struct {
	sim     *sim.Simulator
	station *station.Station // nil if the link runs on the clock
	pace
	rank       uint32 // of its arrivals; the end of a transmission has the next
	stepwise   bool   // it acts at the end of each transmission, and its queue holds the packets
	knowsClock bool   // its queue has asked for the simulator, and so may have timers
	simple     bool   // it is a FIFO on the clock, without loss or changes
	down       bool
	busy       bool // kept by a stepwise link only
	leadsOn    bool // some route has another link after it
	reorders   bool // its delay may fall, so that packets overtake
	lands      bool // what becomes of a packet on its wire is settled by an event at the far end

	// A packet that gets here before openUntil may be given to the station beforehand.
	openUntil   sim.Time
	steadyUntil sim.Time // the first of changes, or Never

	free     sim.Time // when the last transmission that is planned ends
	begun    sim.Time // when the transmission under way began
	idle     sim.Time // in all, up to the last transmission's start
	bytes    sim.Size // waiting
	arrivals int64
	meter    meter
	waits    sketch.Sketch // of the packets whose transmission has begun

	// A link that is not stepwise keeps no packets, only when those that wait will start.
	starts    starts
	unchecked int // while fewer wait, an arrival is kept without asking fifo
	fifo      *queue.FIFO

	queue   queue.Discipline
	line    station.LineQueue // the same, if the link moves packets through it by value
	waiting int
	token   *sim.Packet // stands for the end of a transmission among the events
	cut     sim.Time    // what was sent before this was lost when the link went down
	cuts    []sim.Time  // the times, still to come, at which it goes down
	loss    float64
	wire    *rand.Rand // draws the losses

	net          *Network
	name         string
	from, to     int
	rand         *rand.Rand
	drops, marks int64

	varies  *variation // nil unless it may pause, or follows a Capacity
	delays  delayPlan
	changes []change // that are still to come, in order
}

func (n *Network) addLink(l *Link, config queue.Config) error {
	if config == nil {
		config = queue.DropTail{Limit: queue.Unlimited}
	} else if err := params.Check(config); err != nil {
		return fmt.Errorf("link %s: %w", l.name, err)
	}
	l.net, l.sim, l.rank, l.begun = n, n.sim, rankOf(len(n.links)), -sim.Never
	n.links = append(n.links, l)
	if l.lands = n.observer != nil; holdsReference(reflect.ValueOf(config)) {
		n.anyShares = true
	} else if !l.lands {
		l.station = n.batches.NewStation((*server)(l))
	}
	l.delays, l.steadyUntil = delayPlan{least: l.delay, last: l.delay}, sim.Never
	l.do(func() { l.queue = config.New(port{l}) })
	l.fifo, _ = l.queue.(*queue.FIFO)
	if l.fifo == nil || n.observer != nil || !l.isKnownAs(hook.LinkOf(l.fifo)) {
		l.makeStepwise()
	} else if l.fifo.Manager() == nil {
		l.unchecked = min(l.fifo.Limit(), runaway)
	}
	if l.loss > 0 {
		l.wire = n.sim.Stream("loss " + l.name)
	}
	return nil
}

// isKnownAs reports whether a queue asks the link itself. A program may have put its own [queue.Link] between
// them, which must then be asked about every packet.
func (l *Link) isKnownAs(link any) bool {
	p, _ := link.(port)
	return p.l == l
}

// rankOf returns the rank of the arrivals over the i-th of Network.links. Rank 0 is the timers'.
func rankOf(i int) uint32 { return uint32(2*i + 2) }

// indexOf undoes rankOf, also for the end of a transmission.
func indexOf(rank uint32) int { return int(rank/2) - 1 }

// Name returns the link's name. Those of a flow's access links are the flow's
// with .src, .dst, .dst.reverse and .src.reverse, in the order crossed.
func (l *Link) Name() string { return l.name }

// Nodes returns the numbers of the link's two ends. Nodes are numbered from 0 in
// order of first mention in the Config, then each flow's two hosts.
func (l *Link) Nodes() (from, to int) { return l.from, l.to }

// Stats are a link's state, and its totals since time 0.
type Stats struct {
	Queue           int     // packets waiting now
	QueueArea       float64 // integral of Queue over time
	QueueSquareArea float64 // and of its square
	Idle            sim.Time
	Arrivals        int64
	Drops, Marks    int64
	// Offered is the bits that the link's Capacity has offered, if it has one; Unused is
	// those of them that carried no packet.
	Offered, Unused float64
}

// Stats returns the totals up to the present.
func (l *Link) Stats() Stats {
	l.net.catchUp()
	backlog := l.backlog()
	sums := l.meter.upTo(l.sim.Now(), float64(l.meter.level))
	offered, unused := l.offered()
	return Stats{
		Queue: backlog.Packets, QueueArea: sums.area, QueueSquareArea: sums.squares, Idle: l.idle + backlog.Idle,
		Arrivals: l.arrivals, Drops: l.drops, Marks: l.marks, Offered: offered, Unused: unused,
	}
}

func init() {
	hook.Waits = func(link any) *sketch.Sketch {
		l := link.(*Link)
		l.net.catchUp()
		l.backlog()
		return &l.waits
	}
}

// TakeExtremes returns the least and the most packets that have waited since the
// previous call.
func (l *Link) TakeExtremes() (least, most int) {
	l.net.catchUp()
	l.backlog()
	return l.meter.takeExtremes()
}

// policy returns what holds the inner state of the link's queue, or nil.
func (l *Link) policy() any {
	if l.net.catchUp(); l.fifo != nil {
		return l.fifo.Manager()
	}
	return l.queue
}

// Gauges reports those of the link's queue, if it has any. See [queue.Reporter].
func (l *Link) Gauges(report func(name string, value float64)) {
	if g, ok := l.policy().(interface{ Gauges(func(string, float64)) }); ok {
		g.Gauges(report)
	}
}

// Status returns the inner state of the link's queue.
func (l *Link) Status() queue.Status {
	if r, ok := l.policy().(queue.Reporter); ok {
		return r.Report()
	}
	return queue.Status{Average: math.NaN(), Price: math.NaN(), Probability: math.NaN()}
}

// dropTail reports whether the link's queue has neither a policy nor timers of its own.
func (l *Link) dropTail() bool { return !l.stepwise && !l.knowsClock && l.fifo.Manager() == nil }

func (l *Link) backlog() queue.Backlog {
	b := queue.Backlog{Packets: l.waiting, Busy: l.busy}
	if !l.stepwise {
		b.Busy = l.startUpTo(l.sim.Now())
		b.Packets = l.starts.len()
	}
	b.Bytes = l.bytes
	if !b.Busy {
		b.Idle = l.sim.Now() - l.free
	}
	return b
}

func (l *Link) drop(p *sim.Packet) {
	l.drops++
	l.observe(Dropped, p)
	l.sim.Free(p)
}

func (l *Link) observe(what Happening, p *sim.Packet) {
	if l.net.observer != nil {
		l.net.observer(what, l, p)
	}
}

func (l *Link) guardRunaway(waiting int) {
	if waiting >= runaway {
		l.runAway(waiting)
	}
}

// runAway ends the run, unless the queue has a limit of its own.
func (l *Link) runAway(waiting int) {
	if l.fifo != nil && l.fifo.Limit() != queue.Unlimited {
		return
	}
	if indexOf(l.rank) >= l.net.shared {
		l.sim.Abort(runawayAccess(l.name, l.sim.Now()))
	}
	l.sim.Abort(fmt.Errorf("the queue of link %s is growing without bound (%d packets at %.6g s): "+
		"give it a limit, or slow the flows that cross it", l.name, waiting, l.sim.Now()))
}

func runawayAccess(link string, now sim.Time) error {
	return fmt.Errorf("the queue of access link %s is growing without bound (%d packets at %.6g s): "+
		"make the flow's access faster than its bottleneck, or hold the flow back by max_window or its rate", link, runaway, now)
}

// A port is a link as its queue sees it.
type port struct{ l *Link }

func (p port) Simulator() *sim.Simulator {
	p.l.knowsClock = true
	return p.l.sim
}

func (p port) PacketSize() sim.Size { return p.l.net.packetSize }

func (p port) Rate() sim.Rate {
	if v := p.l.varies; v != nil && v.capacity != nil {
		return v.capacity.Rate(p.l.sim.Now())
	}
	return p.l.rate
}

// Backlog shows a halted link as busy, since an arrival has to wait for it.
func (p port) Backlog() queue.Backlog {
	b := p.l.backlog()
	if p.l.varies != nil && !b.Busy && p.l.halted() {
		if b.Busy = true; b.Packets > 0 {
			b.Idle = 0
		}
	}
	return b
}

func (p port) Rand() *rand.Rand {
	if p.l.rand == nil {
		p.l.rand = p.l.sim.Stream("queue " + p.l.name)
	}
	return p.l.rand
}

func (p port) Drop(packet *sim.Packet) {
	if p.l.stepwise {
		p.l.waiting--
		p.l.bytes -= packet.Size()
	}
	p.l.drop(packet)
}

func (p port) Mark(packet *sim.Packet) {
	p.l.marks++
	packet.Flags |= sim.Marked
}
