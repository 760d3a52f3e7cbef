package station

import (
	"slices"

	"github.com/vegasim/vegasim/sim"
)

// A sorter orders a batch's packets, and keeps those that tie as they were.
type sorter struct{ counts, slots []uint32 }

// nearlySorted sorts packets that one link has paced, and gives up early on most others.
func nearlySorted(packets []Packet) bool {
	return insert(packets, 32+len(packets)/4)
}

// sort copies the packets of the batch that begins at start, in order.
func (s *sorter) sort(into, packets []Packet, start sim.Time, batchesPerSecond float64) {
	s.deal(into, packets, start, batchesPerSecond)
	if insert(into, 64+8*len(into)) {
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

// insert sorts by insertion. It gives up once it has made more moves than it is allowed.
func insert(packets []Packet, allowed int) (sorted bool) {
	for i := nextLate(packets, 0); i < len(packets); i = nextLate(packets, i) {
		p, j := packets[i], i
		for ; j > 0 && p.before(&packets[j-1]); j-- {
			packets[j] = packets[j-1]
		}
		packets[j] = p
		if allowed -= i - j; allowed < 0 {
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
	sumUp(counts)
	for i, slot := range slots {
		place := counts[slot]
		counts[slot] = place + 1
		into[place] = packets[i]
	}
}

// sumUp replaces each count by the sum of those before it. There is a multiple of four.
//
//go:noinline
func sumUp(counts []uint32) {
	var sum uint32
	for i := 3; i < len(counts); i += 4 {
		counts[i-3], sum = sum, sum+counts[i-3]
		counts[i-2], sum = sum, sum+counts[i-2]
		counts[i-1], sum = sum, sum+counts[i-1]
		counts[i], sum = sum, sum+counts[i]
	}
}
