package tcp

import "github.com/vegasim/vegasim/sim"

// sack1Recovery is the SACK TCP of Fall and Floyd, "Simulation-based Comparisons of Tahoe,
// Reno, and SACK TCP", which only ns-2's scripts can ask for. It counts the pipe up and down
// by ACKs, takes every hole below a block as lost, and forgets the blocks at a timeout.
type sack1Recovery struct {
	goBackN
	a *scriptSender

	board      ranges
	resendFrom int64 // the holes before it have been resent
	pipe       int64
	recovering bool
	ackedThen  int64 // when the recovery began
	timedOut   bool  // and no new ACK has come since
}

func (*sack1Recovery) selective() bool { return true }

func (r *sack1Recovery) forget(timedOut bool) {
	r.board.trim(Endless)
	r.resendFrom, r.recovering, r.timedOut = 0, false, timedOut
}

func (r *sack1Recovery) abandon() { r.forget(true) }

func (r *sack1Recovery) timeout(s *sender) {
	r.abandon()
	r.goBackN.timeout(s)
}

func (r *sack1Recovery) newAck(s *sender, p reply) {
	switch {
	case !r.recovering:
		r.forget(false)
		s.proceed(p)
	case p.Seq >= s.recover:
		r.end(s, p)
	default: // a partial ACK stands for the lost packet and its resend
		r.pipe -= 2
		s.acked = p.Seq
		r.board.trim(s.acked + 1)
		r.update(s, p)
		s.restartTimer()
		s.rto.setBackoff(1)
	}
}

// end takes the ACK that ends a recovery, which does not grow the window.
func (r *sack1Recovery) end(s *sender, p reply) {
	var ack Ack
	r.forget(false)
	s.recover = 0
	s.slide(p, &ack)
	s.advance(p)
	r.a.afterNewAck()
	r.a.checkDone()
}

// duplicate takes an ACK that covers nothing new. Only one with news in its blocks is counted.
func (r *sack1Recovery) duplicate(s *sender, p reply) {
	switch {
	case r.recovering && p.Seq >= s.recover:
		r.end(s, p)
	case r.recovering:
		if r.pipe--; r.update(s, p) && s.duplicates > 0 {
			s.duplicates++
		}
	case !r.timedOut && r.update(s, p):
		s.threshold = int32(max(r.a.Duplicates, int(s.window.Size)/r.a.DuplicatesShare))
		if s.duplicates++; s.duplicates < s.threshold {
			s.limitedTransmit()
		} else if s.duplicates == s.threshold && s.answerLoss(s.mayRetransmit()) {
			r.begin(s)
		}
	}
}

func (r *sack1Recovery) begin(s *sender) {
	left := int64(s.threshold)
	if r.a.PipeCountsLimited && r.a.LimitedTransmit {
		left = 1
	}
	r.recovering, r.ackedThen, r.pipe = true, s.acked, s.highest-s.acked-left
	r.resendFrom = max(r.resendFrom, s.acked+2)
	s.send(s.acked + 1)
}

func (r *sack1Recovery) update(s *sender, p reply) (news bool) {
	if !p.Has(sim.Selective) {
		return false
	}
	for _, block := range p.blocks {
		if block.Start > s.acked && r.board.missing(block) > 0 {
			r.board.add(block)
			news = true
		}
	}
	return news
}

func (r *sack1Recovery) blocked(s *sender) bool {
	if r.recovering {
		return r.pipe >= int64(s.window.Size) || r.ackedThen >= s.last
	}
	return s.next > s.acked+int64(min(s.window.Size, s.window.Max)) || s.acked >= s.last
}

func (r *sack1Recovery) sendOne(s *sender) bool {
	seq := s.next
	hole := r.board.firstMissing(max(r.resendFrom, s.acked+1))
	resends := hole > 0 && hole < r.board.top.End
	if resends {
		seq = hole
	}
	if seq > s.acked+int64(s.window.Max) || resends && s.recover == 0 || !resends && seq > s.last {
		return false
	}
	if resends {
		r.resendFrom = seq + 1
	}
	s.next = max(s.next, seq+1)
	r.pipe++
	s.send(seq)
	return true
}
