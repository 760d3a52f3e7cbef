package topology

import (
	"fmt"

	"github.com/vegasim/vegasim/sim"
)

func (l *Link) makeStepwise() {
	if !l.stepwise {
		l.stepwise, l.token = true, &sim.Packet{Hop: atEnd}
	}
}

// enqueue takes a packet that reaches a stepwise link.
func (l *Link) enqueue(p *sim.Packet) {
	l.arrivals++
	l.observe(Enqueued, p)
	if l.down {
		l.drop(p)
		return
	}
	l.guardRunaway(l.waiting)
	size := p.Size()
	p.Arrive(l.sim.Now())
	l.queue.Enqueue(p)
	l.waiting++
	l.bytes += size
	if !l.busy {
		l.transmit()
	}
	l.measure()
}

func (l *Link) measure() {
	if l.waiting != l.meter.level {
		l.meter.set(l.sim.Now(), l.waiting)
	}
}

func (l *Link) dequeue() *sim.Packet {
	p := l.queue.Dequeue()
	if p != nil {
		l.waiting--
		l.bytes -= p.Size()
	}
	if l.waiting < 0 || p == nil && l.waiting > 0 {
		l.sim.Abort(fmt.Errorf("the queue of link %s has lost count of its packets: "+
			"each must come out of Dequeue or go to Drop, once", l.name))
	}
	return p
}

// transmit starts the next packet, if one waits.
func (l *Link) transmit() {
	if l.varies != nil && !l.mayStart() {
		return
	}
	p := l.dequeue()
	if p == nil {
		return
	}
	now, t := l.sim.Now(), l.of(p.Size(), p.Flags)
	end, arrival := now+t.transmission, now+t.passage
	if l.varies != nil && l.varies.capacity != nil {
		end = l.varies.take(p.Size(), now)
		arrival = end + l.delay
	}
	l.observe(Sent, p)
	switch wait := float64(now - p.Arrived()); {
	case indexOf(l.rank) >= l.net.shared:
	case wait == 0:
		l.waits.AddZero()
	case !l.waits.TryAdd(wait):
		l.waits.Add(wait)
	}
	l.idle += now - l.free
	l.busy, l.begun, l.free = true, now, end
	l.endAt(end, now)
	if l.lands {
		l.sim.Deliver(p, sim.Order{At: arrival, Since: now, Rank: l.rank})
	} else {
		l.send(passage{p, now, arrival})
	}
}

// endAt has the link look for its next packet at a time.
func (l *Link) endAt(at, now sim.Time) {
	if when := (sim.Order{At: at, Since: now, Rank: l.rank + 1}); l.station != nil {
		l.station.Wake(l.token, when)
	} else {
		l.sim.Deliver(l.token, when)
	}
}

// end takes the end of a transmission, or of a pause.
func (l *Link) end() {
	if l.busy = false; l.varies != nil {
		l.varies.held = false
	}
	l.transmit()
	l.measure()
}

// land takes a packet at the far end of the wire, and reports whether it has survived.
func (l *Link) land(p *sim.Packet) bool {
	if l.sim.Current().Since < l.cut || l.wire != nil && l.wire.Float64() < l.loss {
		l.drop(p)
		return false
	}
	l.observe(Received, p)
	return true
}
