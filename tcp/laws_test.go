package tcp

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"

	"github.com/vegasim/vegasim/internal/simulation/station"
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
	for i := range 60_000 {
		seq := hole + r.Int64N([]int64{3, 60, 700}[i/1000%3])
		packets := sim.Range{Start: seq, End: seq + 1 + r.Int64N(200)*int64(r.IntN(50)/49)}
		want := plain.add(packets)
		if got := fast.add(packets, hole); got != want {
			t.Fatalf("packets %v are part of %v, want %v", packets, got, want)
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

// unsteady is a sender that is kept from its short way.
type unsteady struct{ *sender }

func (u unsteady) Receive(p *sim.Packet, now sim.Time) {
	u.steady = false
	u.sender.Receive(p, now)
}

// steadyCounter counts the ACKs that find a sender steady.
type steadyCounter struct {
	*sender
	count *int
}

func (c steadyCounter) Receive(p *sim.Packet, now sim.Time) {
	if c.steady {
		*c.count++
	}
	c.sender.Receive(p, now)
}

func TestASteadySenderSendsWhatAnyWould(t *testing.T) {
	steady := 0
	for seed := range uint64(100) {
		for _, algorithm := range everyAlgorithm() {
			var sent [2][]string
			for way := range sent {
				w := randomWire(t, rand.New(rand.NewPCG(seed, 2)), algorithm)
				if w.back.sink = (unsteady{&w.sender}); way == 1 {
					w.back.sink = steadyCounter{&w.sender, &steady}
				}
				w.Open(300, func() { w.Open(200, nil) })
				w.run(1e5)
				for _, p := range w.sent {
					sent[way] = append(sent[way], fmt.Sprint(p.Seq, p.Stamp, p.Flags))
				}
				sent[way] = append(sent[way], fmt.Sprint(w.Stats()))
			}
			if !slices.Equal(sent[0], sent[1]) {
				t.Fatalf("seed %d, %T: the short way sent other packets", seed, algorithm)
			}
		}
	}
	if steady < 10_000 {
		t.Errorf("only %d ACKs found the sender steady", steady)
	}
}

// An autoreply counts in 32 bits, and a flow in 64.
func TestAnAutoreplyCarriesOnPastItsHighestNumber(t *testing.T) {
	w := newWire(t, NewReno{}, nil)
	const first = 1<<32 - 3
	r := &w.receiver
	r.inOrder, r.reply = first-1, new(station.NoReply())
	var acks []int64
	w.back.fate = func(p *sim.Packet) sim.Time {
		acks = append(acks, p.Seq-first)
		return -1
	}
	for _, seq := range []int64{0, 1, 2, 3, 4, 6, 7, 8, 5, 9} {
		p := w.sim.NewPacket(1000, 0)
		p.Seq = first + seq
		r.Receive(p, 0)
	}
	if want := []int64{0, 1, 2, 3, 4, 4, 4, 4, 8, 9}; !slices.Equal(acks, want) {
		t.Errorf("the ACKs are %v, want %v", acks, want)
	}
}

func TestAFlowFitsItsCacheLines(t *testing.T) {
	if size := unsafe.Sizeof(Flow{}); size > 512 {
		t.Errorf("a Flow has %d bytes", size)
	}
}
