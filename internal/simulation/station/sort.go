package station

import (
	"slices"

	"github.com/vegasim/vegasim/sim"
)

// A sorter orders a batch's packets, and keeps those that tie as they were.
type sorter struct{ counts, slots []uint32 }

// nearlySorted sorts packets that one link has paced, and gives up early on most others.
func nearlySorted(packets []Packet) bool {
	const few = 16 // moves that cost less than dealing
	return insert(packets, few, 1)
}

// sort copies the packets of the batch that begins at start, in order.
func (s *sorter) sort(into, packets []Packet, start sim.Time, batchesPerSecond float64) {
	s.deal(into, packets, start, batchesPerSecond)
	if insert(into, 64+4*len(into), 4) {
		return
	}
	slices.SortStableFunc(into, func(a, b Packet) int {
		switch {
		case a.before(&b):
			return -1
		case b.before(&a):
			return 1
		}
		return 0
	})
}

// insert sorts by insertion. It gives up once it has made more moves than it is allowed
// at first and for each packet so far.
func insert(packets []Packet, allowed, each int) (sorted bool) {
	for i := nextLate(packets, 0); i < len(packets); i = nextLate(packets, i) {
		p, j := packets[i], i
		for ; j > 0 && p.before(&packets[j-1]); j-- {
			packets[j] = packets[j-1]
		}
		packets[j] = p
		if allowed -= i - j; allowed+each*i < 0 {
			return false
		}
	}
	return true
}

// nextLate returns the first packet after the i-th that is not later than the one before it.
func nextLate(packets []Packet, i int) int {
	rest := packets[i:]
	for len(rest) > 4 && rest[0].At < rest[1].At && rest[1].At < rest[2].At && rest[2].At < rest[3].At && rest[3].At < rest[4].At {
		rest = rest[4:]
	}
	for len(rest) > 1 && rest[0].At < rest[1].At {
		rest = rest[1:]
	}
	return len(packets) - len(rest) + 1
}

// deal is a counting sort by slot, with two slots for each packet.
func (s *sorter) deal(into, packets []Packet, start sim.Time, batchesPerSecond float64) {
	n := 2*len(packets)&^3 + 4 // rounding may reach one more
	counts, slots := slices.Grow(s.counts[:0], n)[:n], slices.Grow(s.slots[:0], len(packets))[:len(packets)]
	s.counts, s.slots = counts, slots
	clear(counts)
	perSecond := float64(2*len(packets)) * batchesPerSecond
	for i := range packets {
		slots[i] = uint32(int64(float64(packets[i].At-start) * perSecond))
	}
	for _, slot := range slots {
		counts[slot]++
	}
	var before uint32
	for i := 0; i+3 < len(counts); i += 4 {
		four := (*[4]uint32)(counts[i:])
		a, b, c, d := four[0], four[1], four[2], four[3]
		four[0], four[1], four[2], four[3], before = before, before+a, before+a+b, before+a+b+c, before+(a+b+c+d)
	}
	for i, slot := range slots {
		place := counts[slot]
		counts[slot], into[place] = place+1, packets[i]
	}
}
