package topology

import (
	"github.com/vegasim/vegasim/queue"
	"github.com/vegasim/vegasim/sim"
)

// A start is when a waiting packet's transmission will begin.
type start struct {
	at   sim.Time
	size sim.Size
}

// cross plans a packet's whole passage as it reaches a FIFO.
func (l *Link) cross(p *sim.Packet) (arrival sim.Order, kept bool) {
	now := l.sim.Current()
	busy := l.catchUp(now)
	l.arrivals++
	if l.starts.Len() >= l.unchecked && !l.admit(p, busy) {
		return arrival, false
	}
	begin := now.At
	if busy {
		begin = l.free
		l.starts.Push(start{begin, p.Size()})
		l.bytes += p.Size()
		l.meter.set(now.At, l.starts.Len())
	} else {
		l.idle += begin - l.free
		l.serving = begin
	}
	transmission := l.rate.Time(p.Size())
	l.free = begin + transmission
	return sim.Order{At: begin + (transmission + l.delay), Since: begin, Rank: l.rank}, true
}

func (l *Link) admit(p *sim.Packet, busy bool) bool {
	b := queue.Backlog{Packets: l.starts.Len(), Bytes: l.bytes, Busy: busy}
	if !busy {
		b.Idle = l.sim.Now() - l.free
	}
	l.guardRunaway(b.Packets)
	return l.fifo.Admit(p, b)
}

// catchUp starts the packets that a plain link would have started by now, and
// reports whether one is being sent.
func (l *Link) catchUp(now sim.Order) (busy bool) {
	for l.starts.Len() > 0 {
		next := *l.starts.At(0)
		if now.Before(sim.Order{At: next.at, Since: l.serving, Rank: l.rank + 1}) {
			return true
		}
		l.starts.Pop()
		l.serving = next.at
		l.bytes -= next.size
		l.meter.set(next.at, l.starts.Len())
	}
	return now.Before(sim.Order{At: l.free, Since: l.serving, Rank: l.rank + 1})
}
