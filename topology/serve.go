package topology

import (
	"github.com/vegasim/vegasim/internal/simulation/station"
)

// atOnce packets stay in the processor's first-level cache from one short loop to the next.
const atOnce = 64

// A server is a link as its station sees it. It works through a batch in short loops, first for the
// queue and then for the way on, and leaves all but the usual cases to [Link.plan], [Link.enqueue] and [Link.carry].
type server Link

// Serve implements [station.Server].
func (s *server) Serve(batch []station.Packet) {
	l, n := (*Link)(s), s.net
	n.inBatch = true
	for len(batch) > 0 {
		taken := l.takeUsual(batch[:min(len(batch), atOnce)])
		if taken == 0 {
			taken = 1
			l.take(&batch[0])
		}
		batch = batch[taken:]
	}
	l.station.Finish()
	l.carrySent()
	n.inBatch = false
}

// takeUsual takes the first packets, as far as one of the short loops can, and returns how many.
func (l *Link) takeUsual(some []station.Packet) (taken int) {
	var sent int
	switch {
	case l.down:
	case l.line != nil:
		return l.stepAll(some)
	case l.stepwise:
		for ; taken < len(some) && some[taken].Hop != lostOnWire; taken++ {
			some[taken].Hop++
			l.station.Step(&some[taken])
			l.enqueue(l.net.batches.Unpack(&some[taken]))
		}
	case l.dropTail() && l.unchecked > 0:
		taken = l.planAll(some)
		sent = taken
	default:
		taken, sent = l.judgeAll(some)
	}
	if sent > 0 {
		l.carrySent()
		l.carryAll(some[:sent])
	}
	return taken
}

func (l *Link) take(value *station.Packet) {
	l.station.Step(value)
	switch p := l.net.batches.Unpack(value); {
	case p.Hop == lostOnWire:
		l.drop(p)
	case l.stepwise:
		p.Hop++
		l.enqueue(p)
	default:
		l.plan(p, value.At)
	}
}

// Wake implements [station.Server].
func (s *server) Wake() { (*Link)(s).end() }
