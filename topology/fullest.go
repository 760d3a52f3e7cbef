package topology

import "github.com/vegasim/vegasim/sim"

// Fullest returns the link, perhaps an access link, that holds the most packets,
// waiting or on the wire, and about how many. It explains [sim.ErrTooManyPackets].
func (n *Network) Fullest() (link string, packets float64) {
	now := n.sim.Now()
	// planned takes a link to be busy until it is free, though for no longer than the run has lasted.
	planned := func(p *pace, from, free sim.Time) float64 {
		if free == 0 { // it has sent nothing
			return 0
		}
		return float64(float64(max(0, free-from+min(p.delay, now))) * p.rate.Packets(n.packetSize))
	}
	reached := now // by the last packet on its way to a host, whose access link the fast path has planned for already
	for _, l := range n.links {
		if held := min(float64(l.waiting)+planned(&l.pace, now, l.free), float64(l.arrivals-l.drops)); held > packets {
			link, packets = l.name, held
		}
		if l.free > 0 {
			reached = max(reached, l.free+l.delay)
		}
	}
	for _, h := range n.hosts {
		if held := planned(&h.lane.access, now, h.up); held > packets {
			link, packets = h.accessName(h.upRank()), held
		}
		far := n.sinkOf(h.id)
		if held := planned(&h.lane.access, reached, far.down); held > packets {
			link, packets = far.accessName(far.downRank()), held
		}
	}
	return link, packets
}
