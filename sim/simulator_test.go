package sim_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/vegasim/vegasim/sim"
)

func run(t *testing.T, s *sim.Simulator, end sim.Time) {
	t.Helper()
	if err := s.RunUntil(t.Context(), end); err != nil {
		t.Fatal(err)
	}
}

type arrivals func(*sim.Packet)

func (a arrivals) Receive(p *sim.Packet, _ sim.Time) { a(p) }

// The gaps swing over nine orders of magnitude and often tie, so the calendar is
// refitted many times and every kind of stray occurs.
func TestEveryEventRunsOnceAndInOrder(t *testing.T) {
	for seed := range uint64(12) {
		r, s := rand.New(rand.NewPCG(seed, 0)), sim.New(0)
		var last sim.Order
		var scheduled, ran int
		scale := 1.0
		gap := func() sim.Time {
			if r.IntN(5000) == 0 {
				scale = math.Ldexp(1, -r.IntN(30))
			}
			if r.IntN(2) == 0 {
				return sim.Time(scale * float64(1+r.IntN(3)))
			}
			return sim.Time(scale * (0.001 + r.ExpFloat64()))
		}
		var schedule func()
		happen := func(want sim.Order) {
			if got := s.Current(); got != want || got.Before(last) {
				t.Fatalf("seed %d: event %v ran at %v, after %v", seed, want, got, last)
			}
			last = want
			ran++
			schedule()
		}
		due := map[*sim.Packet]sim.Order{}
		schedule = func() {
			if scheduled == 60000 {
				return
			}
			scheduled++
			when := sim.Order{At: s.Now() + gap(), Since: s.Now()}
			if r.IntN(10) == 0 {
				s.At(when.At, func() { happen(when) })
				return
			}
			when.Rank = r.Uint32()
			p := s.NewPacket(100, 0)
			due[p] = when
			s.Deliver(p, when)
		}
		s.HandleArrivals(arrivals(func(p *sim.Packet) {
			when := due[p]
			s.Free(p)
			happen(when)
		}))
		for range 1 << seed {
			schedule()
		}
		for ran < scheduled && s.Now() < 1e6 {
			end := s.Now() + 100*gap()
			run(t, s, end)
			if last.At >= end || s.Now() != end {
				t.Fatalf("seed %d: running until %v ran %v and left the clock at %v", seed, end, last, s.Now())
			}
		}
		if ran != 60000 {
			t.Fatalf("seed %d: %d of %d events ran", seed, ran, scheduled)
		}
	}
}

func TestTimersOfOneTimeFireInTheOrderSet(t *testing.T) {
	s := sim.New(0)
	var fired []int
	timers := make([]sim.Timer, 4)
	for i := range timers {
		timers[i].Init(s, func() { fired = append(fired, i) })
	}
	timers[0].Set(1) // moved later
	timers[1].Set(9) // moved earlier
	timers[2].Set(5) // set again for the same time
	timers[3].Set(5)
	timers[1].Set(5)
	timers[0].Set(5)
	timers[2].Set(5)
	run(t, s, 5)
	if len(fired) > 0 {
		t.Fatalf("timers %v fired before their time", fired)
	}
	run(t, s, 10)
	if want := []int{3, 1, 0, 2}; !slices.Equal(fired, want) {
		t.Errorf("fired %v, want %v", fired, want)
	}
}

func TestTimerFiresOnlyAtItsLatestDeadline(t *testing.T) {
	r, s := rand.New(rand.NewPCG(1, 0)), sim.New(0)
	var timer sim.Timer
	deadline, fired := sim.Never, 0
	timer.Init(s, func() {
		if s.Now() != deadline {
			t.Fatalf("fired at %v, want %v", s.Now(), deadline)
		}
		deadline = sim.Never
		fired++
	})
	for range 5000 {
		if deadline = s.Now() + sim.Time(r.IntN(8)); r.IntN(4) == 0 {
			deadline = sim.Never
			timer.Stop()
		} else {
			timer.Set(deadline)
		}
		run(t, s, s.Now()+sim.Time(r.IntN(5)))
		if deadline < s.Now() || timer.Running() != (deadline != sim.Never) {
			t.Fatalf("at %v: deadline %v, running %v", s.Now(), deadline, timer.Running())
		}
	}
	if fired < 500 {
		t.Errorf("fired only %d times", fired)
	}
}

func TestSchedulingInThePastIsAnError(t *testing.T) {
	for name, mistake := range map[string]func(*sim.Simulator){
		"timer":      func(s *sim.Simulator) { s.At(0.5, func() {}) },
		"NaN timer":  func(s *sim.Simulator) { s.At(sim.Time(math.NaN()), func() {}) },
		"packet":     func(s *sim.Simulator) { s.Deliver(s.NewPacket(40, 0), sim.Order{At: 0.5}) },
		"NaN packet": func(s *sim.Simulator) { s.Deliver(s.NewPacket(40, 0), sim.Order{At: sim.Time(math.NaN())}) },
	} {
		s := sim.New(0)
		s.At(1, func() { mistake(s) })
		if s.RunUntil(t.Context(), 2) == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func TestCancellingStopsARunThatMakesNoProgress(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s := sim.New(0)
	var timer sim.Timer
	timer.Init(s, func() {
		cancel()
		timer.Set(s.Now())
	})
	timer.Set(0)
	if err := s.RunUntil(ctx, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestStreamsDependOnSeedAndNameAlone(t *testing.T) {
	want := sim.New(1).Stream("a").Uint64()
	s := sim.New(1)
	other := s.Stream("b").Uint64()
	if got := s.Stream("a").Uint64(); got != want || other == want || sim.New(2).Stream("a").Uint64() == want {
		t.Errorf("stream a gave %d, then %d; stream b gave %d", want, got, other)
	}
}
