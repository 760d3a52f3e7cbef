// Package ring is a first-in, first-out queue that allocates only to grow.
package ring

// A Queue holds values in order. The zero value is empty.
type Queue[T any] struct {
	items      []T // a power of two long
	head, tail int // counts of pops and pushes
}

// Len returns the number of values.
func (q *Queue[T]) Len() int { return q.tail - q.head }

// At returns the place of the i-th oldest value. It is good until the next Push.
func (q *Queue[T]) At(i int) *T { return &q.items[(q.head+i)&(len(q.items)-1)] }

// Push adds a value at the back.
func (q *Queue[T]) Push(v T) {
	if q.tail-q.head == len(q.items) {
		q.grow()
	}
	q.items[q.tail&(len(q.items)-1)] = v
	q.tail++
}

// TryPush is Push, unless the queue would have to grow. It is short enough to be inlined.
func (q *Queue[T]) TryPush(v T) bool {
	if q.tail-q.head == len(q.items) {
		return false
	}
	q.items[q.tail&(len(q.items)-1)] = v
	q.tail++
	return true
}

// Reserve sees to it that n more values fit.
func (q *Queue[T]) Reserve(n int) {
	for q.tail-q.head+n > len(q.items) {
		q.grow()
	}
}

// Open returns the ring itself and the counts of pops and pushes, for a loop that keeps them in registers.
func (q *Queue[T]) Open() (items []T, head, tail int) { return q.items, q.head, q.tail }

// Close takes the counts back.
func (q *Queue[T]) Close(head, tail int) { q.head, q.tail = head, tail }

// Pop removes and returns the oldest value, which must exist.
func (q *Queue[T]) Pop() T {
	q.head++
	return *q.At(-1)
}

// Skip is Pop for a caller that has the value already.
func (q *Queue[T]) Skip() { q.head++ }

// PopBack removes and returns the newest value, which must exist.
func (q *Queue[T]) PopBack() T {
	q.tail--
	return *q.At(q.Len())
}

// Discard removes the n oldest values, or all if there are fewer.
func (q *Queue[T]) Discard(n int) { q.head += min(n, q.Len()) }

func (q *Queue[T]) grow() {
	items := make([]T, max(8, 2*len(q.items)))
	for i := range q.Len() {
		items[i] = *q.At(i)
	}
	q.items, q.head, q.tail = items, 0, q.Len()
}
