package station

import (
	"fmt"
	"math/bits"
	"unsafe"

	"github.com/vegasim/vegasim/internal/simulation/memory"
)

const leastBucket = 16 // packets

// spares are empty slices by the logarithm of their capacity, so that a bucket with few
// packets never holds a large one.
type spares [32][][]Packet

// take returns an empty slice for at least so many packets.
func (b *Batches) take(least int) []Packet {
	capacity := 1 << bits.Len(uint(max(least, leastBucket)-1))
	stack := &b.spare[bits.Len(uint(capacity))]
	if n := len(*stack) - 1; n >= 0 {
		top := (*stack)[n]
		*stack = (*stack)[:n]
		return top
	}
	if err := memory.Require(int64(capacity) * int64(unsafe.Sizeof(Packet{}))); err != nil {
		b.sim.Abort(fmt.Errorf("%w; stopped at %.6g s, with %d packets about to reach one link or its hosts: "+
			"give the run more memory, or use fewer flows or a max_window", err, b.sim.Now(), least))
	}
	return make([]Packet, 0, capacity)
}

func (b *Batches) give(used []Packet) {
	stack := &b.spare[bits.Len(uint(cap(used)))]
	*stack = append(*stack, used[:0])
}
