package topology

import (
	"github.com/vegasim/vegasim/queue"
	"github.com/vegasim/vegasim/sim"
)

// A start is when a waiting packet's transmission will begin.
type start struct {
	at, wait sim.Time
	size     sim.Size
}

// starts is a queue in a slice, which a loop can walk without wrapping around.
type starts struct {
	slots      []start
	head, tail int
}

func (s *starts) len() int { return s.tail - s.head }

// makeRoom sees to it that n more fit behind the tail.
func (s *starts) makeRoom(n int) {
	if s.tail+n > len(s.slots) {
		s.moveToFront(n)
	}
}

func (s *starts) moveToFront(room int) {
	waiting := s.slots[s.head:s.tail]
	if least := len(waiting) + room; len(s.slots) < least+least/4 {
		s.slots = make([]start, 2*least+16)
	}
	s.head, s.tail = 0, copy(s.slots, waiting)
}

// plan takes a packet that reaches a FIFO, and works out its whole passage.
func (l *Link) plan(p *sim.Packet, now sim.Time) {
	if l.arrivals++; l.down {
		l.drop(p)
		return
	}
	begin, t := l.join(p, now), l.of(p.Size(), p.Flags)
	if begin == sim.Never {
		return
	}
	if begin >= l.steadyUntil && l.starts.len() > 0 {
		later, kept := l.paceAt(begin)
		if !kept {
			l.sim.Free(p)
			return
		}
		t = later.of(p.Size(), p.Flags)
	}
	p.Hop++
	l.free = begin + t.transmission
	l.send(passage{p, begin, begin + t.passage})
}

// join returns when an arrival's transmission will begin: Never if it is dropped.
func (l *Link) join(p *sim.Packet, now sim.Time) (begin sim.Time) {
	busy := l.startUpTo(now)
	waiting := l.starts.len()
	if waiting >= l.unchecked && !l.admit(p, busy) {
		return sim.Never
	}
	if !busy {
		l.idle, l.begun = l.idle+(now-l.free), now
		l.waits.AddZero()
		return now
	}
	l.starts.makeRoom(1)
	l.starts.slots[l.starts.tail] = start{l.free, l.free - now, p.Size()}
	l.starts.tail++
	l.bytes += p.Size()
	l.meter.raise(now, waiting+1)
	return l.free
}

func (l *Link) admit(p *sim.Packet, busy bool) bool {
	b := queue.Backlog{Packets: l.starts.len(), Bytes: l.bytes, Busy: busy}
	if !busy {
		b.Idle = l.sim.Now() - l.free
	}
	l.guardRunaway(b.Packets)
	return l.fifo.Admit(p, b)
}

// startUpTo starts the packets that a stepwise link would have started by now, and
// reports whether one is being sent.
func (l *Link) startUpTo(now sim.Time) (busy bool) {
	for s := &l.starts; s.head < s.tail; {
		next := &s.slots[s.head]
		if now < next.at || now == next.at && l.sending(now, now) {
			return true
		}
		s.head++
		l.begun = next.at
		l.bytes -= next.size
		l.meter.lower(next.at, s.len())
		if !l.waits.TryAdd(float64(next.wait)) {
			l.waits.Add(float64(next.wait))
		}
	}
	return l.sending(now, l.free)
}

// sending reports whether the transmission under way, which lasts until end, is still so.
func (l *Link) sending(now, end sim.Time) bool {
	return now < end || now == end && l.sim.Current().Before(sim.Order{At: end, Since: l.begun, Rank: l.rank + 1})
}
