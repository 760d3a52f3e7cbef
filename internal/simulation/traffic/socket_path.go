package traffic

import (
	"github.com/vegasim/vegasim/internal/simulation/station"
	"github.com/vegasim/vegasim/sim"
)

// A socketPath is one of a host's paths as a socket sees it. It labels the packets.
type socketPath struct {
	station.Path
	host      *host
	socket    *socket
	direction int
}

func (s *socketPath) connection() uint32 {
	if s.direction == out {
		return s.socket.connection
	}
	return s.socket.answered
}

func (s *socketPath) Send(p *sim.Packet, at sim.Time) {
	label := p.Extra()
	p.Flags, label.Socket = p.Flags|sim.Multiplexed, s.socket.number
	if s.direction == out || s.socket.byValue { // any other ACK is made of the packet that it answers
		label.Connection = s.connection()
	}
	s.Path.Send(p, at)
}

// Put implements [station.Path].
func (s *socketPath) Put(at, stamp sim.Time, seq int64, flags sim.Flags, size sim.Size) {
	if labelled, fits := station.Label(seq, s.socket.number, s.connection()); fits {
		s.Path.Put(at, stamp, labelled, flags|sim.Multiplexed, size)
		return
	}
	p := station.NewPacket(s.host.flow.Sim, stamp, seq, flags, size)
	label := p.Extra()
	p.Flags, label.Socket, label.Connection = flags|sim.Multiplexed, s.socket.number, s.connection()
	s.Path.Send(p, at)
}

// Attach makes the first socket's path the host's endpoint. Receivers that are all
// passive are so together, as they answer in the order in which their packets arrive.
func (s *socketPath) Attach(e sim.Endpoint, passive bool) {
	s.socket.ends[s.direction] = e.(station.Endpoint)
	if s.socket.number == 0 {
		s.Path.Attach(s, passive)
	}
}

// Receive gives a packet to the socket that its label names.
func (s *socketPath) Receive(p *sim.Packet, at sim.Time) {
	p.Flags &^= sim.Multiplexed
	to := s.host.sockets[p.Extra().Socket]
	if s.direction == out {
		to.answered, to.byValue = p.Extra().Connection, false
	}
	to.ends[s.direction].Receive(p, at)
}

// Take implements [station.Endpoint].
func (s *socketPath) Take(p *station.Packet) bool {
	if p.Flags&(station.Boxed|sim.Multiplexed) != sim.Multiplexed {
		return false
	}
	seq, number, connection := station.Unlabel(p.Seq)
	to := s.host.sockets[number]
	if p.Seq, p.Flags = seq, p.Flags&^sim.Multiplexed; s.direction == out {
		to.answered, to.byValue = connection, true
	}
	return to.ends[s.direction].Take(p)
}

func (*socketPath) Fetch() int64 { return 0 }
func (*socketPath) ReadsLabels() {}
