package station

import (
	"fmt"
	"math"

	"github.com/vegasim/vegasim/internal/simulation/heap"
	"github.com/vegasim/vegasim/internal/simulation/hook"
	"github.com/vegasim/vegasim/sim"
)

const (
	// maxServed is the number of stations' events between looks at the context and the memory.
	maxServed      = 1 << 14
	turnsPerReview = 256
)

// Batches cut time into equal spans. In each, the clock runs first, and then every station
// that has work. What a station delivers is due in a later span, so all that a station or
// the clock will receive in a span is known before it begins, and is sorted once.
type Batches struct {
	// Aside counts packets that the network keeps in a form of its own, towards the clock's limit.
	Aside int

	sim                  *sim.Simulator
	clock                Clock
	current              *sim.Order // the clock's hands
	fence, latestArrival *sim.Time

	network Network
	inside  *Station // that is running; nil for the clock
	// perSecond is a power of two, so that no rounding blurs the edges of a batch.
	perSecond float64
	hosts     *Station // holds what stations deliver to the clock
	ready     []Packet // those of the open batch that have not run, in order

	opened        bool
	number        int64 // of the batch that is open, or was last
	start, finish sim.Time
	active        []*Station
	unfiled       []*Station                   // that have a tray
	caughtUp      sim.Order                    // the clock at the last CatchUp
	caughtUpTimer uint64                       // and its latest timer
	bookings      heap.Heap[sim.Time, booking] // of later batches

	served, resorted int // events since the last look, and packets that stops had sorted again
	turns, taken     int // that stations have had since the last review, and the packets in them
	held, checked    int // packets in inboxes: now, and at the last look at the memory
	sorter           sorter
	spare            spares
	spareTrays       []*tray
	boxes            boxes
	carried          sim.Flags // by a value; a packet with any other is boxed
}

// A Network is what runs on the clock.
type Network interface {
	// Arrive takes the first of the packets that stations have delivered to the clock, each after
	// [Batches.Reach] has allowed it, and returns how many.
	Arrive(ready []Packet) int
	// Review is told now and then, between two batches, how many packets a station has had
	// in a turn of late. It may close stations.
	Review(packetsPerTurn float64)
}

// A booking says that a station has work in the batch of some time. It may carry a packet
// that was too far ahead for the station's inbox.
type booking struct {
	station *Station
	packet  *Packet
}

// New returns batches that wait for Start.
func New(s *sim.Simulator) *Batches {
	b := &Batches{sim: s, clock: hook.Clock(s).(Clock), caughtUp: sim.Order{At: -1}, carried: plainFlags}
	b.current, b.fence, b.latestArrival = b.clock.Hands()
	b.clock.CountAlso(b.packets)
	return b
}

// Start lets each station lag behind the clock by up to span, which is above 0. Call it once, before
// any of them has an event to run. It returns the station by which they deliver to the clock.
func (b *Batches) Start(span sim.Time, network Network) (clock *Station) {
	_, exponent := math.Frexp(float64(span))
	b.perSecond = math.Ldexp(1, 1-exponent)
	b.hosts, b.network = b.NewStation(nil), network
	b.clock.Drive(b.run)
	return b.hosts
}

func (b *Batches) batchOf(t sim.Time) float64 { return math.Floor(float64(t) * b.perSecond) }

// enter makes a station the one that runs, or with nil the clock.
func (b *Batches) enter(st *Station) {
	if b.inside = st; st != nil {
		b.clock.Divert(&st.timers, &st.fence)
	} else {
		b.clock.Divert(nil, nil)
	}
}

// CatchUp runs the stations' events up to the present.
func (b *Batches) CatchUp() {
	if b.inside != nil || !b.opened && len(b.bookings) == 0 {
		return
	}
	clock, timer := *b.current, b.clock.Firing()
	// One event may read every link, and many timers may share one place in the order.
	again := len(b.unfiled) == 0 && clock == b.caughtUp
	if !b.opened && b.nextBatch() <= clock.At {
		b.open()
		again = false
	}
	if again && timer == b.caughtUpTimer {
		return
	}
	b.fileTrays()
	for _, st := range b.active {
		if closed := st.server == nil; !closed && (!again || st.fence <= clock.At) {
			st.serve(clock)
		}
	}
	b.enter(nil)
	*b.current, b.caughtUp, b.caughtUpTimer = clock, clock, timer
	b.fileTrays()
}

func (b *Batches) book(at sim.Time, what booking) {
	if b.opened && at < b.finish {
		b.activate(what.station)
		return
	}
	b.bookings.Push(heap.Entry[sim.Time, booking]{At: at, Item: what})
	// Between batches the clock runs freely, up to the next.
	if !b.opened && b.nextBatch() < b.clock.End() {
		b.clock.SetEnd(b.nextBatch())
	}
}

