package station

import "github.com/vegasim/vegasim/sim"

// A Packet is a [sim.Packet] by value, with the place of its next arrival among all events.
// It holds no pointer, so a batch is read front to back and the garbage collector passes it over.
type Packet struct {
	At, Since sim.Time
	Stamp     sim.Time
	Seq       int64 // or the number of its box
	Rank      uint32
	Path, Hop int32
	size      uint16
	Flags     sim.Flags
}

// Boxed is the flag of a Packet that stands for a [sim.Packet] which has to stay the same
// object. Only its box has the true Seq.
const Boxed sim.Flags = 1 << 15

// Size returns the packet's size on the wire.
func (p *Packet) Size() sim.Size { return sim.Size(p.size) }

// SetSize takes at most 65535 bytes.
func (p *Packet) SetSize(size sim.Size) { p.size = uint16(size) }

// Order returns the place of the packet's arrival.
func (p *Packet) Order() sim.Order { return sim.Order{At: p.At, Since: p.Since, Rank: p.Rank} }

// CopyFrom gives the value a packet's fields, and the place of its arrival.
func (p *Packet) CopyFrom(from *sim.Packet, when sim.Order) {
	p.At, p.Since, p.Rank = when.At, when.Since, when.Rank
	p.Stamp, p.Seq, p.Path, p.Hop, p.size, p.Flags = from.Stamp, from.Seq, from.Path, from.Hop, uint16(from.Size()), from.Flags
}

// CopyTo gives a packet the fields of a value that is not Boxed.
func (p *Packet) CopyTo(to *sim.Packet) {
	to.Reuse(p.Size(), p.Flags)
	to.Seq, to.Stamp, to.Path, to.Hop = p.Seq, p.Stamp, p.Path, p.Hop
}

func (p *Packet) before(other *Packet) bool {
	return p.At < other.At || p.At == other.At && (p.Since < other.Since || p.Since == other.Since && p.Rank < other.Rank)
}

// An Endpoint can also take packets by value, since it does not mind which object carries them.
type Endpoint interface {
	sim.Endpoint
	// Take is Receive at the time p.At, and reports true. Or it does nothing, as it must
	// for a packet that is Boxed, and reports false.
	Take(p *Packet) bool
	// Fetch brings what Take will need into the processor's cache, by loads whose sum it returns.
	Fetch() int64
}

// A Path can also send packets by value.
type Path interface {
	sim.Path
	Put(at, stamp sim.Time, seq int64, flags sim.Flags, size sim.Size)
}

// An Acknowledger is a Path that can answer for the passive [Endpoint] which sends on it.
type Acknowledger interface {
	// Autoreply returns nil unless in, by which the packets come, is the other direction of the same flow.
	Autoreply(in sim.Path) *Autoreply
}

// An Autoreply answers a run of consecutive packets, without telling their receiver. Each gets a bare ACK.
type Autoreply struct {
	// Next is the number of the packet that it expects, in 32 bits as on the wire.
	Next uint32
	// Behind is by how much the ACK's number is less. At 0 it stays so, and else the ACKs are duplicates.
	Behind int32
}

// NoReply is the Autoreply that covers no packet.
func NoReply() Autoreply { return Autoreply{Behind: -1} }

// Covers reports whether a packet is the one expected, and has no flag but [sim.Capable].
func (a *Autoreply) Covers(seq int64, flags sim.Flags) bool {
	return uint32(seq) == a.Next && flags&^sim.Capable == 0 && a.Behind >= 0
}

// Answer takes a packet that it covers, and returns the number of the ACK.
func (a *Autoreply) Answer(seq int64) int64 {
	behind := a.Behind
	a.Next, a.Behind = a.Next+1, behind+min(behind, 1)
	return seq - int64(behind)
}

// boxes hold the packets that are Boxed.
type boxes struct {
	packets []*sim.Packet
	free    []int64
}

// Pack takes over p, and writes it into value. It boxes a packet that needs its Extra, or if told to.
func (b *Batches) Pack(value *Packet, p *sim.Packet, when sim.Order, box bool) {
	if value.CopyFrom(p, when); !box && b.clock.FreeBare(p) {
		return
	}
	x, number := &b.boxes, int64(len(b.boxes.packets))
	if last := len(x.free) - 1; last >= 0 {
		number, x.free = x.free[last], x.free[:last]
		x.packets[number] = p
	} else {
		x.packets = append(x.packets, p)
	}
	value.Seq, value.Flags = number, p.Flags|Boxed
}

// Unpack undoes Pack. The value is of no further use.
func (b *Batches) Unpack(value *Packet) (p *sim.Packet) {
	if value.Flags&Boxed == 0 {
		p = b.clock.NewBare()
		value.CopyTo(p)
		return p
	}
	p, b.boxes.free = b.boxes.packets[value.Seq], append(b.boxes.free, value.Seq)
	p.Hop, p.Flags = value.Hop, value.Flags&^Boxed
	return p
}
