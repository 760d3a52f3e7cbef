package sim

import (
	"fmt"

	"github.com/vegasim/vegasim/internal/simulation/heap"
)

// A Timer calls a function at a time that can be moved. Moving it later, as TCP
// does at every ACK, only notes the deadline: the timer's entry in the heap comes
// up early and moves itself on.
//
// The zero Timer needs [Timer.Init], and must not be copied afterwards.
type Timer struct {
	deadline Time // Never while stopped
	since    Time
	serial   uint64
	queuedAt Time // of its entry in the heap, or Never

	queuedSerial uint64 // entries with another serial are left over and ignored
	sim          *Simulator
	fire         func()
}

// Init binds a stopped timer to a simulator and to the function that it calls.
func (t *Timer) Init(s *Simulator, fire func()) {
	*t = Timer{deadline: Never, queuedAt: Never, sim: s, fire: fire}
}

// At calls fire once, at the given time.
func (s *Simulator) At(when Time, fire func()) {
	t := new(Timer)
	t.Init(s, fire)
	t.Set(when)
}

// Set starts the timer, or moves it, to fire at the given time.
func (t *Timer) Set(when Time) {
	s := t.sim
	s.timerSets++
	t.deadline, t.since, t.serial = when, s.current.At, s.timerSets
	if !(when >= t.queuedAt) {
		t.enqueue()
	}
}

// Stop keeps the timer from firing until it is set again.
func (t *Timer) Stop() { t.deadline = Never }

// Running reports whether the timer is set to fire.
func (t *Timer) Running() bool { return t.deadline != Never }

func (t *Timer) enqueue() {
	s := t.sim
	if !(t.deadline >= s.Now()) {
		s.Abort(fmt.Errorf("a timer is set to %v s, before the present, %v s", t.deadline, s.Now()))
	}
	if s.diverted != nil {
		s.diverted.Push(t.entry())
		*s.divertedFence = min(*s.divertedFence, t.deadline)
		return
	}
	s.timers.Push(t.entry())
	s.lowerFence(t.deadline)
}

type (
	timerHeap  = heap.Heap[Time, *Timer]
	timerEntry = heap.Entry[Time, *Timer]
)

// orderOf returns a timer's place among arrivals: ahead of any that ties with it.
func orderOf(e *timerEntry) Order { return Order{At: e.At, Since: e.Since} }

// entry returns the heap entry that stands for the timer from now on.
func (t *Timer) entry() timerEntry {
	t.queuedAt, t.queuedSerial = t.deadline, t.serial
	return timerEntry{At: t.deadline, Since: t.since, Serial: t.serial, Item: t}
}

// runTimer deals with the top of the timer heap, if that lies before the end.
func (s *Simulator) runTimer() bool {
	if len(s.timers) == 0 || s.timers[0].At >= s.end {
		return false
	}
	top := s.timers[0]
	fire := takeTimer(&s.timers)
	if s.advance(orderOf(&top)); fire != nil {
		s.firing = top.Serial
		fire()
	}
	return true
}

// takeTimer removes the top entry, or moves it on to a later deadline. If the timer
// is to fire, it stops it and returns its function.
func takeTimer(timers *timerHeap) (fire func()) {
	serial, t := (*timers)[0].Serial, (*timers)[0].Item
	if serial == t.queuedSerial && serial != t.serial && t.Running() {
		timers.ReplaceTop(t.entry())
		return nil
	}
	if timers.Pop(); serial != t.queuedSerial {
		return nil
	}
	if t.queuedAt = Never; !t.Running() {
		return nil
	}
	t.Stop()
	return t.fire
}
