package tcp

import "github.com/vegasim/vegasim/sim"

// sackRecovery is RFC 6675, in packets. The RFC counts the pipe afresh at every
// ACK; here its parts are kept up to date, so an ACK costs the same at any window.
type sackRecovery struct {
	goBackN // until there is a hole

	board ranges // selectively acknowledged, above acked

	lostBelow  int64 // a packet below this that is not on the board is lost (IsLost)
	above      int64 // packets on the board from lostBelow on: at most the threshold
	resentUpTo int64 // HighRxt
	resent     int64 // packets up to resentUpTo that are not yet acknowledged
	rescued    int64 // RescueRxt
	phase      sackPhase
}

type sackPhase uint8

const (
	sackOpen       sackPhase = iota
	sackRecovering           // until recover is acknowledged
	sackTimedOut             // likewise, but in slow start
)

func (*sackRecovery) selective() bool { return true }

func (r *sackRecovery) reset(s *sender) {
	r.board.trim(s.first)
	*r = sackRecovery{board: r.board, lostBelow: s.first, resentUpTo: s.acked}
}

// steering reports whether the pipe decides what to send, in place of the window's edge.
func (r *sackRecovery) steering(s *sender) bool {
	return r.phase != sackOpen || !r.board.empty() && s.config.Options.LimitedTransmit
}

func (r *sackRecovery) newAck(s *sender, p reply) {
	if r.resent > 0 {
		r.resent -= r.board.missing(sim.Range{Start: s.acked + 1, End: min(p.Seq, r.resentUpTo) + 1})
	}
	var ack Ack
	s.slide(p, &ack)
	s.advance(p)
	r.board.trim(s.acked + 1)
	s.inform(ack, r.phase != sackRecovering)
	if s.acked >= s.recover {
		r.phase = sackOpen
	}
	if r.duplicate(s, p); r.phase == sackOpen && r.board.empty() && r.resent == 0 {
		s.becomeSteady()
	}
}

// duplicate reads an ACK's blocks. Only one that brings news counts as a duplicate.
func (r *sackRecovery) duplicate(s *sender, p reply) {
	r.resentUpTo = max(r.resentUpTo, s.acked)
	if r.lostBelow <= s.acked {
		r.lostBelow = s.acked + 1
		_, r.above = r.board.highest(duplicateThreshold, r.lostBelow)
	}
	if p.Has(sim.Selective) && r.update(s, *p.blocks) && r.phase == sackOpen {
		s.duplicates++
		if s.duplicates >= duplicateThreshold || r.lostBelow > s.acked+1 {
			r.begin(s)
		}
	}
	s.fill()
}

func (r *sackRecovery) update(s *sender, blocks [3]sim.Range) (news bool) {
	for _, block := range blocks {
		if block.Start <= s.acked || r.board.missing(block) == 0 {
			continue
		}
		news = true
		r.resent -= r.board.missing(sim.Range{Start: block.Start, End: min(block.End, r.resentUpTo+1)})
		r.board.add(block)
	}
	if news {
		var third int64
		if third, r.above = r.board.highest(duplicateThreshold, r.lostBelow); r.above == duplicateThreshold {
			r.lostBelow = third
		}
	}
	return news
}

func (r *sackRecovery) begin(s *sender) {
	cutAlready := s.lastCut == cutByECN && s.acked < s.recover
	s.beginCut(cutByDuplicates)
	if !cutAlready {
		s.cutWindow(Loss)
	}
	s.beginResend()
	r.phase, r.rescued, r.resent = sackRecovering, s.acked+1, 0
	r.resend(s, s.acked+1)
}

// timeout takes all that is not on the board as lost. Receivers never renege.
func (r *sackRecovery) timeout(s *sender) {
	s.cutForTimeout()
	s.duplicates = 0
	r.phase, r.lostBelow, r.above = sackTimedOut, s.highest+1, 0
	r.resentUpTo, r.resent = s.acked, 0
}

// pipe is the number of packets taken to be in the network.
func (r *sackRecovery) pipe(s *sender) int64 {
	return s.highest + 1 - r.lostBelow - r.above + r.resent
}

func (r *sackRecovery) blocked(s *sender) bool { return !r.steering(s) && r.goBackN.blocked(s) }

func (r *sackRecovery) fill(s *sender) {
	if !r.steering(s) {
		r.goBackN.fill(s)
		return
	}
	for r.nextSegment(s) {
	}
}

func (r *sackRecovery) sendOne(s *sender) bool {
	if !r.steering(s) {
		return r.goBackN.sendOne(s)
	}
	return r.nextSegment(s)
}

// nextSegment sends the packet that NextSeg chooses, by its four rules in order.
func (r *sackRecovery) nextSegment(s *sender) bool {
	if r.pipe(s) >= s.allowed() {
		return false
	}
	hole := r.board.firstMissing(r.resentUpTo + 1)
	switch {
	case r.phase != sackOpen && hole < r.lostBelow:
		r.resend(s, hole)
	case s.hasNew():
		s.sendNext()
	case r.phase != sackRecovering:
		return false
	case hole < r.board.top.End:
		r.resend(s, hole)
	case s.acked > r.rescued:
		r.rescued = s.recover
		tail := s.highest
		if r.board.top.End > tail {
			tail = r.board.top.Start - 1
		}
		s.rto.abandon()
		s.send(tail)
	default:
		return false
	}
	return true
}

func (r *sackRecovery) resend(s *sender, seq int64) {
	r.resentUpTo = seq
	r.resent++
	s.rto.abandon()
	s.send(seq)
}
