package sim

import "errors"

// HeaderSize is the size of an ACK or a SYN: IP and TCP headers alone.
const HeaderSize Size = 40

// Flags are a packet's kind and its header bits.
type Flags uint16

// The flags. A packet that is neither ACK nor Datagram is a TCP segment.
const (
	ACK         Flags = 1 << iota
	Datagram          // open-loop traffic, without TCP
	SYN               // a SYN, or with ACK its answer
	First             // packet 0 of a connection, SYN or not
	Selective         // an ACK whose [Extra] holds SACK blocks
	Capable           // ECN-capable
	Marked            // congestion experienced
	Echo              // ECN echo
	Reduced           // the sender has cut its window
	Multiplexed       // its flow has several connections at once, and its [Extra] says which is its own
)

// A Packet fills one cache line. Whoever holds it either passes it on or gives
// it to [Simulator.Free].
type Packet struct {
	at, since Time
	next      *Packet
	extra     *Extra

	// Seq numbers a flow's packets from 0, and runs on from one connection to the
	// next. An ACK carries the highest number received in order.
	Seq int64
	// Stamp is when the packet was sent. An ACK carries that of the packet that it
	// answers.
	Stamp Time

	rank uint32
	// Path numbers one direction of one flow: 2f for flow f, and 2f+1 for the way
	// back. The network sets it.
	Path int32
	// Hop is the network's note of how far the packet has come.
	Hop   int32
	size  uint16
	Flags Flags
}

// Size returns the packet's size on the wire.
func (p *Packet) Size() Size { return Size(p.size) }

// Reuse makes p a new packet of at most 65535 bytes, as a receiver does to answer.
func (p *Packet) Reuse(size Size, flags Flags) { p.size, p.Flags = uint16(size), flags }

// Has reports whether the packet has any of the flags.
func (p *Packet) Has(flags Flags) bool { return p.Flags&flags != 0 }

// Arrive notes that the packet joins a queue. A link calls it before Enqueue, and so should a test that stands in for one.
func (p *Packet) Arrive(now Time) { p.at = now }

// Arrived returns when a waiting packet joined its queue.
func (p *Packet) Arrived() Time { return p.at }

func (p *Packet) setOrder(when Order) { p.at, p.since, p.rank = when.At, when.Since, when.Rank }

func (p *Packet) order() Order { return Order{p.at, p.since, p.rank} }

func (p *Packet) before(other *Packet) bool {
	return p.at < other.at || p.at == other.at && p.order().Before(other.order())
}

// A Range is the packet numbers from Start up to, but without, End.
type Range struct{ Start, End int64 }

// Extra holds what few packets need. It is empty in a new packet, and [Packet.Reuse] keeps it.
type Extra struct {
	ID   int64    // for a tracer's use
	SACK [3]Range // the latest block first; those not in use are empty

	// For a packet that is [Multiplexed]: which of its flow's senders it belongs to, each
	// with packet numbers of its own, and how many connections the flow opened before its own.
	Socket     int32
	Connection uint32
}

// Flow returns what a queue for each flow tells packets apart by. It is Path, unless
// several connections share that.
func (p *Packet) Flow() int64 {
	if !p.Has(Multiplexed) || p.extra == nil {
		return int64(p.Path)
	}
	return int64(p.extra.Socket)<<32 | int64(p.Path)
}

// Extra returns the packet's rarely used fields.
func (p *Packet) Extra() *Extra {
	if p.extra == nil {
		p.extra = new(Extra)
	}
	return p.extra
}

// An Endpoint takes the packets that reach the end of a [Path].
type Endpoint interface {
	// Receive takes over a packet that arrives at the given time.
	Receive(p *Packet, at Time)
}

// A Path carries one flow's packets in one direction.
type Path interface {
	// Send takes over a packet. The time is the present, or for a passive
	// endpoint that of the packet that it answers.
	Send(p *Packet, at Time)
	// Attach names the endpoint. A passive one has no timer, shows its state to
	// nobody and is the only sender on the way back, so it may be given its packets
	// ahead of the clock.
	Attach(e Endpoint, passive bool)
}

// maxPackets keeps a runaway queue or window from using up the memory.
const maxPackets = 10_000_000

// ErrTooManyPackets ends a run in which ten million packets exist at once.
var ErrTooManyPackets = errors.New("ten million packets are in the network at once")

type pool struct {
	free        *Packet
	made, inUse int
}

// NewPacket returns a packet of at most 65535 bytes. The caller sets Seq and Stamp.
func (s *Simulator) NewPacket(size Size, flags Flags) *Packet {
	if s.free == nil {
		s.growPool()
	}
	p := s.free
	s.free, s.inUse, p.size, p.Flags = p.next, s.inUse+1, uint16(size), flags
	if p.extra != nil {
		*p.extra = Extra{}
	}
	return p
}

// Free takes back a packet that has left the network.
func (s *Simulator) Free(p *Packet) { p.next, s.free, s.inUse = s.free, p, s.inUse-1 }

// packets returns the number that exist, in any form.
func (s *Simulator) packets() int {
	if s.elsewhere == nil {
		return s.inUse
	}
	return s.inUse + s.elsewhere()
}

func (s *Simulator) growPool() {
	// One event can make a whole window of packets, so the polls alone would come too late.
	if s.made%packetsPerMemoryCheck == 0 && s.made > 0 || s.packets() >= maxPackets {
		s.checkRoom()
	}
	// Blocks of this size are page-aligned, so no packet straddles two cache lines.
	block := make([]Packet, 1024)
	s.made, s.inUse = s.made+len(block), s.inUse+len(block)
	for i := len(block) - 1; i >= 0; i-- {
		s.Free(&block[i])
	}
}
