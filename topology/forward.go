package topology

import "github.com/vegasim/vegasim/sim"

// routers is a Network as the simulator sees it.
type routers Network

// Receive takes an event of the clock: a packet at the end of a link, or a link's own event.
func (r *routers) Receive(p *sim.Packet, now sim.Time) {
	n := (*Network)(r)
	switch {
	case n.anyLands || p.Hop < atEntry:
		n.receive(p, now)
	case p.Hop != atHost:
		n.forward(p, now)
	default:
		n.sinkOf(p.Path).arrive(p, now)
	}
}

// receive is Receive in full. The usual case is apart, so that it saves no register across a call.
func (n *Network) receive(p *sim.Packet, now sim.Time) {
	from := indexOf(n.sim.Current().Rank)
	switch {
	case p.Hop == atEnd:
		n.links[from].end()
	case p.Hop == lostOnWire:
		n.links[from].drop(p)
	case n.anyLands && from < len(n.links) && n.links[from].lands && !n.links[from].land(p):
	case p.Hop == atHost:
		n.sinkOf(p.Path).arrive(p, now)
	default:
		n.forward(p, now)
	}
}

// forward gives a packet that is at a router now to its next link.
func (n *Network) forward(p *sim.Packet, now sim.Time) {
	if p.Hop == atEntry {
		p.Hop = n.hosts[p.Path].lane.first
	}
	l := n.hops[p.Hop]
	if l == nil || !l.simple {
		n.offer(p, l, now)
		return
	}
	// This is plan and pass in short, for the many networks that are too small for batches.
	begin := now
	if l.arrivals++; now > l.free && l.starts.len() == 0 && l.unchecked > 0 {
		l.idle, l.begun = l.idle+(now-l.free), now
		l.waits.AddZero()
	} else if begin = l.join(p, now); begin == sim.Never {
		return
	}
	t := l.of(p.Size(), p.Flags)
	l.free = begin + t.transmission
	arrival := begin + t.passage
	if p.Hop++; n.hops[p.Hop] != nil {
		l.pass(passage{p, begin, arrival})
	} else if h := n.sinkOf(p.Path); h.oneFeeder {
		p.Hop = atHost
		h.descend(p, arrival)
	} else {
		n.sim.Deliver(p, sim.Order{At: arrival, Since: begin, Rank: l.rank})
	}
}

// offer is forward for any link, or for none at the end of the route.
func (n *Network) offer(p *sim.Packet, l *Link, now sim.Time) {
	switch {
	case l == nil:
		n.sinkOf(p.Path).approach(p, now)
	case l.down && n.divert(p, l):
		n.forward(p, now)
	case l.station != nil && n.started:
		n.toStation(l.station, p, n.sim.Current())
	case l.stepwise:
		p.Hop++
		l.enqueue(p)
	default:
		l.plan(p, now)
	}
}

// A passage is a packet's way over a link's wire.
type passage struct {
	packet         *sim.Packet
	begin, arrival sim.Time
}

// send puts a packet on the wire. Those of a batch are carried on together.
func (l *Link) send(w passage) {
	if l.net.inBatch {
		l.keepSent(w)
	} else {
		l.carry(w)
	}
}

// carry loses a packet on the wire, or passes it on.
func (l *Link) carry(w passage) {
	if (l.wire != nil || len(l.cuts) > 0) && l.loses(w.begin, w.arrival) {
		l.lose(w)
	} else {
		l.pass(w)
	}
}

// pass takes a packet on to the next place where packets merge.
func (l *Link) pass(w passage) {
	n, p, when := l.net, w.packet, sim.Order{At: w.arrival, Since: w.begin, Rank: l.rank}
	if next := n.hops[p.Hop]; next != nil {
		if w.arrival < next.openUntil {
			n.toStation(next.station, p, when)
			return
		}
	} else if h := n.sinkOf(p.Path); h.oneFeeder && !l.reorders {
		p.Hop = atHost
		h.descend(p, w.arrival)
		return
	}
	n.toClock(p, when)
}

// lose has a packet dropped when it would have arrived.
func (l *Link) lose(w passage) {
	when := sim.Order{At: w.arrival, Since: w.begin, Rank: l.rank}
	if w.packet.Hop = lostOnWire; l.station != nil && l.net.started {
		l.net.toStation(l.station, w.packet, when)
	} else {
		l.sim.Deliver(w.packet, when)
	}
}

// loses foretells [Link.land], for packets that arrive in the order in which they are sent.
func (l *Link) loses(begin, arrival sim.Time) bool {
	for len(l.cuts) > 0 && l.cuts[0] <= begin {
		l.cuts = l.cuts[1:]
	}
	return len(l.cuts) > 0 && l.cuts[0] <= arrival || l.wire != nil && l.wire.Float64() < l.loss
}
