package topology

import (
	"reflect"
	"slices"

	"github.com/vegasim/vegasim/sim"
)

const (
	// A link gets a station if it can send leastBatch full packets within its delay. Beyond
	// mostBatch, those of a batch would leave the processor's cache between two stations.
	leastBatch, mostBatch = 4, 2048
	// With fewer arrivals in a station's turn, events of the clock cost less.
	worthwhileTurn = 12
)

// start is the network's first event, by when all changes are planned. It chooses the span
// of a batch, and puts the links that cannot lag so far on the clock.
func (n *Network) start() {
	slices.Sort(n.routeChanges)
	n.started = true
	span := sim.Never
	for _, l := range n.links {
		packet := l.rate.Time(n.packetSize)
		if l.station != nil && l.delays.least >= leastBatch*packet && l.delays.least > 0 {
			span = min(span, l.delays.least, max(mostBatch*packet, sim.Microsecond))
		}
	}
	for _, l := range n.links {
		if l.station == nil || l.delays.least < span {
			l.putOnClock()
		} else {
			if l.stepwise {
				l.openLine()
			}
			n.patience = max(n.patience, min(float64(span/l.rate.Time(n.packetSize)), mostBatch)/2)
		}
	}
	if span != sim.Never {
		n.clock = n.batches.Start(span, (*routers)(n))
	}
	n.openLinks()
	for _, h := range n.hosts {
		h.findFeeders()
	}
}

// Review ends batches once the links' turns have been short for long. The more
// packets a batch could hold, the longer it waits for the traffic to grow.
func (r *routers) Review(arrivalsPerTurn float64) {
	n := (*Network)(r)
	if n.shortTurns++; arrivalsPerTurn >= worthwhileTurn {
		n.shortTurns = 0
	}
	if n.shortTurns > n.patience {
		n.endBatches()
	}
}

// openLinks lets packets go straight to the links' stations until routes next change. One
// that will meet a change, or a link that is down, finds its way by the clock.
func (n *Network) openLinks() {
	steady := sim.Never
	if len(n.routeChanges) > 0 {
		steady = n.routeChanges[0]
	}
	for _, l := range n.links[:n.shared] {
		if l.openUntil = 0; l.station != nil && !l.down {
			l.openUntil = steady
		}
	}
}

// endBatches puts all links on the clock.
func (n *Network) endBatches() {
	if !n.unbatched {
		n.unbatched = true
		for _, l := range n.links[:n.shared] {
			l.putOnClock()
		}
	}
}

func (l *Link) putOnClock() {
	if l.station != nil {
		l.station.Close()
		l.station, l.openUntil = nil, 0
	}
	l.closeLine()
	l.simple = l.net.started && !l.stepwise && !l.down && !l.reorders && l.wire == nil && len(l.changes)+len(l.cuts) == 0
}

// catchUp runs the links' events up to the present.
func (n *Network) catchUp() {
	if n.batches != nil {
		n.batches.CatchUp()
	}
}

// do calls f as a part of the link, so that any timer it sets is in step with the link's packets.
func (l *Link) do(f func()) {
	if l.station != nil {
		l.station.Do(f)
	} else {
		f()
	}
}

// findFeeders works out whether all packets reach the host's access link by one link.
func (h *host) findFeeders() {
	lane, n := h.lane, h.lane.net
	onlyWayIn := n.degree[lane.from] == 1 && lane.from != lane.to && len(n.hosts[h.id&^1].lane.via) == 0
	h.oneFeeder = h.ahead && !n.rerouted[h.id/2] && (!n.linksFail || onlyWayIn)
}

// holdsReference reports whether a queue's parameters could share state with the rest of
// the program, which would then see the queue lag.
func holdsReference(v reflect.Value) bool {
	switch v.Kind() {
	case reflect.Pointer, reflect.Map, reflect.Slice, reflect.Func, reflect.Chan, reflect.UnsafePointer:
		return !v.IsNil()
	case reflect.Interface:
		return holdsReference(v.Elem())
	case reflect.Struct:
		for i := range v.NumField() {
			if holdsReference(v.Field(i)) {
				return true
			}
		}
	case reflect.Array:
		for i := range v.Len() {
			if holdsReference(v.Index(i)) {
				return true
			}
		}
	}
	return false
}
