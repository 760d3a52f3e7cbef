// Package heap orders events by time, then by when they were scheduled, then by a serial number.
package heap

import "slices"

// An Entry keeps its key beside its item, so that sifting follows no pointers.
type Entry[Time ~float64, Item any] struct {
	At, Since Time
	Serial    uint64
	Item      Item
}

func (e *Entry[Time, Item]) before(other *Entry[Time, Item]) bool {
	return e.At < other.At || e.At == other.At && (e.Since < other.Since || e.Since == other.Since && e.Serial < other.Serial)
}

// A Heap is a binary min-heap: no entry is before its parent, and the top is at 0.
type Heap[Time ~float64, Item any] []Entry[Time, Item]

// Push adds an entry.
func (h *Heap[Time, Item]) Push(e Entry[Time, Item]) {
	if len(*h) == cap(*h) { // append alone would leave four times as much garbage
		*h = slices.Grow(*h, len(*h)+1)
	}
	*h = append(*h, e)
	entries, i := *h, len(*h)-1
	for i > 0 && e.before(&entries[(i-1)/2]) {
		entries[i] = entries[(i-1)/2]
		i = (i - 1) / 2
	}
	entries[i] = e
}

// Pop removes the top.
func (h *Heap[Time, Item]) Pop() {
	n := len(*h) - 1
	last := (*h)[n]
	*h = (*h)[:n]
	if n > 0 {
		h.ReplaceTop(last)
	}
}

// ReplaceTop is Pop and then Push.
func (h Heap[Time, Item]) ReplaceTop(e Entry[Time, Item]) {
	i := 0
	for child := 1; child < len(h); child = 2*i + 1 {
		if child+1 < len(h) {
			// Which child is first cannot be foreseen, so that is worked out without a branch.
			left, right := &h[child], &h[child+1]
			var second int
			if right.At < left.At {
				second = 1
			}
			if right.At == left.At && right.before(left) {
				second = 1
			}
			child += second
		}
		if !h[child].before(&e) {
			break
		}
		h[i], i = h[child], child
	}
	h[i] = e
}
