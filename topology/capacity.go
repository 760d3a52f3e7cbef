package topology

import (
	"math"

	"github.com/vegasim/vegasim/internal/input/ratetrace"
	"github.com/vegasim/vegasim/sim"
)

// A Capacity is a rate that varies with time, such as a measured trace. It must not end
// in a rate of 0 for ever. Bits that it offers while nothing waits are lost.
type Capacity interface {
	// Offered returns the bits that could have been sent from time 0 until now.
	Offered(now sim.Time) float64
	// Reaches returns the first time at which Offered is at least bits, which is above 0.
	Reaches(bits float64) sim.Time
	// Resumes returns the end of the pause, if there is one, in which Offered stays at
	// bits. Otherwise it returns any time up to that at which Offered passes bits.
	Resumes(bits float64) sim.Time
	// Rate returns the rate, above 0, that the link's queue is to reckon with.
	Rate(now sim.Time) sim.Rate
}

// A variation is the state of a stepwise link that may pause, or follows a Capacity.
type variation struct {
	paused bool

	capacity Capacity          // or nil
	trace    *ratetrace.Cursor // the same, if it is one
	taken    float64           // the offered bits up to the end of the last transmission begun, used or not
	unused   float64           // of those
	held     bool              // packets wait for bits to be offered, and the link's token for that time
}

// vary returns the link's variation, and gives it one if it has none.
func (l *Link) vary() *variation {
	if l.makeStepwise(); l.varies == nil {
		l.varies = &variation{}
	}
	return l.varies
}

// nextBit returns how many offered bits come before the first that a link which is not
// sending can use. Back-to-back packets go by the count alone, which no rounding of time blurs.
func (l *Link) nextBit() float64 {
	v, now := l.varies, l.sim.Now()
	if now == l.free {
		return v.taken
	}
	return max(v.taken, v.capacity.Offered(now))
}

// halted reports whether a link that is not sending could not start a packet now.
func (l *Link) halted() bool {
	v := l.varies
	return v.paused || v.held || v.capacity != nil && v.capacity.Resumes(l.nextBit()) > l.sim.Now()
}

// mayStart reports whether the link can start a packet now. If its capacity offers nothing,
// packets stay in the queue, where they count as waiting, and the link tries again when it does.
func (l *Link) mayStart() bool {
	v := l.varies
	if v.paused || v.held || v.capacity == nil || l.waiting == 0 {
		return !v.paused && !v.held
	}
	now, next := l.sim.Now(), l.nextBit()
	v.taken, v.unused = next, v.unused+(next-v.taken)
	if at := v.capacity.Resumes(next); at > now {
		v.held = true
		l.endAt(at, now)
	}
	return !v.held
}

// take uses the next offered bits for a packet, and returns when its transmission ends. That
// is after now even if the clock is too coarse to show it, so that packets keep their order.
func (v *variation) take(size sim.Size, now sim.Time) (end sim.Time) {
	v.taken += float64(8 * size)
	if end = v.capacity.Reaches(v.taken); end > now {
		return end
	}
	return sim.Time(math.Nextafter(float64(now), math.Inf(1)))
}

// offered returns the bits that the link's Capacity has offered, and those of them not used.
func (l *Link) offered() (all, unused float64) {
	v := l.varies
	if v == nil || v.capacity == nil {
		return 0, 0
	}
	all = v.capacity.Offered(l.sim.Now())
	return all, v.unused + max(0, all-v.taken)
}

// setRate gives the link a rate, or pauses it. A paused link keeps its last rate, for its
// queue to reckon with.
func (l *Link) setRate(rate sim.Rate) {
	if rate == 0 {
		l.varies.paused = true
		return
	}
	if l.pace = newPace(rate, l.delay); l.varies != nil && l.varies.paused {
		l.varies.paused = false
		l.sim.At(l.sim.Now(), l.resume) // after the other changes of this instant
	}
}

func (l *Link) resume() {
	if !l.busy {
		l.transmit()
		l.measure()
	}
}
