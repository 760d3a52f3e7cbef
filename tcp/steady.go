package tcp

import (
	"github.com/vegasim/vegasim/internal/simulation/station"
	"github.com/vegasim/vegasim/sim"
)

// becomeSteady is for a recovery that has nothing to repair, and would do no more with another
// new ACK than [sender.proceed] does. It hears of none until something else has happened.
func (s *sender) becomeSteady() {
	s.steady = s.open && !s.gated && !s.marksAtOne && s.duplicates|s.inflation == 0 && s.flags&sim.Reduced == 0 && s.acked > s.first
}

// Take implements [station.Endpoint]. It is Receive, proceed and send in one, for a bare new ACK to a steady sender.
func (s *sender) Take(p *station.Packet) bool {
	if !s.steady || p.Flags != sim.ACK || p.Seq <= s.acked || p.Seq == s.last || p.Stamp < s.openedAt {
		if p.Flags&station.Boxed != 0 {
			return false
		}
		s.receive(reply{p.Seq, p.Stamp, p.Flags, nil}, p.At)
		return true
	}
	var ack Ack
	ack.Time, ack.RTT, ack.Packets = p.At-s.origin, p.At-p.Stamp, int(p.Seq-s.acked)
	s.acked, s.next = p.Seq, max(s.next, p.Seq+1)
	ack.Seq, ack.Next = s.acked-s.first, s.next-s.first
	s.accountUpTo(p.At)
	s.countRTT(ack.RTT)
	before := s.window.Size
	if s.rto.covers(s.acked) {
		s.rto.sample(p.At, 1)
	}
	s.timer.Set(p.At + s.rto.timeout)
	if s.log != nil {
		ack.RTT = s.log.(timingLog).roundTrip(s, ack.Packets, p.Stamp)
	}
	if s.control.OnAck(&s.window, ack); !s.window.ordinary() {
		s.steady = false
		s.settle(before)
		s.fill()
		return true
	}
	for edge := min(s.acked+int64(s.window.inUse()), s.last); s.next <= edge; s.next++ {
		if s.next <= s.highest || s.acked == s.highest {
			s.send(s.next)
			continue
		}
		s.highest = s.next
		if s.rto.begin(s.next, p.At); s.log != nil {
			s.log.sent(s, s.next, p.At)
		}
		s.out.Put(p.At, p.At, s.next, s.flags, s.window.PacketSize)
	}
	return true
}

// Fetch implements [station.Endpoint]. It reads a field from each cache line that Take touches.
func (s *sender) Fetch() int64 {
	return int64(s.window.PacketSize) + s.acked + s.highest + s.rttSamples + s.rto.timed + int64(s.window.Size)
}
