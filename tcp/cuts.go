package tcp

import "github.com/vegasim/vegasim/sim"

// This file has the steps from which each recovery builds its answers to congestion.

// A cut is why the window was last reduced.
type cut uint8

const (
	noCut cut = iota // or the recovery from it has ended
	cutByDuplicates
	cutByTimeout
	cutByECN
)

// beginCut notes the start of an answer to congestion.
func (s *sender) beginCut(why cut) {
	if s.acked >= s.recover || s.lastCut == cutByECN {
		s.avoiding = s.window.Size >= s.window.Threshold
	}
	s.recover, s.lastCut = s.highest, why
}

// cutWindow has the control cut the window, which counts with its inflation.
func (s *sender) cutWindow(cause Cause) {
	s.window.Size += float64(s.inflation)
	s.control.OnCongestion(&s.window, cause)
	s.checkWindow()
	s.flags |= sim.Reduced
}

// cutOrClose is cutWindow, but half of less than two packets closes the window: the next
// packet waits for an ACK without an echo, or for the timer (RFC 3168, section 6.1.2).
func (s *sender) cutOrClose(cause Cause) {
	half := min(s.window.Size+float64(s.inflation), s.window.Max) / 2
	if s.cutWindow(cause); half < 1 && s.window.Size == 1 {
		s.window.Size = half
	}
}

// answerEcho has the window cut for an echoed mark, at most once a round trip.
func (s *sender) answerEcho(p reply) {
	if p.Seq <= s.recover && s.lastCut != cutByTimeout {
		return
	}
	s.beginCut(cutByECN)
	if p.Has(sim.SYN) && s.acked < s.first { // it only agrees to ECN, but after a timeout ns-2 notes a cut
		s.flags, s.marksAtOne = s.flags|sim.Reduced, true
		return
	}
	s.recovery.marked(s)
}

// cutForMark cuts the window. While a window of 1 keeps getting marks, the wait between
// its packets doubles.
func (s *sender) cutForMark() {
	atOne := s.window.Size <= 1
	if atOne && s.marksAtOne {
		s.rto.backOff()
	}
	s.marksAtOne = atOne
	s.cutOrClose(ECN)
}

func (s *sender) restartTimer() { s.timer.Set(s.sim.Now() + s.rto.timeout) }

// beginResend restarts the timer for a resend, whose ACK could not be timed.
func (s *sender) beginResend() {
	s.rto.abandon()
	s.restartTimer()
}

// expire takes the end of the retransmission timer.
func (s *sender) expire() {
	s.steady = false
	idle := s.acked == s.highest
	if idle && s.window.Size >= 1 { // the pacer is holding the next packet
		return
	}
	s.account()
	if idle {
		s.recovery.reopen(s)
	} else {
		s.recovery.timeout(s)
	}
	s.fill()
}

// cutForTimeout cuts the window, and doubles the timeout. As in ns-2, the threshold
// stays if the last cut was for a mark.
func (s *sender) cutForTimeout() {
	threshold, cutAlready := s.window.Threshold, s.lastCut == cutByECN
	s.timeouts++
	s.inflation = 0
	if s.acked < s.first && s.recovery.negotiates() {
		s.initialWindow = 1
	}
	s.beginCut(cutByTimeout)
	if s.cutWindow(Timeout); cutAlready {
		s.window.Threshold = threshold
	}
	s.rto.backOff()
	s.beginResend()
}
