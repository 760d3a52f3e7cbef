package tcp

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/vegasim/vegasim/sim"
)

func TestSlowStart(t *testing.T) {
	for _, c := range []struct {
		name      string
		algorithm Algorithm
		change    func(*Options)
		want      []int
	}{
		{"a SYN, then doubling", NewReno{}, nil, []int{1, 2, 4, 8, 16, 32}},
		{"no handshake", Reno{}, func(o *Options) { o.Handshake, o.InitialWindow = false, 3 }, []int{3, 6, 12, 24, 48, 96}},
		{"max_window", SACK{}, func(o *Options) { o.MaxWindow = 5 }, []int{1, 2, 4, 5, 5, 5}},
		{"delayed ACKs", Tahoe{}, func(o *Options) { o.DelayedACK = 0.2 }, []int{1, 2, 3, 3, 6, 9}},
		{"Vegas rests every other round", DefaultVegas(), nil, []int{1, 1, 3, 3, 6, 6}},
	} {
		w := newWire(t, c.algorithm, c.change)
		w.Open(Endless, nil)
		w.run(0.55)
		if got := w.rounds(); !slices.Equal(got, c.want) {
			t.Errorf("%s: sent %v a round, want %v", c.name, got, c.want)
		}
	}
}

// Packets 31 to 62 leave in round 5.
func TestThreeLossesInOneWindow(t *testing.T) {
	for _, c := range []struct {
		algorithm Algorithm
		want      [][2]int // number and round
		timeouts  int64
	}{
		{SACK{}, [][2]int{{40, 6}, {42, 7}, {44, 7}}, 0}, // the pipe must first drain to half
		{NewReno{}, [][2]int{{40, 6}, {42, 7}, {44, 8}}, 0},
		{Tahoe{}, [][2]int{{40, 6}, {42, 7}, {43, 7}, {44, 8}, {45, 8}, {46, 8}, {47, 8}}, 0}, // 47 by limited transmit
	} {
		w := newWire(t, c.algorithm, nil)
		w.lose(40, 42, 44)
		w.Open(Endless, nil)
		w.run(3)
		if got := w.resends(); !slices.Equal(got, c.want) || w.Stats().Timeouts != c.timeouts {
			t.Errorf("%T resent %v with %d timeouts, want %v", c.algorithm, got, w.Stats().Timeouts, c.want)
		}
	}
	w := newWire(t, Reno{}, nil)
	w.lose(40, 42, 44)
	w.Open(Endless, nil)
	w.run(3)
	if stats := w.Stats(); stats.Timeouts != 1 || stats.RetransmittedInAvoidance != 0 {
		t.Errorf("Reno should need a timeout, for losses from slow start: %+v", stats)
	}
}

func TestALossInAvoidanceIsCountedApart(t *testing.T) {
	w := newWire(t, NewReno{}, nil)
	w.lose(20, 300)
	w.Open(Endless, nil)
	w.run(5)
	if stats := w.Stats(); stats.Retransmitted != 2 || stats.RetransmittedInAvoidance != 1 {
		t.Errorf("got %+v", stats)
	}
}

func TestTimeoutsBackOffToAMinute(t *testing.T) {
	w := newWire(t, NewReno{}, nil)
	w.lose(0, 0, 0, 0, 0, 0, 0)
	w.Open(5, nil)
	w.run(300)
	var times []sim.Time
	for _, p := range w.sent[:8] {
		times = append(times, p.Stamp)
	}
	if want := []sim.Time{0, 3, 9, 21, 45, 93, 153, 213}; !slices.Equal(times, want) {
		t.Errorf("SYNs left at %v, want %v", times, want)
	}
	if got := w.rounds()[2130:]; !slices.Equal(got, []int{1, 1, 2, 2}) {
		t.Errorf("after a lost SYN the window starts at 1, but rounds are %v", got)
	}
}

