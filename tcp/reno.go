package tcp

func init() {
	Register("tahoe", "Slow start again after every loss.", Tahoe{})
	Register("reno", "Fast recovery, which ends at the first new ACK.", Reno{})
	Register("newreno", "Fast recovery that resends one lost packet a round trip.", NewReno{})
	Register("sack", "Recovery from selective acknowledgements (RFC 6675).", SACK{})
}

// Tahoe is the control of [Reno] with [TahoeRecovery].
type Tahoe struct{}

// Reno is Jacobson's congestion control (RFC 5681). Each ACK adds 1 to the window
// below the threshold, and 1/window from there on. Congestion halves it.
type Reno struct{}

// NewReno is the control of [Reno] with [NewRenoRecovery].
type NewReno struct{}

// SACK is the control of [Reno] with [SACKRecovery].
type SACK struct{}

// New implements [Algorithm].
func (Tahoe) New() (Control, Recovery) { return new(aimd), TahoeRecovery }

// New implements [Algorithm].
func (Reno) New() (Control, Recovery) { return new(aimd), RenoRecovery }

// New implements [Algorithm].
func (NewReno) New() (Control, Recovery) { return new(aimd), NewRenoRecovery }

// New implements [Algorithm].
func (SACK) New() (Control, Recovery) { return new(aimd), SACKRecovery }

// aimd is additive increase, multiplicative decrease.
type aimd struct{}

func (*aimd) OnAck(w *Window, _ Ack) {
	if w.Size < w.Threshold {
		w.Size++
	} else {
		w.Size += 1 / w.Size
	}
}

func (*aimd) OnCongestion(w *Window, cause Cause) {
	w.Halve()
	if cause == Timeout {
		w.Size = 1
	}
}
