package topology

import (
	"math"

	"github.com/vegasim/vegasim/internal/ns2/hook"
	"github.com/vegasim/vegasim/queue"
	"github.com/vegasim/vegasim/sim"
)

func init() { hook.NewLink = newScriptLink }

// scriptPacketSize is ns-2's usual size of a data packet.
const scriptPacketSize = 1000

// A scriptLink is a plain link of an ns-2 script, alone in a network that takes no arrivals.
type scriptLink struct {
	l        *Link
	measured bool
	// While passing, the link's last transmission ends at end, and no event stands for that.
	passing bool
	end     sim.Order
}

func newScriptLink(s *sim.Simulator, c hook.LinkConfig) (hook.Link, error) {
	n := &Network{sim: s, packetSize: scriptPacketSize, shared: math.MaxInt}
	n.observer = func(what Happening, _ *Link, p *sim.Packet) {
		switch what {
		case Sent:
			c.Sent(p)
		case Dropped:
			c.Dropped(p)
		}
	}
	l := &Link{name: c.Name, from: c.From, to: c.To}
	err := n.addLink(l, c.Queue.(queue.Config))
	l.token = c.End
	return &scriptLink{l: l}, err
}

func (s *scriptLink) Enqueue(p *sim.Packet, rank uint32) {
	s.announceEnd()
	s.l.rank = rank
	s.l.enqueue(p)
}

// announceEnd gives a transmission that Pass has started its event, if it is still under way.
func (s *scriptLink) announceEnd() {
	if l := s.l; s.passing && l.sim.Current().Before(s.end) {
		l.busy = true
		l.sim.Deliver(l.token, s.end)
	}
	s.passing = false
}

func (s *scriptLink) Pass(p *sim.Packet, rank uint32) bool {
	l := s.l
	now := l.sim.Now()
	if now <= s.end.At {
		s.announceEnd()
	}
	if l.busy || s.measured {
		return false
	}
	transmission := l.rate.Time(p.Size())
	s.passing, s.end = true, sim.Order{At: now + transmission, Since: now, Rank: rank + 1}
	l.sim.Deliver(p, sim.Order{At: now + (transmission + l.delay), Since: now, Rank: rank})
	return true
}

func (s *scriptLink) Finish(rank uint32) {
	s.l.rank = rank
	s.l.end()
}

func (s *scriptLink) Set(rate sim.Rate, delay sim.Time) { s.l.pace = newPace(rate, delay) }

func (s *scriptLink) Measured() any {
	s.announceEnd()
	s.measured = true
	return s.l
}
