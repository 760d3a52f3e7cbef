package topology

import (
	"github.com/vegasim/vegasim/internal/simulation/sketch"
	"github.com/vegasim/vegasim/internal/simulation/station"
	"github.com/vegasim/vegasim/sim"
)

// A host is one end of a flow, and the [sim.Path] to the other. It fills one cache line. On the
// fast path, all that it keeps of its access link is when each direction will be free.
type host struct {
	lane     *lane // of what it sends
	sink     station.Endpoint
	up, down sim.Time
	id       int32 // the sim.Packet.Path of what it sends; what it receives has id^1

	ahead     bool // it has an access link, and that is crossed without events
	oneFeeder bool // it is ahead, and its packets reach the way down by one link
	passive   bool
	byValue   bool // the sink takes packets so

	reply  station.Autoreply
	delays *sketch.Ahead // of what it receives; nil if they are not measured
}

// sinkOf returns the host at the end of a sim.Packet.Path.
func (n *Network) sinkOf(path int32) *host { return n.hosts[path^1] }

func (h *host) flowName() string { return h.lane.net.flowNames[h.id/2] }

func (h *host) upRank() uint32   { return h.lane.upRank(h.id) }
func (h *host) downRank() uint32 { return h.lane.downRank(h.id ^ 1) }

// upRank and downRank return the ranks of the two access links of a sim.Packet.Path, which follow each other in Network.links.
func (l *lane) upRank(path int32) uint32   { return l.firstRank + 4*uint32(path) }
func (l *lane) downRank(path int32) uint32 { return l.upRank(path) + 2 }

// byPointer is an endpoint that takes no packet by value.
type byPointer struct{ sim.Endpoint }

func (byPointer) Fetch() int64              { return 0 }
func (byPointer) Take(*station.Packet) bool { return false }

func (h *host) Attach(e sim.Endpoint, passive bool) {
	far := h.lane.net.sinkOf(h.id)
	far.passive, far.reply = passive, station.NoReply()
	if far.sink, far.byValue = e.(station.Endpoint); !far.byValue {
		far.sink, h.lane.net.anyByPointer = byPointer{e}, true
	}
	if _, ok := e.(station.LabelReader); ok {
		h.lane.net.batches.UseLabels()
	}
}

// Put implements [station.Path].
func (h *host) Put(at, stamp sim.Time, seq int64, flags sim.Flags, size sim.Size) {
	lane := h.lane
	begin, free, arrival := lane.access.of(size, flags).cross(h.up, at)
	entry := lane.entry.station
	if !(arrival < lane.entry.openUntil && begin-at <= lane.longWait && entry.HasRoom()) {
		h.putOtherwise(at, stamp, seq, flags, size)
		return
	}
	id, hop, rank := h.id, lane.first, lane.upRank(h.id)
	p := entry.Place()
	h.up = free
	p.At, p.Since, p.Stamp, p.Seq, p.Rank, p.Path, p.Hop, p.Flags = arrival, begin, stamp, seq, rank, id, hop, flags
	p.SetSize(size)
}

func (h *host) putOtherwise(at, stamp sim.Time, seq int64, flags sim.Flags, size sim.Size) {
	lane := h.lane
	if wait := h.up - at; wait > lane.longWait && wait <= lane.runawayWait && flags&sim.ACK == 0 { // no station sends data
		h.hold(stamp, seq, flags, size)
		return
	}
	h.Send(station.NewPacket(lane.net.sim, stamp, seq, flags, size), at)
}

// Autoreply implements [station.Acknowledger].
func (h *host) Autoreply(in sim.Path) *station.Autoreply {
	if far, _ := in.(*host); far != h.lane.net.sinkOf(h.id) || h.lane.net.observer != nil { // the plain path is the reference
		return nil
	}
	return &h.reply
}

func (h *host) Send(p *sim.Packet, at sim.Time) {
	lane, n := h.lane, h.lane.net
	if p.Path, p.Hop = h.id, atEntry; !h.ahead {
		h.sendNow(p, at)
		return
	}
	begin, free, arrival := lane.access.of(p.Size(), p.Flags).cross(h.up, at)
	h.up = free
	switch when := (sim.Order{At: arrival, Since: begin, Rank: h.upRank()}); {
	case begin-at > lane.runawayWait:
		h.runAway(when.Rank)
	case arrival < lane.entry.openUntil:
		p.Hop = lane.first
		n.toStation(lane.entry.station, p, when)
	case n.inBatch:
		n.toStation(n.clock, p, when)
	default:
		n.sim.Deliver(p, when)
	}
}

// sendNow is Send for a host that is not ahead.
func (h *host) sendNow(p *sim.Packet, now sim.Time) {
	if n := h.lane.net; h.lane.access.rate == 0 {
		n.forward(p, now)
	} else {
		n.links[indexOf(h.upRank())].enqueue(p)
	}
}

// approach takes a packet that is at its route's last router now.
func (h *host) approach(p *sim.Packet, now sim.Time) {
	p.Hop = atHost
	switch {
	case h.ahead:
		h.descend(p, now)
	case h.lane.access.rate == 0:
		h.arrive(p, now)
	default:
		h.lane.net.links[indexOf(h.downRank())].enqueue(p)
	}
}

// descend takes a packet down the access link ahead of the clock, given when it gets there.
func (h *host) descend(p *sim.Packet, at sim.Time) {
	lane := h.lane
	begin, free, arrival := lane.access.of(p.Size(), p.Flags).cross(h.down, at)
	if h.down = free; begin-at > lane.runawayWait {
		h.runAway(h.downRank())
	}
	if d := h.delays; d != nil && !p.Has(undelayed) && !d.TryAdd(float64(arrival), float64(arrival-p.Stamp)) {
		d.Add(float64(arrival), float64(arrival-p.Stamp))
	}
	if h.passive {
		h.sink.Receive(p, arrival)
	} else {
		lane.net.toClock(p, sim.Order{At: arrival, Since: begin, Rank: h.downRank()})
	}
}

// undelayed packets are left out of a host's delays.
const undelayed = sim.SYN | sim.ACK

// arrive gives a packet to the endpoint now.
func (h *host) arrive(p *sim.Packet, now sim.Time) {
	if d := h.delays; d != nil && !h.ahead && !p.Has(undelayed) {
		d.Add(float64(now), float64(now-p.Stamp))
	}
	h.sink.Receive(p, now)
}

// accessName names one direction of the host's access link, by its rank.
func (h *host) accessName(rank uint32) string {
	return accessName(h.flowName(), (indexOf(rank)-h.lane.net.shared)%4)
}

func (h *host) runAway(rank uint32) {
	clock := h.lane.net.sim
	clock.Abort(runawayAccess(h.accessName(rank), clock.Now()))
}
