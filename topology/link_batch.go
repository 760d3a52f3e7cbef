package topology

import (
	"math"

	"github.com/vegasim/vegasim/internal/simulation/station"
	"github.com/vegasim/vegasim/sim"
)

// planAll is plan for drop-tail, up to the first unusual packet. It gives each the place of
// its arrival at the far end, and returns how many it has taken.
func (l *Link) planAll(batch []station.Packet) (taken int) {
	l.starts.makeRoom(len(batch))
	for before := -1; before < taken && taken < len(batch); {
		if before = taken; l.starts.len() == 0 {
			taken += l.planIdle(batch[taken:], l.steadyUntil, math.MaxUint16)
		}
		if taken < len(batch) {
			taken += l.planBusy(batch[taken:])
		}
	}
	l.arrivals += int64(taken)
	return taken
}

// beats reports whether a packet that arrives just as a transmission ends comes first, given when that began.
func (l *Link) beats(p *station.Packet, begun sim.Time) bool {
	return p.Since < begun || p.Since == begun && p.Rank <= l.rank
}

// planIdle is planAll for packets that find the link idle before a time, and are up to a size.
func (l *Link) planIdle(batch []station.Packet, until sim.Time, largest sim.Size) (i int) {
	free, idle, serving, rank := l.free, l.idle, l.begun, l.rank
	for ; i < len(batch); i++ {
		p := &batch[i]
		now := p.At
		if !(now > free || now == free && !l.beats(p, serving)) || now >= until || p.Size() > largest || p.Hop < 0 {
			break
		}
		t := l.of(p.Size(), p.Flags)
		idle, serving, free = idle+(now-free), now, now+t.transmission
		p.At, p.Since, p.Rank = now+t.passage, now, rank
		p.Hop++
	}
	l.free, l.idle, l.begun = free, idle, serving
	l.waits.AddZeros(i)
	return i
}

// planBusy is planAll for packets that have to wait, and cannot be dropped. It makes no call, so
// that its variables stay in registers.
func (l *Link) planBusy(batch []station.Packet) (i int) {
	slots, head, tail := l.starts.slots, l.starts.head, l.starts.tail
	sums, level, free, serving := l.meter.integrals, float64(tail-head), l.free, l.begun
	for ; i < len(batch); i++ {
		p := &batch[i]
		now := p.At
		for ; head < tail; head++ {
			next := slots[head].at
			if now <= next && (now < next || l.beats(p, serving)) {
				break
			}
			sums, serving = sums.upTo(next, level), next
			level--
		}
		waiting := tail - head
		if waiting < l.meter.least {
			l.meter.least = waiting
		}
		if !(now < free || now == free && l.beats(p, serving)) || free >= l.steadyUntil || waiting >= l.unchecked || p.Hop < 0 {
			break
		}
		if waiting >= l.meter.most {
			l.meter.most = waiting + 1
		}
		size := p.Size()
		slots[tail] = start{free, free - now, size}
		tail++
		l.bytes += size
		sums = sums.upTo(now, level)
		level++
		t := l.of(size, p.Flags)
		p.At, p.Since, p.Rank = free+t.passage, free, l.rank
		p.Hop++
		free += t.transmission
	}
	started := slots[l.starts.head:head]
	l.starts.head, l.starts.tail, l.free, l.begun = head, tail, free, serving
	l.meter.integrals, l.meter.level = sums, tail-head
	l.countStarted(started)
	return i
}

func (l *Link) countStarted(started []start) {
	waits := l.net.waits
	for len(started) > 0 {
		some, bytes := started[:min(len(started), atOnce)], l.bytes
		for i := range some {
			waits[i], bytes = float64(some[i].wait), bytes-some[i].size
		}
		l.waits.AddAll(waits[:len(some)])
		started, l.bytes = started[len(some):], bytes
	}
}

// judgeAll is planAll for a FIFO that has to see each packet. It moves those that it sends to the front.
func (l *Link) judgeAll(batch []station.Packet) (taken, sent int) {
	// One packet stands for value after value, until it is dropped or has to be kept.
	var shown *sim.Packet
	var extra *sim.Extra
	for ; taken < len(batch); taken++ {
		value := &batch[taken]
		if value.Hop < 0 || value.At >= l.steadyUntil || l.free >= l.steadyUntil {
			break
		}
		l.station.Step(value)
		p, boxed := shown, value.Flags&station.Boxed != 0
		if !boxed && p != nil {
			value.CopyTo(p)
		} else if p = l.net.batches.Unpack(value); !boxed {
			extra = p.Extra()
		}
		begin := l.join(p, value.At)
		if l.arrivals++; !boxed {
			shown = nil
		}
		if begin == sim.Never {
			continue
		}
		t := l.of(p.Size(), p.Flags)
		p.Hop, l.free = p.Hop+1, begin+t.transmission
		if when := (sim.Order{At: begin + t.passage, Since: begin, Rank: l.rank}); !boxed && l.net.batches.Copy(&batch[sent], p, extra, when) {
			shown = p
		} else {
			(*routers)(l.net).Pack(&batch[sent], p, when)
		}
		sent++
	}
	if shown != nil {
		l.sim.Free(shown)
	}
	return taken, sent
}
