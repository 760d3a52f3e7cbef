package topology

import "github.com/vegasim/vegasim/sim"

// A pace tells how long packets take over a link. It remembers that for the last ACK and the last other
// packet, since nearly all have one of two sizes, and all that follows would wait for the division.
type pace struct {
	last  [2]timing
	rate  sim.Rate
	delay sim.Time
}

// A timing is what a packet of some size takes.
type timing struct {
	size                  sim.Size
	transmission, passage sim.Time // the second with the delay
	_                     int64    // so that an index is a shift
}

func newPace(rate sim.Rate, delay sim.Time) pace {
	none := timing{size: -1}
	return pace{[2]timing{none, none}, rate, delay}
}

func (p *pace) of(size sim.Size, flags sim.Flags) *timing {
	t := &p.last[flags&sim.ACK]
	if t.size != size {
		t.size, t.transmission = size, p.rate.Time(size)
		t.passage = t.transmission + p.delay
	}
	return t
}

// cross takes a packet over an access link, given when the link is free and when the packet gets there.
func (t *timing) cross(free, at sim.Time) (begin, end, arrival sim.Time) {
	if at < free {
		at = free
	}
	return at, at + t.transmission, at + t.passage
}
