package sim

import "math/bits"

const (
	slots         = 1 << 14 // few enough to stay in the processor's cache
	slotsPerEvent = 1.5     // most slots then hold one packet or none
	maxSorted     = 8       // a slot's packets beyond these go to the heap
)

// A calendar is a ring of equal spans of time, each with an unsorted list of the
// packets due in it. Filing and finding take constant time. Its dimensions follow
// the traffic, and never affect the order of events.
type calendar struct {
	due       *Packet // what is left of slot number cursor, sorted
	cursor    int64   // the ring holds the slots after this one
	lastSlot  int64   // none after it is opened: it is the fence's, or the last before the shelves
	perSecond float64 // slots

	tunedAt Time
	polls   int // since tunedAt

	used  [slots / 64]uint64 // a bit for each slot that is not empty
	lists [slots]*Packet
}

func (c *calendar) slotOf(t Time) int64 { return int64(min(float64(t)*c.perSecond, 1<<62)) }

// skipTo passes over the slots before time t, which must be empty.
func (c *calendar) skipTo(t Time) { c.cursor = max(c.cursor, min(c.slotOf(t)-1, 1<<60)) }

// file adds a packet, unless it is due in the open slot or beyond the ring.
func (c *calendar) file(p *Packet) bool {
	slot := uint64(int64(float64(p.at) * c.perSecond))
	if slot-uint64(c.cursor)-1 >= slots {
		return false
	}
	i := slot % slots
	p.next, c.lists[i] = c.lists[i], p
	c.used[i/64] |= 1 << (i % 64)
	return true
}

// nextUsed is firstUsed for a slot close to the cursor, and -1 for any other.
func (c *calendar) nextUsed() int64 {
	slot := uint64(c.cursor + 1)
	if word := c.used[slot%slots/64] >> (slot % 64); word != 0 {
		return int64(slot) + int64(bits.TrailingZeros64(word))
	}
	return -1
}

// firstUsed returns the first slot in use after the cursor, or one after lastSlot.
func (c *calendar) firstUsed() int64 {
	for slot := c.cursor + 1; slot <= c.lastSlot && slot-c.cursor <= slots; slot = slot | 63 + 1 {
		if word := c.used[uint64(slot)%slots/64] >> (slot & 63); word != 0 {
			return slot + int64(bits.TrailingZeros64(word))
		}
	}
	return c.lastSlot + 1
}

// open moves the cursor to a slot that is in use, and returns its list.
func (c *calendar) open(slot int64) *Packet {
	i := uint64(slot) % slots
	p := c.lists[i]
	c.lists[i] = nil
	c.used[i/64] &^= 1 << (i % 64)
	c.cursor = slot
	return p
}

// sorted orders a slot's list by insertion. The list runs from the packet filed
// last, so most insertions are at the front.
func (s *Simulator) sorted(list *Packet) *Packet {
	first := list
	list, first.next = list.next, nil
	for n := 1; list != nil; n++ {
		p := list
		list = list.next
		switch {
		case n >= maxSorted:
			s.allToHeap(p)
			return first
		case !first.before(p):
			p.next, first = first, p
		default:
			after := first
			for after.next != nil && after.next.before(p) {
				after = after.next
			}
			p.next, after.next = after.next, p
		}
	}
	return first
}

func (s *Simulator) allToHeap(list *Packet) {
	for ; list != nil; list = list.next {
		s.toHeap(list)
	}
}

// tune refits the calendar when the rate of events has changed much. It waits for
// as many events as a refit would cost.
func (s *Simulator) tune() {
	s.polls++
	events, elapsed := s.polls*pollEvery, float64(s.Now()-s.tunedAt)
	if events < s.made || elapsed == 0 {
		return
	}
	perSecond := min(slotsPerEvent*float64(events)/elapsed, 1e15)
	if perSecond > 1.5*s.perSecond || perSecond < s.perSecond/2 {
		s.refit(perSecond)
	}
	s.tunedAt, s.polls = s.Now(), 0
}

func (s *Simulator) refit(perSecond float64) {
	var all *Packet
	keep := func(p *Packet) { p.next, all = all, p }
	gather := func(list *Packet) {
		for list != nil {
			p := list
			list = p.next
			keep(p)
		}
	}
	gather(s.due)
	for _, list := range &s.lists {
		gather(list)
	}
	for _, e := range s.strays {
		keep(e.Item)
	}
	s.strays = s.strays[:0]
	for s.shelves.packets > 0 {
		for _, p := range s.shelves.take() {
			keep(p)
		}
	}

	s.calendar = calendar{perSecond: perSecond}
	s.cursor = min(s.slotOf(s.Now()), 1<<60)
	for all != nil {
		p := all
		all = p.next
		if !s.file(p) && !s.shelve(p) {
			s.toHeap(p)
		}
	}
	s.setFence()
}
