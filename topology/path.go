package topology

import (
	"errors"
	"fmt"

	"github.com/vegasim/vegasim/sim"
)

// A Route says where a flow goes. Between the nodes that it names, it takes the
// least delay, then the fewest hops, then the links that come first in the Config.
// ACKs return the same way.
type Route struct {
	From, To string
	Via      []string
	Access   Access
}

// Access gives a flow two hosts of its own, each joined to an end of its route by
// a link with an unlimited queue. The zero value puts the flow on the nodes themselves.
type Access struct {
	Rate  sim.Rate
	Delay sim.Time // of each of the two links, one way
}

// A Circuit is one flow's two paths.
type Circuit struct {
	paths [2]path
	name  string
	route Route
}

// Out returns the path from the route's From to its To.
func (c *Circuit) Out() sim.Path { return &c.paths[0] }

// Back returns the other path.
func (c *Circuit) Back() sim.Path { return &c.paths[1] }

// Connect adds a flow. Flows are numbered from 0 in the order of these calls.
func (n *Network) Connect(name string, r Route) (*Circuit, error) {
	if !(r.Access.Rate > 0 && r.Access.Delay >= 0 || r.Access == Access{}) {
		return nil, fmt.Errorf("flow %s: its Access needs a Rate above 0 and a Delay of 0 or more", name)
	}
	out, err := n.lane(r)
	if err != nil {
		return nil, fmt.Errorf("flow %s: %w", name, err)
	}
	c := &Circuit{name: name, route: r}
	for i, lane := range []*lane{out, out.back} {
		c.paths[i] = path{lane: lane, id: int32(len(n.paths)), circuit: c}
		n.paths = append(n.paths, &c.paths[i])
	}
	if n.observer == nil {
		return c, nil
	}
	// Four links for every flow, used or not, give each the rank that the fast path gives it.
	source, sink := n.hosts, n.hosts+1
	if r.Access.Rate > 0 {
		n.hosts += 2
	}
	for i, ends := range [4][2]int{{source, out.from}, {out.to, sink}, {sink, out.to}, {out.from, source}} {
		l := &Link{name: c.accessName(i), from: ends[0], to: ends[1], rate: r.Access.Rate, delay: r.Access.Delay}
		err = errors.Join(err, n.addLink(l, nil))
	}
	return c, err
}

// accessName names the i-th access link on a round trip.
func (c *Circuit) accessName(i int) string {
	return c.name + [...]string{".src", ".dst", ".dst.reverse", ".src.reverse"}[i]
}

// A path is one direction of a flow. On the fast path, all that it keeps of its
// two access links is when each will be free.
type path struct {
	lane    *lane
	sink    sim.Endpoint
	free    [2]sim.Time
	id      int32
	passive bool
	circuit *Circuit
}

// The access links of a path.
const (
	ingress = iota
	egress
)

func (t *path) Attach(e sim.Endpoint, passive bool) { t.sink, t.passive = e, passive }

func (t *path) Send(p *sim.Packet, at sim.Time) {
	n := t.lane.net
	p.Path, p.Hop = t.id, t.lane.first
	if t.lane.access.Rate == 0 {
		n.forward(p)
		return
	}
	if n.routesChange {
		p.Hop = atEntry
	}
	if n.observer != nil {
		n.links[t.linkID(ingress)].enqueue(p)
		return
	}
	n.sim.Deliver(p, t.cross(ingress, p, at))
}

// leave takes a packet that reaches the route's last router at the given time.
func (t *path) leave(p *sim.Packet, at sim.Time) {
	n := t.lane.net
	p.Hop = atHost
	switch {
	case t.lane.access.Rate == 0:
		t.sink.Receive(p, at)
	case n.observer != nil:
		n.links[t.linkID(egress)].enqueue(p)
	case t.passive:
		t.sink.Receive(p, t.cross(egress, p, at).At)
	default:
		n.sim.Deliver(p, t.cross(egress, p, at))
	}
}

func (t *path) linkID(which int) int { return t.lane.net.shared + 2*int(t.id) + which }

// cross takes a packet over an access link that it reaches at the given time.
func (t *path) cross(which int, p *sim.Packet, at sim.Time) sim.Order {
	begin := at
	if free := t.free[which]; free > at {
		if begin = free; free-at > t.lane.runawayWait {
			t.runAway(which)
		}
	}
	transmission := t.lane.access.Rate.Time(p.Size())
	t.free[which] = begin + transmission
	return sim.Order{At: begin + (transmission + t.lane.access.Delay), Since: begin, Rank: uint32(2 * t.linkID(which))}
}

func (t *path) runAway(which int) {
	clock := t.lane.net.sim
	clock.Abort(runawayAccess(t.circuit.accessName(2*int(t.id%2)+which), clock.Now()))
}

// Fullest returns the link, perhaps an access link, that holds the most packets,
// waiting or on the wire, and about how many. It explains [sim.ErrTooManyPackets].
func (n *Network) Fullest() (link string, packets float64) {
	consider := func(name func() string, rate sim.Rate, free, delay sim.Time, waiting int) {
		held := float64(waiting) + float64(free+delay-n.sim.Now())*rate.Packets(n.packetSize)
		if free > 0 && held > packets {
			link, packets = name(), held
		}
	}
	for _, l := range n.links {
		consider(l.Name, l.rate, l.free, l.delay, l.waiting)
	}
	for _, t := range n.paths {
		for which, free := range t.free {
			name := func() string { return t.circuit.accessName(2*int(t.id%2) + which) }
			consider(name, t.lane.access.Rate, free, t.lane.access.Delay, 0)
		}
	}
	return link, packets
}
