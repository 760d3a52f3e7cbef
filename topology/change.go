package topology

import (
	"errors"
	"fmt"
	"slices"
	"sort"

	"github.com/vegasim/vegasim/sim"
)

// ready checks that a change is being planned in time. The fast path works ahead
// of the clock, so it must know of every change before the first packet.
func (n *Network) ready(at sim.Time) error {
	if n.sim.Current() != (sim.Order{Since: -1}) || !(at >= 0) {
		return errors.New("plan changes before the run starts, for times from 0 on")
	}
	return nil
}

// A change is one that is planned for a link. A FIFO looks ahead for those that a packet will meet.
type change struct {
	at    sim.Time
	kind  changeKind
	rate  sim.Rate
	delay sim.Time
}

type changeKind uint8

const (
	newRate changeKind = iota
	newDelay
	goesDown
)

// expect notes a change, in the order in which their timers will fire.
func (l *Link) expect(c change) {
	place := sort.Search(len(l.changes), func(i int) bool { return l.changes[i].at > c.at })
	l.changes = slices.Insert(l.changes, place, c)
	l.steadyUntil = l.changes[0].at
}

// makeChange makes the next change.
func (l *Link) makeChange() {
	c := l.changes[0]
	if l.changes, l.steadyUntil = l.changes[1:], sim.Never; len(l.changes) > 0 {
		l.steadyUntil = l.changes[0].at
	}
	switch c.kind {
	case newRate:
		l.setRate(c.rate)
	case newDelay:
		l.pace = newPace(l.rate, c.delay)
	case goesDown:
		l.flush()
	}
}

// paceAt returns the pace of a packet that waits until begin, and whether it will still be there.
func (l *Link) paceAt(begin sim.Time) (later pace, kept bool) {
	rate, delay := l.rate, l.delay
	for _, c := range l.changes {
		switch {
		case c.at > begin:
			return newPace(rate, delay), true
		case c.kind == newRate:
			rate = c.rate
		case c.kind == newDelay:
			delay = c.delay
		default:
			return newPace(rate, delay), false
		}
	}
	return newPace(rate, delay), true
}

func (l *Link) planChange(c change) error {
	err := l.net.ready(c.at)
	if err == nil {
		l.expect(c)
		l.do(func() { l.sim.At(c.at, l.makeChange) })
	}
	return err
}

// planRoutes plans a change that bears on routes, and so on more than one link.
func (n *Network) planRoutes(at sim.Time, apply func()) {
	n.routeChanges = append(n.routeChanges, at)
	n.sim.At(at, func() {
		n.catchUp()
		apply()
		if n.routeChanges = n.routeChanges[1:]; len(n.routeChanges) == 0 || n.routeChanges[0] > at {
			n.openLinks()
		}
	})
}

// A delayPlan is what must be known beforehand of the delays that a link will have.
type delayPlan struct {
	least        sim.Time
	last, lastAt sim.Time // of the change that was planned last
}

// bothWays plans a change for each direction of the Config's link number i.
func (n *Network) bothWays(i int, plan func(*Link) error) error {
	if i < 0 || 2*i >= n.shared {
		return fmt.Errorf("there is no link number %d", i)
	}
	if err := plan(n.links[2*i]); err != nil {
		return err
	}
	return plan(n.links[2*i+1])
}

// SetRate is [Link.SetRate] for both directions of the Config's link number i.
func (n *Network) SetRate(at sim.Time, i int, rate sim.Rate) error {
	return n.bothWays(i, func(l *Link) error { return l.SetRate(at, rate) })
}

// SetDelay is [Link.SetDelay] for both directions of the Config's link number i.
func (n *Network) SetDelay(at sim.Time, i int, delay sim.Time) error {
	return n.bothWays(i, func(l *Link) error { return l.SetDelay(at, delay) })
}

// SetRate plans a new rate for one of [Network.Links]. A transmission under way ends at
// the old rate. At a rate of 0 the link starts no other, and keeps its queue. Like all
// changes, it must be planned before anything is sent.
func (l *Link) SetRate(at sim.Time, rate sim.Rate) error {
	switch {
	case !(rate >= 0):
		return errors.New("a link's rate must be 0 or more")
	case l.varies != nil && l.varies.capacity != nil:
		return fmt.Errorf("link %s follows a Capacity, so its rate cannot be set", l.name)
	}
	err := l.planChange(change{at: at, kind: newRate, rate: rate})
	if err == nil && rate == 0 {
		l.vary()
	}
	return err
}

// SetDelay plans a new delay for one of [Network.Links]. Packets on the wire keep the
// old one, and may be overtaken. Routes still go by the delays of the Config.
func (l *Link) SetDelay(at, delay sim.Time) error {
	if !(delay >= 0) {
		return errors.New("a link's delay must be 0 or more")
	}
	if err := l.planChange(change{at: at, kind: newDelay, delay: delay}); err != nil {
		return err
	}
	l.reorders = l.reorders || delay < l.delays.last || at < l.delays.lastAt
	l.delays = delayPlan{min(l.delays.least, delay), delay, at}
	if l.reorders && l.wire != nil { // losses are drawn in order of arrival
		l.lands, l.net.anyLands = true, true
		l.makeStepwise()
		l.putOnClock()
	}
	return nil
}

// SetUp plans for a link to go up or down, both ways. Packets that wait at a link
// that goes down are dropped at once, and those on the wire when they would have
// arrived. Routes follow at once; a flow left without one loses its packets at the
// link that is down.
func (n *Network) SetUp(at sim.Time, i int, up bool) error {
	set := func(l *Link) {
		if l.down = !up; l.down {
			l.do(l.makeChange)
		}
		if l == n.links[2*i+1] {
			n.graph.SetUp(i, up)
			n.detour = map[detourKey]int32{}
			for _, lane := range n.order {
				lane.choose()
			}
		}
	}
	return n.bothWays(i, func(l *Link) error {
		if err := n.ready(at); err != nil {
			return err
		}
		if !up {
			place, _ := slices.BinarySearch(l.cuts, at)
			l.cuts, n.linksFail = slices.Insert(l.cuts, place, at), true
			l.expect(change{at: at, kind: goesDown})
		}
		n.planRoutes(at, func() { set(l) })
		return nil
	})
}

// flush drops the packets that wait at a link that goes down.
func (l *Link) flush() {
	if l.cut = l.sim.Now(); !l.stepwise { // it has foreseen this, and has only the books to keep
		if l.startUpTo(l.cut); l.starts.len() > 0 {
			l.drops += int64(l.starts.len())
			l.starts.head, l.bytes = l.starts.tail, 0
			l.meter.set(l.cut, 0)
		}
		return
	}
	for p := l.dequeue(); p != nil; p = l.dequeue() {
		l.drop(p)
	}
	l.measure()
}

// Reroute plans for a flow to go by other nodes. Packets under way finish on the
// old route, so none is lost.
func (n *Network) Reroute(at sim.Time, c *Circuit, via ...string) error {
	if err := n.ready(at); err != nil {
		return err
	}
	source := &c.hosts[0]
	route := *source.lane.route
	route.Via = via
	out, err := n.lane(route)
	if err != nil {
		return fmt.Errorf("flow %s: %w", source.flowName(), err)
	}
	n.rerouted[source.id/2] = true
	n.planRoutes(at, func() { c.hosts[0].lane, c.hosts[1].lane = out, out.back })
	return nil
}
