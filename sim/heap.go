package sim

// An entry keeps its key beside its item, so that sifting follows no pointers.
type entry[T any] struct {
	at, since Time
	serial    uint64
	item      T
}

func (e *entry[T]) before(other *entry[T]) bool {
	if e.at != other.at {
		return e.at < other.at
	}
	return e.since < other.since || e.since == other.since && e.serial < other.serial
}

// order returns a timer's place among arrivals: ahead of any that ties with it.
func (e *entry[T]) order() Order { return Order{At: e.at, Since: e.since} }

// A heap is a binary min-heap: no entry is before its parent.
type heap[T any] []entry[T]

func (h *heap[T]) push(e entry[T]) {
	*h = append(*h, e)
	entries, i := *h, len(*h)-1
	for i > 0 && e.before(&entries[(i-1)/2]) {
		entries[i] = entries[(i-1)/2]
		i = (i - 1) / 2
	}
	entries[i] = e
}

func (h *heap[T]) pop() {
	n := len(*h) - 1
	last := (*h)[n]
	*h = (*h)[:n]
	if n > 0 {
		h.replaceTop(last)
	}
}

func (h heap[T]) replaceTop(e entry[T]) {
	i := 0
	for child := 1; child < len(h); child = 2*i + 1 {
		if child+1 < len(h) && h[child+1].before(&h[child]) {
			child++
		}
		if !h[child].before(&e) {
			break
		}
		h[i], i = h[child], child
	}
	h[i] = e
}
