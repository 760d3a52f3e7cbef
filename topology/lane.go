package topology

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/vegasim/vegasim/internal/simulation/routing"
	"github.com/vegasim/vegasim/sim"
)

// A lane is what the flows with one Route share, in one direction.
type lane struct {
	net                   *Network
	access                pace
	longWait, runawayWait sim.Time // at an access link
	first                 int32    // where its route starts in Network.hops
	firstRank             uint32   // of all access links
	entry                 *Link    // the first of that route, or Network.nowhere
	broken                bool     // no route is left; packets follow the last one and are lost

	from, to int
	via      []int
	hash     uint64
	route    *Route // of an outward lane
	back     *lane
}

type laneKey struct {
	from, to, via string
	access        Access
	hash          uint64
}

type detourKey struct {
	from, to int
	hash     uint64
}

// lane returns the outward lane of a route.
func (n *Network) lane(r Route) (*lane, error) {
	key := laneKey{from: r.From, to: r.To, access: r.Access, hash: r.Hash}
	if len(r.Via) > 0 {
		key.via = fmt.Sprintf("%q", r.Via)
	}
	if l := n.lanes[key]; l != nil {
		return l, nil
	}
	var stops []int
	for _, name := range append(append([]string{r.From}, r.Via...), r.To) {
		node, known := n.nodes[name]
		if !known {
			return nil, fmt.Errorf("no link has a node %q", name)
		}
		stops = append(stops, node)
	}
	last := len(stops) - 1
	out := &lane{net: n, firstRank: rankOf(n.shared), access: newPace(r.Access.Rate, r.Access.Delay), from: stops[0], to: stops[last], via: stops[1:last], hash: r.Hash, route: new(r)}
	if r.Access.Rate > 0 {
		out.longWait = r.Access.Rate.Time(longBacklog * n.packetSize)
		out.runawayWait = r.Access.Rate.Time(runaway * n.packetSize)
	}
	out.back = &lane{net: n, firstRank: rankOf(n.shared), access: newPace(r.Access.Rate, r.Access.Delay), longWait: out.longWait, runawayWait: out.runawayWait, from: out.to, to: out.from, hash: r.Hash}
	if out.choose(); out.broken {
		return nil, fmt.Errorf("there is no route from %s to %s", r.From, r.To)
	}
	if n.hops[out.first] == nil && r.Access.Rate == 0 {
		return nil, errors.New("its route has no link: give it two different nodes, or access links")
	}
	n.lanes[key], n.order = out, append(n.order, out)
	return out, nil
}

// choose gives an outward lane, and its way back, the best route now.
func (l *lane) choose() {
	arcs, ok := l.net.graph.RouteBy(l.hash, l.from, l.via, l.to)
	l.broken, l.back.broken = !ok, !ok
	if ok {
		l.follow(arcs)
		l.back.follow(routing.Reverse(arcs))
	}
}

func (l *lane) follow(arcs []int) {
	l.first = l.net.store(arcs)
	l.entry = cmp.Or(l.net.hops[l.first], &l.net.nowhere)
}

// store returns where a route starts in n.hops. Routes are never removed, because
// packets in flight point into them, and never stored twice.
func (n *Network) store(arcs []int) int32 {
	key := make([]byte, 0, 4*len(arcs))
	for _, arc := range arcs {
		key = append(key, byte(arc), byte(arc>>8), byte(arc>>16), byte(arc>>24))
	}
	first, known := n.routes[string(key)]
	if !known {
		first = int32(len(n.hops))
		n.routes[string(key)] = first
		for i, arc := range arcs {
			l := n.links[arc]
			n.hops, l.leadsOn = append(n.hops, l), l.leadsOn || i+1 < len(arcs)
		}
		n.hops = append(n.hops, nil)
	}
	return first
}

// divert gives a packet that meets a link that is down a new route from where it
// stands, if its flow still has a route at all.
func (n *Network) divert(p *sim.Packet, blocked *Link) bool {
	lane := n.hosts[p.Path].lane
	if lane.broken {
		return false
	}
	key := detourKey{blocked.from, lane.to, lane.hash}
	first, known := n.detour[key]
	if !known {
		first = -1
		if arcs, ok := n.graph.RouteBy(lane.hash, blocked.from, nil, lane.to); ok {
			first = n.store(arcs)
		}
		n.detour[key] = first
	}
	if first >= 0 {
		p.Hop = first
	}
	return first >= 0
}