func TestVegasResendsAtTheFirstDuplicateWhenItIsLate(t *testing.T) {
	w := newWire(t, DefaultVegas(), func(o *Options) { o.MaxWindow = 2 })
	w.out.fate = func(p *sim.Packet) sim.Time {
		if len(w.resends()) > 0 {
			return 0
		}
		return map[int64]sim.Time{40: -1, 41: 0.05}[p.Seq]
	}
	w.Open(60, nil)
	w.run(10)
	if stats := w.Stats(); stats.Acked != 60 || w.resends()[0][0] != 40 || stats.Timeouts != 0 {
		t.Errorf("got %+v", stats)
	}
}

func TestMarksHalveOncePerWindowWithoutResending(t *testing.T) {
	for _, algorithm := range []Algorithm{Tahoe{}, Reno{}, NewReno{}, SACK{}} {
		w := newWire(t, algorithm, func(o *Options) { o.ECN = true })
		w.out.fate = func(p *sim.Packet) sim.Time {
			if p.Seq == 31 || p.Seq == 50 {
				p.Flags |= sim.Marked
			}
			return 0
		}
		w.Open(Endless, nil)
		w.run(0.85)
		if got := w.rounds()[5:]; !slices.Equal(got, []int{32, 16, 16, 17}) || len(w.resends()) > 0 {
			t.Errorf("%T sent %v a round, and resent %v", algorithm, got, w.resends())
		}
		if syn, data := w.sent[0], w.sent[1]; syn.Has(sim.Capable) || !data.Has(sim.Capable) || !w.sent[63].Has(sim.Reduced) {
			t.Errorf("%T: flags are %b on the SYN, %b on data and %b after the cut", algorithm, syn.Flags, data.Flags, w.sent[63].Flags)
		}
	}
}

func TestPacingSpreadsTheWindow(t *testing.T) {
	w := newWire(t, NewReno{}, func(o *Options) { o.Pacing, o.MaxWindow = true, 20 })
	w.Open(Endless, nil)
	w.run(3)
	last := w.sent[len(w.sent)-100:]
	for i := 1; i < len(last); i++ {
		if gap := last[i].Stamp - last[i-1].Stamp; gap < 2*oneWay/20/avoidancePace {
			t.Fatalf("packet %d left %v s after the one before", last[i].Seq, gap)
		}
	}
	if took := last[80].Stamp - last[0].Stamp; math.Abs(float64(took)-4*2*oneWay) > 0.001 {
		t.Errorf("four windows took %v s", took)
	}
}

func TestJitterDelaysWithoutReordering(t *testing.T) {
	w := newWire(t, NewReno{}, func(o *Options) { o.Jitter, o.MaxWindow = 0.01, 1 })
	w.Open(500, nil)
	w.run(100)
	if mean := w.Stats().Open/501 - 2*oneWay; math.Abs(float64(mean)-0.005) > 0.0005 || len(w.resends()) > 0 {
		t.Errorf("the mean delay is %v s, with resends %v", mean, w.resends())
	}
}

func TestStopDeliversWhatWasSent(t *testing.T) {
	w := newWire(t, NewReno{}, nil)
	w.lose(14)
	w.Open(1000, func() { t.Error("a transfer that was cut short counts as done") })
	w.run(0.35)
	w.Stop()
	w.run(10)
	if stats := w.Stats(); stats.Acked != 14 || stats.Sent != 16 || stats.Open > 2 {
		t.Errorf("got %+v", stats)
	}
}

type broken struct{ size float64 }

func (b broken) New() (Control, Recovery)  { return b, NewRenoRecovery }
func (b broken) OnAck(w *Window, _ Ack)    { w.Size = b.size }
func (broken) OnCongestion(*Window, Cause) {}

func TestAControlThatDivergesEndsTheRun(t *testing.T) {
	for _, size := range []float64{math.NaN(), math.Inf(1), 1e9} {
		w := newWire(t, broken{size}, nil)
		w.Open(Endless, nil)
		if err := w.sim.RunUntil(t.Context(), 1); err == nil || !strings.Contains(err.Error(), "flow flow: its congestion control") {
			t.Errorf("window %v: got %v", size, err)
		}
	}
}
