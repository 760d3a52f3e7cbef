package tcp

import (
	"math/rand/v2"
	"testing"

	"github.com/vegasim/vegasim/sim"
)

func everyAlgorithm() []Algorithm {
	stabilized, proportional, scalable, fixed := DefaultStabilizedVegas(), DefaultProportionalVegas(), DefaultScalableControl(), DefaultVegas()
	stabilized.Alpha.Amount, proportional.Alpha.Amount, scalable.MaxRate = 5, 5, 10*sim.Mbps
	fixed.RerouteFix, fixed.Price = new(RerouteFix{}.Default()), PriceBoth
	return []Algorithm{Tahoe{}, Reno{}, NewReno{}, SACK{}, DefaultVegas(), fixed, stabilized, proportional, scalable,
		SACK{Recovery: "rack"}, DefaultCubic(), DefaultDCTCP(), DefaultFAST(), DefaultBBR(), BBR{1, "sack"}, BBR{3, "rack"}, BBR{3, "sack"}}
}

// mishaps loses, delays or marks some of the first packets.
func mishaps(r *rand.Rand) func(*sim.Packet) sim.Time {
	left, loss, late := r.IntN(300), r.Float64()*r.Float64(), r.Float64()*r.Float64()
	return func(p *sim.Packet) sim.Time {
		switch left--; {
		case left < 0:
		case r.Float64() < loss:
			return -1
		case r.Float64() < late:
			return sim.Time(r.ExpFloat64() / 5)
		case p.Has(sim.Capable) && r.IntN(20) == 0:
			p.Flags |= sim.Marked
		}
		return 0
	}
}

func randomWire(t *testing.T, r *rand.Rand, a Algorithm) *wire {
	maybe := func(t sim.Time) sim.Time { return t * sim.Time(r.IntN(3)/2) }
	w := newWire(t, a, func(o *Options) {
		*o = Options{
			MaxWindow: r.IntN(2) * r.IntN(30), InitialWindow: 1 + r.IntN(10), Handshake: r.IntN(2) == 0,
			LimitedTransmit: r.IntN(2) == 0, MinRTO: maybe(1), DelayedACK: maybe(0.1), ECN: r.IntN(2) == 0,
			Pacing: r.IntN(3) == 0, Jitter: maybe(0.02),
		}
	})
	w.out.fate, w.back.fate = mishaps(r), mishaps(r)
	return w
}

func TestEveryTransferCompletesUnderAnyFiniteLoss(t *testing.T) {
	for seed := range uint64(400) {
		for _, algorithm := range everyAlgorithm() {
			r := rand.New(rand.NewPCG(seed, 0))
			w := randomWire(t, r, algorithm)
			var total int64
			transfers := 0
			var next func()
			next = func() {
				if w.Stats().Acked != total || w.receiver.inOrder != w.sender.highest {
					t.Fatalf("seed %d, %T: done with %d of %d packets", seed, algorithm, w.Stats().Acked, total)
				}
				if transfers++; transfers <= 3 {
					packets := 1 + r.Int64N(1+r.Int64N(200))
					total += packets
					w.Open(packets, next)
				}
			}
			next()
			w.run(1e5)
			stats := w.Stats()
			if transfers != 4 || stats.Sent != int64(len(w.sent)) || stats.Retransmitted != int64(len(w.resends())) {
				t.Fatalf("seed %d, %T: in transfer %d after %d packets, with %+v", seed, algorithm, transfers, len(w.sent), stats)
			}
		}
	}
}

// rfcPipe is SetPipe as RFC 6675 words it, with all that was in flight at a
// timeout taken as lost.
func rfcPipe(s *sender, lostAtTimeout int64) (pipe int64) {
	sackedAbove := 0
	for seq := s.highest; seq > s.acked; seq-- {
		if s.recovery.(*sackRecovery).board.firstMissing(seq) != seq {
			sackedAbove++
			continue
		}
		if sackedAbove < duplicateThreshold && seq > lostAtTimeout {
			pipe++
		}
		if seq <= s.recovery.(*sackRecovery).resentUpTo {
			pipe++
		}
	}
	return pipe
}

