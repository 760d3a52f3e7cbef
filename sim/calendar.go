package sim

import "math/bits"

const (
	minSlots       = 256
	maxSlots       = 1 << 23
	slotsPerEvent  = 2  // most slots then hold one packet or none
	slotsPerPacket = 16 // bounds the calendar by the packets that exist
	maxSorted      = 8  // a slot's packets beyond these go to the heap
)

// A calendar is a ring of equal spans of time, each with an unsorted list of the
// packets due in it. Filing and finding take constant time. Its dimensions follow
// the traffic, and never affect the order of events.
type calendar struct {
	due       *Packet // what is left of slot number cursor, sorted
	cursor    int64   // the ring holds the slots after this one
	lastSlot  int64   // that of the fence; none after it is opened
	perSecond float64 // slots
	slots     []*Packet
	used      []uint64 // a bit for each slot that is not empty

	tunedAt Time
	polls   int // since tunedAt
	tooFar  int // packets since tunedAt that were due beyond the ring
}

func (c *calendar) reset(now Time, perSecond float64, slots int) {
	c.perSecond, c.due = perSecond, nil
	c.slots, c.used = make([]*Packet, slots), make([]uint64, slots/64)
	c.cursor = min(c.slotOf(now), 1<<60)
}

func (c *calendar) slotOf(t Time) int64 { return int64(min(float64(t)*c.perSecond, 1<<62)) }

// skipTo passes over the slots before time t, which must be empty.
func (c *calendar) skipTo(t Time) { c.cursor = max(c.cursor, min(c.slotOf(t)-1, 1<<60)) }

// file adds a packet, unless it is due in the open slot or beyond the ring.
func (c *calendar) file(p *Packet) bool {
	slot := int64(float64(p.at) * c.perSecond)
	if uint64(slot-c.cursor-1) >= uint64(len(c.slots)) {
		return false
	}
	i := int(slot) & (len(c.slots) - 1)
	p.next, c.slots[i] = c.slots[i], p
	c.used[i>>6] |= 1 << (i & 63)
	return true
}

// openSlot makes the next slot that is in use the due one, and returns its first
// packet. It returns nil if there is none up to the fence.
func (s *Simulator) openSlot() *Packet {
	mask := int64(len(s.slots) - 1)
	slot := s.cursor + 1
	word := s.used[slot&mask>>6] >> (slot & 63)
	for word == 0 {
		slot = slot | 63 + 1
		if slot > s.lastSlot || slot-s.cursor > mask+1 {
			return nil
		}
		word = s.used[slot&mask>>6]
	}
	slot += int64(bits.TrailingZeros64(word))
	if slot > s.lastSlot {
		return nil
	}
	i := slot & mask
	p := s.slots[i]
	s.slots[i] = nil
	s.used[i>>6] &^= 1 << (i & 63)
	s.cursor = slot
	if p.next != nil {
		p = s.sorted(p)
	}
	s.due = p
	return p
}

// sorted orders a slot's list by insertion. The list runs from the packet filed
// last, so most insertions are at the front.
func (s *Simulator) sorted(list *Packet) (first *Packet) {
	for n := 0; list != nil; n++ {
		p := list
		list = list.next
		if n >= maxSorted {
			s.toHeap(p)
			continue
		}
		place := &first
		for *place != nil && (*place).before(p) {
			place = &(*place).next
		}
		p.next, *place = *place, p
	}
	return first
}

// tune refits the calendar when the rate of events or their reach has changed
// much. It waits for as many events as a refit would cost.
func (s *Simulator) tune() {
	s.polls++
	events, elapsed := s.polls*pollEvery, float64(s.Now()-s.tunedAt)
	if events < s.made || elapsed == 0 {
		return
	}
	perSecond := min(slotsPerEvent*float64(events)/elapsed, 1e15)
	mostSlots := max(minSlots, min(slotsPerPacket*s.made, maxSlots))
	short := s.tooFar > events/64 && 2*len(s.slots) <= mostSlots
	if short || perSecond > 2*s.perSecond || perSecond < s.perSecond/3 {
		s.refit(perSecond, mostSlots)
	}
	s.tunedAt, s.polls, s.tooFar = s.Now(), 0, 0
}

func (s *Simulator) refit(perSecond float64, mostSlots int) {
	var all *Packet
	last := s.Now()
	gather := func(list *Packet) {
		for list != nil {
			p := list
			list, p.next, all = p.next, all, p
			last = max(last, p.at)
		}
	}
	gather(s.due)
	for _, list := range s.slots {
		gather(list)
	}
	for _, e := range s.strays {
		e.item.next = nil
		gather(e.item)
	}
	s.strays = s.strays[:0]

	slots := minSlots
	for float64(slots) < 1.25*float64(last-s.Now())*perSecond && 2*slots <= mostSlots {
		slots *= 2
	}
	s.calendar.reset(s.Now(), perSecond, slots)
	for all != nil {
		p := all
		all = p.next
		if !s.file(p) {
			s.toHeap(p)
		}
	}
	s.setFence()
}
