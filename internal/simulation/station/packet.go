package station

import "github.com/vegasim/vegasim/sim"

// A Packet is a [sim.Packet] by value, with the place of its next arrival among all events.
// It holds no pointer, so a batch is read front to back and the garbage collector passes it over.
type Packet struct {
	At, Since sim.Time
	Stamp     sim.Time
	Seq       int64 // but see Boxed and Label
	Rank      uint32
	Path, Hop int32
	size      uint16
	Flags     sim.Flags
}

// Boxed is the flag of a Packet that stands for a [sim.Packet] which has to stay the same
// object. Only its box has the true Seq and Flags.
const Boxed sim.Flags = 1 << 15

// Size returns the packet's size on the wire.
func (p *Packet) Size() sim.Size { return sim.Size(p.size) }

// SetSize takes at most 65535 bytes.
func (p *Packet) SetSize(size sim.Size) { p.size = uint16(size) }

// Order returns the place of the packet's arrival.
func (p *Packet) Order() sim.Order { return sim.Order{At: p.At, Since: p.Since, Rank: p.Rank} }

// CopyTo gives a packet the fields of a value that is not Boxed.
func (p *Packet) CopyTo(to *sim.Packet) {
	to.Reuse(p.Size(), p.Flags)
	to.Arrive(p.At)
	to.Seq, to.Stamp, to.Path, to.Hop = p.Seq, p.Stamp, p.Path, p.Hop
	if to.Has(sim.Multiplexed) {
		unlabel(to)
	}
}

func (p *Packet) before(other *Packet) bool {
	return p.At < other.At || p.At == other.At && (p.Since < other.Since || p.Since == other.Since && p.Rank < other.Rank)
}

// The Seq of a value that is [sim.Multiplexed] has its socket and connection in the higher bits.
const seqBits, socketBits, connectionBits = 30, 13, 20

// Label returns such a Seq, unless the numbers are too large. Then the packet must go by pointer.
func Label(seq int64, socket int32, connection uint32) (labelled int64, fits bool) {
	seq++ // an ACK may carry -1
	fits = uint64(seq)>>seqBits|uint64(socket)>>socketBits|uint64(connection)>>connectionBits == 0
	return seq | int64(socket)<<seqBits | int64(connection)<<(seqBits+socketBits), fits
}

// Unlabel undoes Label.
func Unlabel(labelled int64) (seq int64, socket int32, connection uint32) {
	return labelled&(1<<seqBits-1) - 1, int32(labelled >> seqBits & (1<<socketBits - 1)), uint32(labelled >> (seqBits + socketBits))
}

func unlabel(p *sim.Packet) {
	extra := p.Extra()
	p.Seq, extra.Socket, extra.Connection = Unlabel(p.Seq)
}
