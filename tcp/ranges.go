package tcp

import (
	"github.com/google/btree"

	"github.com/vegasim/vegasim/sim"
)

// ranges is a set of packet numbers, as ranges that do not touch. The highest is
// kept out of the tree, so that a single loss never needs one.
type ranges struct {
	top   sim.Range
	below *btree.BTreeG[sim.Range]
}

func (s *ranges) empty() bool   { return s.top.Start == s.top.End }
func (s *ranges) hasTree() bool { return s.below != nil && s.below.Len() > 0 }

func union(a, b sim.Range) sim.Range {
	return sim.Range{Start: min(a.Start, b.Start), End: max(a.End, b.End)}
}

// add puts r into the set, and returns the range that it has become part of.
func (s *ranges) add(r sim.Range) sim.Range {
	switch {
	case s.empty():
		s.top = r
		return r
	case r.Start > s.top.End:
		s.insert(s.top)
		s.top = r
		return r
	}
	for r.Start < s.top.Start {
		near, _ := s.after(r.Start - 1)
		if near == s.top || near.Start > r.End {
			break
		}
		if union(near, r) == near {
			return near
		}
		s.below.Delete(near)
		r = union(r, near)
	}
	if r.End < s.top.Start {
		s.insert(r)
		return r
	}
	s.top = union(r, s.top)
	return s.top
}

func (s *ranges) insert(r sim.Range) {
	if s.below == nil {
		s.below = btree.NewG(16, func(a, b sim.Range) bool { return a.End < b.End })
	}
	s.below.ReplaceOrInsert(r)
}

// after returns the range that holds seq, or else the first one beyond it.
func (s *ranges) after(seq int64) (found sim.Range, ok bool) {
	if s.empty() || seq >= s.top.End {
		return found, false
	}
	found = s.top
	if seq < s.top.Start && s.hasTree() {
		s.below.AscendGreaterOrEqual(sim.Range{End: seq + 1}, func(r sim.Range) bool {
			found = r
			return false
		})
	}
	return found, true
}

// firstMissing returns the least number from seq on that is not in the set.
func (s *ranges) firstMissing(seq int64) int64 {
	if r, ok := s.after(seq); ok && r.Start <= seq {
		return r.End
	}
	return seq
}

// missing counts the numbers of r that are not in the set.
func (s *ranges) missing(r sim.Range) (count int64) {
	for seq := r.Start; seq < r.End; {
		held, ok := s.after(seq)
		if !ok {
			return count + r.End - seq
		}
		count += max(0, min(held.Start, r.End)-seq)
		seq = held.End
	}
	return count
}

// trim removes the ranges that end at or before seq.
func (s *ranges) trim(seq int64) {
	for s.hasTree() {
		if lowest, _ := s.below.Min(); lowest.End > seq {
			return
		}
		s.below.DeleteMin()
	}
	if s.top.End <= seq {
		s.top = sim.Range{}
	}
}

// highest returns the set's n-th highest number, and how many of the highest n are
// at least floor. The number means nothing if that count is below n.
func (s *ranges) highest(n, floor int64) (seq, count int64) {
	take := func(r sim.Range) bool {
		taken := min(n-count, max(0, r.End-max(r.Start, floor)))
		seq, count = r.End-taken, count+taken
		return count < n && r.Start > floor
	}
	if take(s.top) && s.hasTree() {
		s.below.Descend(take)
	}
	return seq, count
}