func TestSACKPipeEqualsTheRFCsCount(t *testing.T) {
	checked := 0
	for seed := range uint64(500) {
		w := randomWire(t, rand.New(rand.NewPCG(seed, 1)), SACK{})
		s, fate := &w.sender, w.back.fate
		lostAtTimeout := int64(-1)
		s.timer.Init(w.sim, func() {
			lostAtTimeout = s.highest
			s.expire()
		})
		w.back.fate = func(p *sim.Packet) sim.Time {
			if got, want := s.recovery.(*sackRecovery).pipe(s), rfcPipe(s, lostAtTimeout); s.open && s.recovery.(*sackRecovery).steering(s) && got != want {
				t.Fatalf("seed %d at %v s: pipe is %d, want %d", seed, w.sim.Now(), got, want)
			}
			if s.recovery.(*sackRecovery).phase != sackOpen {
				checked++
			}
			return fate(p)
		}
		w.Open(400, nil)
		w.run(1e5)
	}
	if checked < 10000 {
		t.Errorf("only %d checks were made during recovery", checked)
	}
}

func TestRangesBehaveAsASet(t *testing.T) {
	const size = 400
	for seed := range uint64(50) {
		r := rand.New(rand.NewPCG(seed, 2))
		var set ranges
		var held [size + 10]bool
		for range 150 {
			start := r.Int64N(size)
			added := sim.Range{Start: start, End: start + 1 + r.Int64N(4)}
			missing := int64(0)
			for seq := added.Start; seq < added.End; seq++ {
				if !held[seq] {
					missing++
				}
				held[seq] = true
			}
			want := added
			for want.Start > 0 && held[want.Start-1] {
				want.Start--
			}
			for held[want.End] {
				want.End++
			}
			counted := set.missing(added)
			if got := set.add(added); got != want || counted != missing || set.firstMissing(start) != want.End {
				t.Fatalf("seed %d: adding %v with %d new gave %v, want %v with %d", seed, added, counted, got, want, missing)
			}
		}
	}
}

func TestRunsEqualRanges(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 5))
	var fast runs
	var plain ranges
	var hole int64
	for range 20_000 {
		seq := hole + r.Int64N(60)
		want := plain.add(sim.Range{Start: seq, End: seq + 1})
		if got := fast.add(sim.Range{Start: seq, End: seq + 1}, hole); got != want {
			t.Fatalf("packet %d is part of %v, want %v", seq, got, want)
		}
		if seq == hole {
			hole = want.End
			plain.trim(hole)
		}
		if fast.empty() != plain.empty() {
			t.Fatalf("after packet %d the runs are empty: %v", seq, fast.empty())
		}
	}
}

func TestRerouteFixNeedsAJumpThatLasts(t *testing.T) {
	for name, c := range map[string]struct {
		rtt  func(ack int) sim.Time
		want int // the ACK at which it fires
	}{
		"a standing queue":   {func(int) sim.Time { return 0.1 }, 0},
		"a growing queue":    {func(ack int) sim.Time { return 0.02 + sim.Time(ack)*1e-4 }, 0},
		"three slow blocks":  {func(ack int) sim.Time { return sim.Time(0.02 + 0.08*float64(ack/200%2*(1-min(1, ack%200/75)))) }, 0},
		"a route that grows": {func(ack int) sim.Time { return sim.Time(0.02 + 0.08*float64(min(1, ack/201))) }, 280},
	} {
		d, fired := rerouteDetector{RerouteFix: RerouteFix{}.Default()}, 0
		for ack := 1; ack <= 1000; ack++ {
			if longer, _ := d.sample(c.rtt(ack), 0.02, 25); longer > 0 {
				fired += ack
			}
		}
		if fired != c.want {
			t.Errorf("%s: fired at ACK %d, want %d", name, fired, c.want)
		}
	}
}