func (b *Batches) activate(st *Station) {
	if !st.active && st != b.hosts {
		st.active, b.active = true, append(b.active, st)
	}
}

// nextBatch returns the start of the first batch that is booked.
func (b *Batches) nextBatch() sim.Time {
	if len(b.bookings) == 0 || b.hosts == nil {
		return sim.Never
	}
	return sim.Time(b.batchOf(b.bookings[0].At) / b.perSecond)
}

func (b *Batches) open() {
	b.start = b.nextBatch()
	b.finish = b.start + sim.Time(1/b.perSecond)
	if !(b.batchOf(b.start) < 1<<52) {
		b.sim.Abort(fmt.Errorf("at %v s the clock is too coarse for the links' delays: shorten the run", b.start))
	}
	b.opened, b.number = true, int64(b.batchOf(b.start))
	b.clock.MoveTo(b.start)
	for len(b.bookings) > 0 && b.bookings[0].At < b.finish {
		next := b.bookings[0].Item
		b.bookings.Pop()
		if b.activate(next.station); next.packet == nil {
			continue
		}
		if b.held--; next.station.server == nil { // the clock's, or closed
			b.toClock([]Packet{*next.packet})
		} else {
			next.station.add([]Packet{*next.packet})
		}
	}
	b.ready = b.hosts.waiting()
	b.served += len(b.ready)
}

func (b *Batches) close() {
	for _, st := range b.active {
		st.release()
		st.active = false
	}
	b.hosts.release()
	b.opened, b.active = false, b.active[:0]
}

func (b *Batches) toClock(packets []Packet) {
	for i := range packets {
		b.clock.Schedule(b.Unpack(&packets[i]), packets[i].Order())
	}
}

// shorten halves the span. Each stop within a batch sorts the rest of it again,
// so a span must not hold many.
func (b *Batches) shorten() {
	var stations []*Station
	var packets [][]Packet
	for _, e := range b.bookings {
		stations, packets = append(stations, e.Item.station), append(packets, e.Item.station.empty())
	}
	b.perSecond *= 2
	for i, st := range stations {
		st.file(packets[i])
	}
}

// Reach moves the clock to a packet's arrival and reports true, unless the clock may have something to do first.
func (b *Batches) Reach(p *Packet) bool {
	if p.At >= *b.fence || *b.latestArrival >= b.start {
		return false
	}
	now := b.current
	now.At, now.Since, now.Rank = p.At, p.Since, p.Rank
	return true
}

// runReady runs the clock's packets of the open batch, and the timers among them, until
// its end. If it has other arrivals, it is given them all to merge.
func (b *Batches) runReady() error {
	for len(b.ready) > 0 {
		if *b.latestArrival >= b.start {
			b.toClock(b.ready)
			b.ready = nil
			break
		}
		next := &b.ready[0]
		if next.At < *b.fence {
			b.ready = b.ready[b.network.Arrive(b.ready):]
			continue
		}
		if err := b.clock.RunTimers(next.Order()); err != nil || next.At >= b.clock.End() {
			return err
		}
		if next.At >= *b.fence { // another event is due at the same time
			b.toClock(b.ready[:1])
			b.ready = b.ready[1:]
		}
	}
	return nil
}

// run runs the clock and the stations in turns.
func (b *Batches) run(until sim.Time) error {
	for {
		end := min(until, b.finish)
		if !b.opened {
			end = min(until, b.nextBatch())
		}
		b.clock.SetEnd(end)
		if err := b.runReady(); err != nil {
			return err
		}
		if err := b.clock.Run(); err != nil {
			return err
		}
		if !b.opened {
			if b.nextBatch() >= until {
				b.clock.MoveTo(until)
				b.CatchUp()
				return nil
			}
			b.open()
			continue
		}
		if end = b.clock.End(); end < min(until, b.finish) { // it was opened by an event
			continue
		}
		b.clock.MoveTo(end)
		if b.CatchUp(); until < b.finish {
			return nil
		}
		b.close()
		if err := b.takeStock(); err != nil {
			return err
		}
	}
}

// packets leaves out those in boxes, which the clock counts itself.
func (b *Batches) packets() int {
	return b.Aside + max(0, b.held-(len(b.boxes.packets)-len(b.boxes.free)))
}

// takeStock does what is due between two batches.
func (b *Batches) takeStock() error {
	if b.resorted > 2*maxServed {
		b.shorten()
		b.resorted = 0
	}
	if b.turns >= turnsPerReview {
		mean := float64(b.taken) / float64(b.turns)
		b.turns, b.taken = 0, 0
		b.network.Review(mean)
	}
	if b.served < maxServed {
		return nil
	}
	b.served, b.resorted = 0, 0
	b.clock.CheckRoom()
	return b.clock.Err()
}
