package topology

import (
	"github.com/vegasim/vegasim/internal/simulation/station"
	"github.com/vegasim/vegasim/sim"
)

// keepSent is [Link.carry] within a batch, whose packets are carried on together.
func (l *Link) keepSent(w passage) {
	n := l.net
	if n.sentCount == len(n.sent) {
		l.carrySent()
	}
	(*routers)(n).Pack(&n.sent[n.sentCount], w.packet, sim.Order{At: w.arrival, Since: w.begin, Rank: l.rank})
	n.sentCount++
}

func (l *Link) carrySent() {
	if n := l.net; n.sentCount > 0 {
		l.carryAll(n.sent[:n.sentCount])
		n.sentCount = 0
	}
}

// carryAll is carry for up to atOnce packets.
func (l *Link) carryAll(sent []station.Packet) {
	n := l.net
	if l.reorders || len(l.cuts) > 0 && l.cuts[0] <= sent[len(sent)-1].At {
		for i := range sent {
			l.carry(n.passageOf(&sent[i]))
		}
		return
	}
	if l.wire != nil {
		sent = l.dropLost(sent)
	}
	if len(n.hosts) > cachedHosts {
		n.fetchHosts(sent)
	}
	for i := range sent {
		p := &sent[i]
		if l.leadsOn && n.hops[p.Hop] != nil {
			next := n.hops[p.Hop]
			if to := next.station; p.At < next.openUntil && to.HasRoom() {
				*to.Place() = *p
			} else if p.At < next.openUntil {
				to.Deliver(p)
			} else {
				n.clock.Deliver(p)
			}
			continue
		}
		h := n.sinkOf(p.Path)
		lane := h.lane
		begin, free, at := lane.access.of(p.Size(), p.Flags).cross(h.down, p.At)
		if !h.oneFeeder || begin-p.At > lane.runawayWait {
			l.pass(n.passageOf(p))
			continue
		}
		if !h.passive {
			if rank, d := lane.downRank(p.Path), h.delays; n.clock.HasRoom() {
				q := n.clock.Place()
				*q = *p
				q.At, q.Since, q.Rank, q.Hop, h.down = at, begin, rank, atHost, free
				if d != nil && p.Flags&undelayed == 0 && !d.TryAdd(float64(at), float64(at-p.Stamp)) {
					d.Add(float64(at), float64(at-p.Stamp))
				}
				continue
			}
		} else if h.reply.Covers(p.Seq, p.Flags) {
			begin, up, arrival := lane.access.of(sim.HeaderSize, sim.ACK).cross(h.up, at)
			if to := lane.entry.station; arrival < lane.entry.openUntil && to.HasRoom() {
				stamp, seq, d := p.Stamp, h.reply.Answer(p.Seq), h.delays
				q := to.Place()
				h.down, h.up = free, up
				q.At, q.Since, q.Stamp, q.Seq, q.Rank, q.Path, q.Hop, q.Flags = arrival, begin, stamp, seq, lane.upRank(h.id), h.id, lane.first, sim.ACK
				q.SetSize(sim.HeaderSize)
				if d != nil && !d.TryAdd(float64(at), float64(at-stamp)) {
					d.Add(float64(at), float64(at-stamp))
				}
				continue
			}
		}
		p.At, p.Since, p.Rank, p.Hop, h.down = at, begin, lane.downRank(p.Path), atHost, free
		h.reach(p)
	}
}

// reach takes a packet that has come down the access link ahead of the clock.
func (h *host) reach(p *station.Packet) {
	if d := h.delays; d != nil && p.Flags&undelayed == 0 && !d.TryAdd(float64(p.At), float64(p.At-p.Stamp)) {
		d.Add(float64(p.At), float64(p.At-p.Stamp))
	}
	switch n := h.lane.net; {
	case !h.passive:
		n.clock.Deliver(p)
	case !h.sink.Take(p):
		h.sink.Receive(n.batches.Unpack(p), p.At)
	}
}

// Beyond cachedHosts they leave the processor's cache, and are best fetched several at once.
const cachedHosts = 2048

// fetchHosts brings the packets' hosts into the cache. A loop this short has many fetches under way at once.
func (n *Network) fetchHosts(some []station.Packet) {
	var sum int32
	for i := range some {
		sum += n.sinkOf(some[i].Path).id
	}
	n.fetchedSum = int64(sum)
}

// dropLost draws the random losses, and returns the other packets.
func (l *Link) dropLost(sent []station.Packet) []station.Packet {
	kept := 0
	for i := range sent {
		if l.wire.Float64() < l.loss {
			l.lose(l.net.passageOf(&sent[i]))
			continue
		}
		if kept < i {
			sent[kept] = sent[i]
		}
		kept++
	}
	return sent[:kept]
}
