package tcp

import (
	"math/bits"

	"github.com/vegasim/vegasim/internal/simulation/ring"
	"github.com/vegasim/vegasim/sim"
)

// runs are the packets that a receiver holds beyond a hole. Unlike [ranges], they take a bit
// for each packet, and no more time for many holes than for one.
type runs struct {
	words ring.Queue[uint64] // from that of the hole to that of top.End
	first int64              // the packet of the first word's lowest bit

	// New packets join the highest run, and resends the latest. Knowing these saves a search for their ends.
	top, latest sim.Range
}

func (r *runs) empty() bool { return r.words.Len() == 0 }

// add takes packets, given the first that is missing, and returns the run that they are part of.
// A run that fills that hole is no longer held.
func (r *runs) add(run sim.Range, hole int64) sim.Range {
	if r.empty() {
		r.first, r.top, r.latest = hole&^63, sim.Range{}, sim.Range{}
	}
	for int64(r.words.Len()) <= (run.End-r.first)>>6 {
		r.words.Push(0)
	}
	for seq := run.Start; seq < run.End; seq = seq | 63 + 1 {
		*r.word(seq) |= (1<<uint(min(run.End-seq, 64)) - 1) << (seq & 63)
	}
	for _, known := range [...]*sim.Range{&r.top, &r.latest} {
		if known.End > hole && known.Start <= run.End && run.Start <= known.End {
			run = union(run, *known)
		}
	}
	if run = (sim.Range{Start: r.start(run.Start, hole), End: r.end(run.End)}); run.End >= r.top.End {
		r.top = run
	} else {
		r.latest = run
	}
	switch {
	case run.Start > hole:
	case run == r.top:
		r.words.Discard(r.words.Len())
	default:
		r.words.Discard(int((run.End - r.first) >> 6))
		r.first = run.End &^ 63
	}
	return run
}

func (r *runs) word(seq int64) *uint64 { return r.words.At(int((seq - r.first) >> 6)) }

// start returns where the packets that are held just before seq begin, but not before the hole.
func (r *runs) start(seq, hole int64) int64 {
	for seq > hole {
		last := (seq - 1) & 63
		held := int64(bits.LeadingZeros64(^(*r.word(seq - 1) << (63 - last))))
		if seq -= held; held <= last {
			break
		}
	}
	return max(seq, hole)
}

// end returns the first packet from seq on that is missing.
func (r *runs) end(seq int64) int64 {
	for {
		held := int64(bits.TrailingZeros64(^(*r.word(seq) >> (seq & 63))))
		if seq += held; held == 0 || seq&63 != 0 {
			return seq
		}
	}
}
