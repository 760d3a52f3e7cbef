// Package topology joins nodes with links, and moves packets along routes.
//
// Packets take one of two paths through the code, which give the same results to the bit.
// The plain one, which an [Observer] sees, spends an event of the clock on each arrival and
// on each end of a transmission. On the fast one a link is a station: it takes its
// arrivals by value, in sorted batches, and carries each packet straight on to the next place where
// packets merge. A flow's access links, which no other flow feeds, and a receiver without a
// timer are crossed on the way.
package topology

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/vegasim/vegasim/internal/simulation/routing"
	"github.com/vegasim/vegasim/internal/simulation/station"
	"github.com/vegasim/vegasim/queue"
	"github.com/vegasim/vegasim/sim"
)

// A Duplex describes a pair of links, one each way. Nodes exist by being named.
type Duplex struct {
	Name                string // "From-To" if empty; the way back is Name + ".reverse"
	From, To            string
	Rate                sim.Rate
	Delay               sim.Time     // one way
	Queue, ReverseQueue queue.Config // drop-tail without a limit if nil
	Loss, ReverseLoss   float64      // chance that a packet is lost on the wire

	ReverseRate  sim.Rate  // Rate if 0
	ReverseDelay *sim.Time // Delay if nil
	// Capacity, if not nil, sets the pace of the forward direction in place of Rate, which
	// is then its mean. No other link may have the same one.
	Capacity Capacity
}

// A Config describes a network.
type Config struct {
	Links      []Duplex
	PacketSize sim.Size // of a full data packet, which queues take as their unit

	// Observer, if not nil, is told of everything that happens to a packet on any
	// link, access links included. It makes all links plain, and changes no result.
	Observer Observer
}

// An Observer watches packets. It must neither keep nor change one, apart from
// its Extra's ID.
type Observer func(what Happening, link *Link, p *sim.Packet)

// A Happening is a step in a packet's passage over a link.
type Happening uint8

// The steps. Dropped may follow Enqueued or Sent.
const (
	Enqueued Happening = iota // it reaches the link's queue
	Sent                      // its transmission starts
	Received                  // it reaches the far node
	Dropped
)

// Values of sim.Packet.Hop other than an index into Network.hops.
const (
	atHost     = -1 - iota // at the end of the last access link
	atEntry                // at the first router, with its route still to be chosen
	atEnd                  // no packet, but the end of a transmission
	lostOnWire             // to be counted as dropped when it would have arrived
)

// A Network is a set of links and the flows' paths over them.
type Network struct {
	sim       *sim.Simulator
	hops      []*Link // the routes, one after another, each closed by nil
	hosts     []*host // by the sim.Packet.Path of what they send
	flowNames []string
	// links is in order of rank: the shared ones, then with an Observer the access links.
	links []*Link

	anyLands     bool
	anyByPointer bool // some endpoint takes no packets by value
	anyShares    bool // some queue's parameters hold a reference
	linksFail    bool
	rerouted     map[int32]bool // by the number of the flow
	routeChanges []sim.Time     // that are still to come; in order, once started

	backlogs   []*backlog // by host; nil until it needs one
	sparePages *page

	batches              *station.Batches // nil for a link of an ns-2 script
	unbatched            bool             // all links are on the clock for good
	started              bool
	shortTurns, patience float64          // reviews in a row that have found turns short, and how many may
	clock                *station.Station // takes what links' stations have for the clock

	inBatch   bool                    // a station is running
	sent      *[atOnce]station.Packet // by that, and still to be carried on
	sentCount int
	waits     *[atOnce]float64 // for it to count together

	fetchedSinks int   // of the next packets for the clock
	fetchedSum   int64 // of no use but to make loads happen

	observer   Observer
	packetSize sim.Size

	shared   int // links that are no access links
	nodes    map[string]int
	degree   []int // of each node
	allNodes int   // with the flows' own hosts
	graph    routing.Graph
	lanes    map[laneKey]*lane
	order    []*lane             // lanes, as they were made
	routes   map[string]int32    // where each route starts in hops
	detour   map[detourKey]int32 // until a link goes up or down
	nowhere  Link                // stands for the first link of a route that has none, and is never open
}

// New builds a network. A simulator can have only one.
func New(s *sim.Simulator, c Config) (*Network, error) {
	if c.PacketSize <= 0 {
		return nil, errors.New("a network needs a PacketSize")
	}
	n := &Network{
		sim: s, batches: station.New(s), observer: c.Observer, packetSize: c.PacketSize, shared: 2 * len(c.Links), anyLands: c.Observer != nil,
		nodes: map[string]int{}, lanes: map[laneKey]*lane{}, routes: map[string]int32{}, rerouted: map[int32]bool{},
		sent: new([atOnce]station.Packet), waits: new([atOnce]float64),
	}
	s.At(s.Now(), n.start)
	for _, d := range c.Links {
		if err := n.addDuplex(d); err != nil {
			return nil, err
		}
	}
	n.allNodes = len(n.nodes)
	s.HandleArrivals((*routers)(n))
	return n, nil
}

func (n *Network) addDuplex(d Duplex) error {
	if d.Name == "" {
		d.Name = d.From + "-" + d.To
	}
	backRate, backDelay := cmp.Or(d.ReverseRate, d.Rate), *cmp.Or(d.ReverseDelay, &d.Delay)
	if !(min(d.Rate, backRate) > 0 && min(d.Delay, backDelay) >= 0 && min(d.Loss, d.ReverseLoss) >= 0 && max(d.Loss, d.ReverseLoss) <= 1) {
		return fmt.Errorf("link %s needs a Rate above 0, a Delay of 0 or more, and losses from 0 to 1", d.Name)
	}
	from, to := n.addNode(d.From), n.addNode(d.To)
	n.degree[from]++
	n.degree[to]++
	n.graph.AddLink(from, to, float64(d.Delay+backDelay)/2)
	forward := &Link{net: n, name: d.Name, from: from, to: to, pace: newPace(d.Rate, d.Delay), loss: d.Loss}
	if d.Capacity != nil {
		forward.vary().capacity = d.Capacity
	}
	return errors.Join(
		n.addLink(forward, d.Queue),
		n.addLink(&Link{name: d.Name + ".reverse", from: to, to: from, pace: newPace(backRate, backDelay), loss: d.ReverseLoss}, d.ReverseQueue),
	)
}

func (n *Network) addNode(name string) int {
	if _, known := n.nodes[name]; !known {
		n.nodes[name] = len(n.nodes)
		n.degree = append(n.degree, 0)
	}
	return n.nodes[name]
}

// Links returns the links of the Config in order, each followed by its reverse.
func (n *Network) Links() []*Link { return append([]*Link(nil), n.links[:n.shared]...) }
