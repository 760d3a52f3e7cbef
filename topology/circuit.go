package topology

import (
	"errors"
	"fmt"
	"slices"

	"github.com/vegasim/vegasim/internal/simulation/hook"
	"github.com/vegasim/vegasim/internal/simulation/sketch"
	"github.com/vegasim/vegasim/sim"
)

// A Route says where a flow goes. Between the nodes that it names, it takes the
// least delay there and back, then the fewest hops, then the links that come first in
// the Config. ACKs return the same way.
type Route struct {
	From, To string
	Via      []string
	Access   Access
	// Hash, unless it is 0, picks among routes of equal delay and hops, as ECMP does:
	// at each node, flows with different values spread evenly over the equal links.
	Hash uint64
}

// Access gives a flow two hosts of its own, each joined to an end of its route by
// a link with an unlimited queue. The zero value puts the flow on the nodes themselves.
type Access struct {
	Rate  sim.Rate
	Delay sim.Time // of each of the two links, one way
}

// A Circuit is one flow's two paths.
type Circuit struct {
	hosts [2]host
}

// Out returns the path from the route's From to its To.
func (c *Circuit) Out() sim.Path { return &c.hosts[0] }

// Back returns the other path.
func (c *Circuit) Back() sim.Path { return &c.hosts[1] }

func init() {
	hook.MeasureDelays = func(circuit any, into *sketch.Ahead) { circuit.(*Circuit).hosts[1].delays = into }
}

// Connect adds a flow. Flows are numbered from 0 in the order of these calls.
func (n *Network) Connect(name string, r Route) (*Circuit, error) {
	if !(r.Access.Rate > 0 && r.Access.Delay >= 0 || r.Access == Access{}) {
		return nil, fmt.Errorf("flow %s: its Access needs a Rate above 0 and a Delay of 0 or more", name)
	}
	out, err := n.lane(r)
	if err != nil {
		return nil, fmt.Errorf("flow %s: %w", name, err)
	}
	c := new(Circuit)
	if flows := len(n.flowNames); flows == cap(n.flowNames) { // append alone would leave four times as much garbage
		n.flowNames, n.hosts = slices.Grow(n.flowNames, flows+1), slices.Grow(n.hosts, 2*flows+2)
	}
	n.flowNames = append(n.flowNames, name)
	for i, lane := range []*lane{out, out.back} {
		id := len(n.hosts)
		c.hosts[i] = host{
			lane: lane, id: int32(id), ahead: r.Access.Rate > 0 && n.observer == nil,
		}
		n.hosts = append(n.hosts, &c.hosts[i])
	}
	c.hosts[0].findFeeders()
	c.hosts[1].findFeeders()
	if r.Access.Rate == 0 { // it sends to a link from timers, and only the clock knows the order of those that tie
		n.endBatches()
	}
	if n.observer == nil {
		return c, nil
	}
	// Four links for every flow, used or not, give each the rank that the fast path gives it.
	source, sink := n.allNodes, n.allNodes+1
	if r.Access.Rate > 0 {
		n.allNodes += 2
	}
	for i, ends := range [4][2]int{{source, out.from}, {out.to, sink}, {sink, out.to}, {out.from, source}} {
		l := &Link{name: accessName(name, i), from: ends[0], to: ends[1], pace: out.access}
		err = errors.Join(err, n.addLink(l, nil))
	}
	return c, err
}

// accessName names a flow's i-th access link on a round trip.
func accessName(flow string, i int) string {
	return flow + [...]string{".src", ".dst", ".dst.reverse", ".src.reverse"}[i]
}
