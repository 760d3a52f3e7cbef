package tcp

import "github.com/vegasim/vegasim/sim"

// mayRetransmit is the guard of RFC 3782 against a second cut for one window.
func (s *sender) mayRetransmit() bool {
	if script, ok := s.recovery.(scriptRecovery); ok {
		return s.acked > s.recover || script.waivesGuard(s)
	}
	return s.acked > s.recover || s.acked == s.first
}

// answerLoss cuts the window at the third duplicate if that is allowed, and
// reports whether to resend. After a cut for ECN it resends without another.
func (s *sender) answerLoss(allowed bool) bool {
	switch {
	case allowed:
		s.beginCut(cutByDuplicates)
		s.cutOrClose(Loss)
	case s.lastCut == cutByECN:
		s.lastCut, s.avoiding = cutByDuplicates, true
	default:
		return false
	}
	s.beginResend()
	return true
}

// fastRecovery counts a duplicate for Reno and NewReno.
func (s *sender) fastRecovery(allowed bool) {
	s.duplicates++
	switch {
	case s.duplicates < s.threshold:
		s.limitedTransmit()
	case s.duplicates > s.threshold:
		if s.lastCut == cutByDuplicates {
			s.inflation++
		}
	case s.answerLoss(allowed):
		s.send(s.acked + 1)
		s.inflation = s.threshold
	}
}

// proceed takes a new ACK that needs nothing resent.
func (s *sender) proceed(p reply) {
	var ack Ack
	s.slide(p, &ack)
	s.advance(p)
	s.inform(ack, true)
	s.fill()
	s.becomeSteady()
}

// tahoeRecovery goes back to the lost packet and starts slowly.
type tahoeRecovery struct{ goBackN }

// timeout lets the count of duplicates run on, as in ns-2.
func (*tahoeRecovery) timeout(s *sender) {
	s.cutForTimeout()
	s.next = s.acked + 1
}

func (*tahoeRecovery) newAck(s *sender, p reply) {
	s.proceed(p)
}

func (*tahoeRecovery) duplicate(s *sender, _ reply) {
	s.duplicates++
	if s.duplicates < s.threshold {
		s.limitedTransmit()
	} else if s.duplicates == s.threshold && s.answerLoss(s.mayRetransmit()) {
		s.window.Size, s.next = 1, s.acked+1
		s.flags |= sim.Reduced
	}
	s.fill()
}

// renoRecovery resends one packet, and ends at any new ACK.
type renoRecovery struct{ goBackN }

func (*renoRecovery) newAck(s *sender, p reply) {
	if s.lastCut == cutByDuplicates {
		s.lastCut = noCut
	}
	s.inflation = 0
	s.proceed(p)
}

func (*renoRecovery) duplicate(s *sender, _ reply) {
	s.fastRecovery(s.mayRetransmit() || s.lastCut == cutByDuplicates)
	if s.duplicates >= s.threshold {
		s.fill()
	}
}

// newRenoRecovery stays in recovery until all that was in flight at the cut is
// acknowledged. It is the impatient variant of RFC 3782.
type newRenoRecovery struct {
	goBackN
	partialSeen bool // in this recovery
}

func (r *newRenoRecovery) reset(*sender) { r.partialSeen = false }

// recoveryBurst is the most packets that an ACK releases during recovery.
const recoveryBurst = 2

func (r *newRenoRecovery) newAck(s *sender, p reply) {
	if s.lastCut == cutByDuplicates {
		if p.Seq < s.recover {
			r.partial(s, p)
			return
		}
		if s.inflation > 0 {
			s.lastCut = noCut
		}
	}
	s.inflation, r.partialSeen = 0, false
	s.proceed(p)
}

func (r *newRenoRecovery) partial(s *sender, p reply) {
	var ack Ack
	s.slide(p, &ack)
	if covered := int32(ack.Packets); s.inflation > covered {
		s.inflation -= covered - 1
	} else {
		s.window.Size -= float64(covered - s.inflation)
		s.inflation = 1
	}
	s.window.Size = max(1, s.window.Size)
	if !r.partialSeen {
		r.partialSeen = true
		s.restartTimer()
	}
	if s.rto.covers(s.acked) {
		s.rto.abandon()
		s.rto.setBackoff(1)
	}
	s.inform(ack, false)
	s.send(s.acked + 1)
	r.release(s)
}

func (r *newRenoRecovery) duplicate(s *sender, _ reply) {
	s.fastRecovery(s.mayRetransmit())
	r.release(s)
}

func (*newRenoRecovery) release(s *sender) {
	if s.duplicates == 0 {
		s.fill()
	} else if s.duplicates >= s.threshold {
		s.fillUpTo(recoveryBurst)
	}
}
