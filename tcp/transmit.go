package tcp

import "github.com/vegasim/vegasim/sim"

// fill sends what the window allows.
func (s *sender) fill() {
	if s.gated {
		s.gate().admit()
	} else {
		s.recovery.fill(s)
	}
}

// fillUpTo sends new packets up to the window's edge, but no more than most at once.
func (s *sender) fillUpTo(most int) {
	if s.gated {
		s.gate().admit()
		return
	}
	for edge := s.edge(); s.next <= edge && most > 0; most-- {
		s.sendNext()
	}
}

// allowed returns how many packets the control lets be in flight.
func (s *sender) allowed() int64 {
	if s.window.Rate > 0 {
		return int64(s.window.Size) + 2
	}
	return int64(s.window.Size) + int64(s.inflation)
}

// edge returns the highest number that may be sent.
func (s *sender) edge() int64 {
	window := s.allowed()
	if float64(window) > s.window.Max {
		window = int64(s.window.Max)
	}
	return min(s.acked+window, s.last)
}

// hasNew reports whether the transfer and the receiver's window allow the next packet.
func (s *sender) hasNew() bool { return s.next <= s.last && float64(s.next-s.acked) <= s.window.Max }

// limitedTransmit answers the first two duplicates, as in RFC 3042.
func (s *sender) limitedTransmit() {
	if s.config.Options.LimitedTransmit && s.hasNew() && s.next <= s.acked+int64(s.window.Size)+int64(s.duplicates) {
		s.sendNext()
	}
}

func (s *sender) sendNext() {
	s.send(s.next)
	s.next++
}

func (s *sender) send(seq int64) {
	now := s.sim.Now()
	size, flags := s.window.PacketSize, s.flags
	s.flags &^= sim.Reduced
	if seq == s.first {
		size, flags = s.markFirst(flags)
	}

	if !s.timer.Running() || s.acked == s.highest && s.recovery.timesAfresh(s) {
		s.restartTimer()
	}
	if seq > s.highest {
		s.highest = seq
		s.rto.begin(seq, now)
	} else {
		s.resent++
		if s.avoiding {
			s.resentInAvoidance++
		}
	}
	if s.log != nil {
		s.log.sent(s, seq, now)
	}
	s.out.Put(now, now, seq, flags, size)
}

// markFirst returns the size and flags of packet 0.
func (s *sender) markFirst(flags sim.Flags) (sim.Size, sim.Flags) {
	flags |= sim.First
	if s.next == s.first {
		s.origin = s.sim.Now()
	}
	if s.asksForECN {
		flags = flags&^sim.Capable | sim.Echo
	}
	if s.hasSYN {
		return sim.HeaderSize, flags | sim.SYN
	}
	return s.window.PacketSize, flags
}
