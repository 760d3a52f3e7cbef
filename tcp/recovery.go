package tcp

import (
	"math"

	"github.com/vegasim/vegasim/sim"
)

// A recovery decides when the window is cut, and which packet leaves next. The sender
// keeps the books, and the pacer decides when the packet leaves.
type recovery interface {
	// negotiates reports whether packet 0 opens the connection, as opposed to plain data.
	negotiates() bool
	// selective reports whether the receiver is to send SACK blocks.
	selective() bool
	// reset begins a connection.
	reset(s *sender)

	// newAck and duplicate take an ACK, and end by filling the window.
	newAck(s *sender, p reply)
	duplicate(s *sender, p reply)
	// marked cuts the window for an ECN echo, before its ACK is taken.
	marked(s *sender)
	// timeout takes the end of the timer with packets outstanding, and reopen with none.
	timeout(s *sender)
	reopen(s *sender)

	// fill sends all that may be sent, and sendOne the first of that, if any.
	fill(s *sender)
	sendOne(s *sender) bool
	// blocked is true only if sendOne would send nothing.
	blocked(s *sender) bool
	// timesAfresh reports whether a packet that follows a pause restarts a running timer.
	timesAfresh(s *sender) bool
}

// A sendLog is a recovery that is told of each transmission.
type sendLog interface {
	sent(s *sender, seq int64, now sim.Time)
}

// A timingLog is a sendLog that times round trips. Only such a one may let the sender become steady.
type timingLog interface {
	// roundTrip takes an ACK of so many new packets, and returns the control's sample.
	roundTrip(s *sender, packets int, stamp sim.Time) sim.Time
}

// newRecovery returns nil for an unknown kind, or one that cannot serve the control.
func newRecovery(kind Recovery, control Control) recovery {
	_, samples := control.(Sampler)
	if kind == RACKRecovery || samples && kind == SACKRecovery {
		return &rackRecovery{board: scoreboard{byCount: kind == SACKRecovery}}
	}
	if samples {
		return nil
	}
	switch kind {
	case NewRenoRecovery:
		return new(newRenoRecovery)
	case RenoRecovery:
		return new(renoRecovery)
	case TahoeRecovery:
		return new(tahoeRecovery)
	case SACKRecovery:
		return new(sackRecovery)
	case VegasRecovery:
		return new(vegasRecovery)
	}
	return nil
}

// goBackN is what most recoveries share: packets leave in order up to the window's edge,
// and a timeout starts again from the first that is not acknowledged.
type goBackN struct{}

func (goBackN) negotiates() bool         { return true }
func (goBackN) selective() bool          { return false }
func (goBackN) reset(*sender)            {}
func (goBackN) marked(s *sender)         { s.cutForMark() }
func (goBackN) fill(s *sender)           { s.fillUpTo(math.MaxInt) }
func (goBackN) blocked(s *sender) bool   { return s.next > s.edge() }
func (goBackN) timesAfresh(*sender) bool { return true }

func (g goBackN) sendOne(s *sender) bool {
	if g.blocked(s) {
		return false
	}
	s.sendNext()
	return true
}

func (goBackN) timeout(s *sender) {
	s.cutForTimeout()
	s.duplicates, s.next = 0, s.acked+1
}

// reopen ends the wait of a closed window. Nothing was lost, so it is no timeout.
func (goBackN) reopen(s *sender) {
	s.window.Size, s.recover, s.lastCut = 1, s.highest, cutByTimeout
	s.flags |= sim.Reduced
}
