package sim

const (
	shelfSlots = 1024    // the span of a shelf
	maxShelves = 1 << 16 // packets due later than that go to the heap
)

// Shelves hold the packets that are due beyond the calendar, in a ring of longer
// spans. A large network's packets do not fit the processor's cache. Taken from a
// shelf together, they are fetched side by side, not one after another.
type shelves struct {
	ring    []shelf // a power of two long
	next    int64   // number of the first shelf that may be in use
	packets int
	spare   *tray
	taken   []*Packet
}

// A shelf is a stack of trays, of which all but the top one are full.
type shelf struct {
	top  *tray
	room []*Packet // the unused part of top; storing through it needs no fetch of the tray
}

type tray struct {
	below   *tray
	packets [31]*Packet // filled from the end
}

// shelve takes a packet that the calendar has refused, unless it is due in the open
// slot or too far off.
func (s *Simulator) shelve(p *Packet) bool {
	h, slot := &s.shelves, int64(float64(p.at)*s.perSecond)
	if uint64(slot-s.cursor-1) >= (maxShelves-1)*shelfSlots {
		return false
	}
	if h.packets == 0 {
		h.next = (s.cursor + slots) / shelfSlots
		s.lastSlot = min(s.lastSlot, h.next*shelfSlots-1)
	}
	number := int64(uint64(slot) / shelfSlots)
	if ahead := int(number - h.next); ahead >= len(h.ring) {
		h.grow(ahead)
	}
	place := h.at(number)
	if len(place.room) == 0 {
		t := h.spare
		if t == nil {
			t = new(tray)
		}
		h.spare, t.below, *place = t.below, place.top, shelf{t, t.packets[:]}
	}
	last := len(place.room) - 1
	place.room[last], place.room = p, place.room[:last]
	h.packets++
	return true
}

func (h *shelves) at(number int64) *shelf { return &h.ring[number&int64(len(h.ring)-1)] }

func (h *shelves) grow(ahead int) {
	old := *h
	size := max(16, len(h.ring))
	for size <= ahead {
		size *= 2
	}
	h.ring = make([]shelf, size)
	for i := range int64(len(old.ring)) {
		*h.at(h.next + i) = *old.at(h.next + i)
	}
}

// take removes the next shelf, and returns its packets from the latest put on. They
// are good until the next take.
func (h *shelves) take() []*Packet {
	h.taken = h.taken[:0]
	for s := h.at(h.next); s.top != nil; s.room = nil {
		t := s.top
		h.taken = append(h.taken, t.packets[len(s.room):]...)
		s.top, t.below, h.spare = t.below, h.spare, t
	}
	h.next++
	h.packets -= len(h.taken)
	return h.taken
}

// unshelve moves the next shelf into the calendar, which has nothing before it.
func (s *Simulator) unshelve() {
	s.cursor = s.shelves.next*shelfSlots - 1
	packets := s.shelves.take()
	// A loop this short has many fetches under way at once.
	var sum uint32
	for _, p := range packets {
		sum += p.rank
	}
	s.fetched = sum
	for _, p := range packets {
		s.file(p)
	}
	s.setFence()
}
