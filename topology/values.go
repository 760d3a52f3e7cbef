package topology

import (
	"github.com/vegasim/vegasim/internal/simulation/station"
	"github.com/vegasim/vegasim/sim"
)

// This file hands packets over between the clock, which has them by pointer, and the stations.

// Arrive implements [station.Network].
func (r *routers) Arrive(ready []station.Packet) int {
	n := (*Network)(r)
	if len(n.hosts) <= cachedHosts {
		return n.arrive(ready)
	}
	if n.fetchedSinks == 0 {
		const together = 16 // endpoints, of several cache lines each
		some := ready[:min(len(ready), together)]
		n.fetchHosts(some)
		for i := range some {
			n.fetchedSum += n.sinkOf(some[i].Path).sink.Fetch()
		}
		n.fetchedSinks = len(some)
	}
	arrived := n.arrive(ready[:min(len(ready), n.fetchedSinks)])
	n.fetchedSinks -= arrived
	return arrived
}

func (n *Network) arrive(ready []station.Packet) int {
	for i := range ready {
		p := &ready[i]
		sink := n.sinkOf(p.Path).sink
		if !n.batches.Reach(p) {
			return i
		}
		if p.Hop != atHost {
			(*routers)(n).Receive(n.batches.Unpack(p), p.At)
		} else if !sink.Take(p) {
			sink.Receive(n.batches.Unpack(p), p.At)
		}
	}
	return len(ready)
}

func (n *Network) passageOf(p *station.Packet) passage {
	return passage{n.batches.Unpack(p), p.Since, p.At}
}

// Unpack implements [station.Packer].
func (r *routers) Unpack(value *station.Packet) *sim.Packet { return r.batches.Unpack(value) }

// Pack implements [station.Packer]. A packet stays the same object if a program may know it by its address:
// for an endpoint that takes no values, or where queues share state.
func (r *routers) Pack(value *station.Packet, p *sim.Packet, when sim.Order) {
	r.batches.Pack(value, p, when, r.anyShares || r.anyByPointer && !(*Network)(r).sinkOf(p.Path).byValue)
}

func (n *Network) toStation(st *station.Station, p *sim.Packet, when sim.Order) {
	if st.HasRoom() {
		(*routers)(n).Pack(st.Place(), p, when)
		return
	}
	var value station.Packet
	(*routers)(n).Pack(&value, p, when)
	st.Deliver(&value)
}

func (n *Network) toClock(p *sim.Packet, when sim.Order) {
	if n.inBatch {
		n.toStation(n.clock, p, when)
	} else {
		n.sim.Deliver(p, when)
	}
}
