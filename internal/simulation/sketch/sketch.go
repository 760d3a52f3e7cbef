// Package sketch finds percentiles of any number of values in bounded memory.
//
// A sketch is a histogram indexed by a float's exponent and the first eight bits of its
// fraction, so a bucket spans at most 1/256 of its values, and its middle is within
// [RelativeError] of each. It holds whole counts, so no percentile depends on the order of
// the values. It takes 512 bytes for each doubling between its least value and its most.
package sketch

import "math"

// RelativeError bounds the error of a percentile: just under 0.2%.
const RelativeError = 1.0 / (2 * octave)

const (
	octave = 256    // buckets from a value to its double
	shift  = 52 - 8 // from a float's bits to its bucket

	// Less counts as 0. In seconds, that is the rounding of two equal times.
	smallest = 1e-12
)

// A Sketch counts values of 0 or more. Its zero value is empty.
type Sketch struct {
	// The values so far, apart from 0, have bits from least up to, but without, least+span.
	least, span uint64
	first       uint64   // the bucket of counts[0]
	counts      []uint16 // small, to stay in the processor's cache
	sum         float64
	zeros       int64
	spilled     map[uint64]int64 // by bucket, what counts had no room for
}

// Add counts a value.
func (s *Sketch) Add(value float64) {
	if !(value >= smallest) {
		s.AddZero()
		return
	}
	for !s.TryAdd(value) {
		s.makeRoom(math.Float64bits(value))
	}
}

// AddAll is Add for each.
func (s *Sketch) AddAll(values []float64) {
	for values = values[s.addUsual(values):]; len(values) > 0; values = values[s.addUsual(values):] {
		s.Add(values[0])
		values = values[1:]
	}
}

// addUsual is TryAdd up to the first value that it refuses, and returns how many it has counted.
func (s *Sketch) addUsual(values []float64) (i int) {
	least, span, first, counts, sum := s.least, s.span, s.first, s.counts, s.sum
	for ; i < len(values); i++ {
		bits := math.Float64bits(values[i])
		if bits-least >= span {
			break
		}
		count := &counts[bits>>shift-first]
		if *count == math.MaxUint16 {
			break
		}
		*count++
		sum += values[i]
	}
	s.sum = sum
	return i
}

// AddZero is Add(0).
func (s *Sketch) AddZero() { s.zeros++ }

// AddZeros is AddZero, n times.
func (s *Sketch) AddZeros(n int) { s.zeros += int64(n) }

// TryAdd is the usual case of Add, short enough to be inlined. It reports whether it has counted the value.
func (s *Sketch) TryAdd(value float64) bool {
	if !s.tryCount(math.Float64bits(value)) {
		return false
	}
	s.sum += value
	return true
}

func (s *Sketch) tryCount(bits uint64) bool {
	if bits-s.least >= s.span {
		return false
	}
	count := &s.counts[bits>>shift-s.first]
	if *count == math.MaxUint16 {
		return false
	}
	*count++
	return true
}

func (s *Sketch) makeRoom(bits uint64) {
	least, most := bits, bits
	if s.span > 0 {
		least, most = min(bits, s.least), max(bits, s.least+s.span-1)
	}
	s.least, s.span = least, most-least+1

	bucket := bits >> shift
	if s.counts == nil {
		s.first = bucket &^ (octave - 1)
	}
	if size := uint64(len(s.counts)); bucket-s.first >= size {
		first := min(s.first, bucket&^(octave-1))
		counts := make([]uint16, max(s.first+size, bucket|(octave-1)+1)-first)
		copy(counts[s.first-first:], s.counts)
		s.first, s.counts = first, counts
	}
	if count := &s.counts[bucket-s.first]; *count == math.MaxUint16 {
		if s.spilled == nil {
			s.spilled = map[uint64]int64{}
		}
		s.spilled[bucket] += math.MaxUint16 - 1
		*count = 1 // a bucket that is in use never reads 0
	}
}

// buckets yields those that are in use, in order, with their counts.
func (s *Sketch) buckets(yield func(bucket uint64, count int64) bool) {
	for i, count := range s.counts {
		if bucket := s.first + uint64(i); count > 0 && !yield(bucket, int64(count)+s.spilled[bucket]) {
			return
		}
	}
}

// Distribution returns that of all the values. Keep it for several percentiles.
func (s *Sketch) Distribution() Distribution {
	var all Interval
	all.Widen(s)
	return all.Distribution(s)
}
