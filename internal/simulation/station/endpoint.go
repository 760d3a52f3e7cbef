package station

import "github.com/vegasim/vegasim/sim"

// An Endpoint can also take packets by value, since it does not mind which object carries them.
type Endpoint interface {
	sim.Endpoint
	// Take is Receive at the time p.At, and reports true. Or it does nothing, as it must
	// for a packet that is Boxed, and reports false.
	Take(p *Packet) bool
	// Fetch brings what Take will need into the processor's cache, by loads whose sum it returns.
	Fetch() int64
}

// A LabelReader is an Endpoint whose packets are [sim.Multiplexed].
type LabelReader interface{ ReadsLabels() }

// A Path can also send packets by value.
type Path interface {
	sim.Path
	Put(at, stamp sim.Time, seq int64, flags sim.Flags, size sim.Size)
}

// ByValue returns a path as a Path: itself if it is one, as those of a network are.
func ByValue(s *sim.Simulator, path sim.Path) Path {
	if own, ok := path.(Path); ok {
		return own
	}
	return &pointerPath{path, s}
}

type pointerPath struct {
	sim.Path
	sim *sim.Simulator
}

func (path *pointerPath) Put(at, stamp sim.Time, seq int64, flags sim.Flags, size sim.Size) {
	path.Send(NewPacket(path.sim, stamp, seq, flags, size), at)
}

// Attach hides that the endpoint takes values, since a program's own path may know its packets by their addresses.
func (path *pointerPath) Attach(e sim.Endpoint, passive bool) {
	path.Path.Attach(struct{ sim.Endpoint }{e}, passive)
}

// NewPacket makes the packet that has been given to Put.
func NewPacket(s *sim.Simulator, stamp sim.Time, seq int64, flags sim.Flags, size sim.Size) *sim.Packet {
	p := s.NewPacket(size, flags)
	if p.Seq, p.Stamp = seq, stamp; p.Has(sim.Multiplexed) {
		unlabel(p)
	}
	return p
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
