package fluid

import (
	"errors"
	"math"
	"math/cmplx"
	"testing"
)

func TestCriticalDelayOfRED(t *testing.T) {
	for _, row := range []struct {
		flows                                              int
		c, d, hz, queue, window, loss, theorem, dNoForward float64
	}{
		{20, 8, 63.23106, 0.6577088, 52.78482, 27.93166, 0.002556963, 720.6802, 57.97178},
		{20, 10, 50.58484, 0.822136, 52.78482, 27.93166, 0.002556963, 720.6802, 46.37743},
		{20, 12, 42.15404, 0.9865633, 52.78482, 27.93166, 0.002556963, 720.6802, 38.64786},
		{20, 15, 33.72323, 1.233204, 52.78482, 27.93166, 0.002556963, 720.6802, 30.91828},
		{30, 8, 78.26183, 0.5919409, 59.09664, 22.83971, 0.003819328, 487.2861, 72.02931},
		{30, 10, 62.60946, 0.7399261, 59.09664, 22.83971, 0.003819328, 487.2861, 57.62345},
		{30, 12, 52.17455, 0.8879113, 59.09664, 22.83971, 0.003819328, 487.2861, 48.01954},
		{30, 15, 41.73964, 1.109889, 59.09664, 22.83971, 0.003819328, 487.2861, 38.41563},
		{40, 8, 90.84017, 0.5490505, 65.37217, 19.80234, 0.005074434, 369.8933, 83.84808},
		{40, 10, 72.67214, 0.6863132, 65.37217, 19.80234, 0.005074434, 369.8933, 67.07847},
		{40, 12, 60.56011, 0.8235758, 65.37217, 19.80234, 0.005074434, 369.8933, 55.89872},
		{40, 15, 48.44809, 1.02947, 65.37217, 19.80234, 0.005074434, 369.8933, 44.71898},
		{50, 8, 101.8492, 0.517781, 71.61664, 17.7282, 0.006323328, 299.1025, 94.23442},
		{50, 10, 81.47935, 0.6472263, 71.61664, 17.7282, 0.006323328, 299.1025, 75.38754},
		{50, 12, 67.89946, 0.7766716, 71.61664, 17.7282, 0.006323328, 299.1025, 62.82295},
		{50, 15, 54.31957, 0.9708394, 71.61664, 17.7282, 0.006323328, 299.1025, 50.25836},
		{60, 8, 111.742, 0.4934568, 77.83358, 16.19616, 0.007566716, 251.699, 103.602},
		{60, 10, 89.39358, 0.616821, 77.83358, 16.19616, 0.007566716, 251.699, 82.88159},
		{60, 12, 74.49465, 0.7401852, 77.83358, 16.19616, 0.007566716, 251.699, 69.06799},
		{60, 15, 59.59572, 0.9252314, 77.83358, 16.19616, 0.007566716, 251.699, 55.25439},
	} {
		n := renoRED(row.flows, row.c, 40, 60)
		b := must(n.CriticalDelay())
		near(t, "critical delay", b.BaseRTT/ms, row.d)
		near(t, "frequency", b.Frequency, row.hz)
		n.Classes[0].BaseRTT = b.BaseRTT
		rest, s := must(n.Equilibrium()), must(n.Stability())
		near(t, "queue", rest.Links[0].Queue, row.queue)
		near(t, "window", rest.Classes[0].Window, row.window)
		near(t, "loss", rest.Links[0].Loss, row.loss)
		near(t, "Theorem 2", s.Condition.Left, row.theorem)
		near(t, "distance of L from 0", cmplx.Abs(s.Loop.At(b.Frequency)), 1)
		n.Classes[0].Forward = vec{0}
		near(t, "critical delay with no forward delay", must(n.CriticalDelay()).BaseRTT/ms, row.dNoForward)
	}
}

func TestREDAt40And200ms(t *testing.T) {
	for _, row := range []struct {
		d, queue, gain, hz, theorem float64
		verdict                     Verdict
	}{
		{40, 145.8339, 0.1532769, 1.107307, 69.76021, Stable},
		{200, 57.23729, 7.614487, 0.2991778, 3210.303, Unstable},
	} {
		n := renoRED(50, 9, 50, row.d)
		s, b := must(n.Stability()), must(n.CriticalDelay())
		if s.Verdict != row.verdict || s.Condition.Left < s.Condition.Right {
			t.Errorf("at %v ms: %v, and the theorem reads %+v", row.d, s.Verdict, s.Condition)
		}
		near(t, "queue", must(n.Equilibrium()).Links[0].Queue, row.queue)
		near(t, "gain", s.Margin.Gain, row.gain)
		near(t, "crossover", s.Margin.Frequency, row.hz)
		near(t, "left side", s.Condition.Left, row.theorem)
		near(t, "right side", s.Condition.Right, 0.4217818)
		near(t, "critical delay", b.BaseRTT/ms, 89.4215)
		near(t, "critical frequency", b.Frequency, 0.5825037)
	}
	near(t, "left side with no delay", must(renoRED(50, 9, 50, 1e-6).Stability()).Condition.Left, 23.31662)
}

// leadingRoot solves 1 + L(s) = 0 near a frequency. L is analytic, so a parabola
// through three of its values on the imaginary axis holds beside the axis too.
func leadingRoot(l *Loop, hz float64) (growth, frequency float64) {
	const h = 1e-3
	f := func(hz float64) complex128 { return 1 + 1/l.At(hz) }
	a, b, c := (f(hz+h)-2*f(hz)+f(hz-h))/(2*h*h), (f(hz+h)-f(hz-h))/(2*h), f(hz)
	shift := -2 * c / (b * (1 + cmplx.Sqrt(1-4*a*c/(b*b))))
	return -2 * math.Pi * imag(shift), hz + real(shift)
}

func TestGrowthBesideTheCriticalDelay(t *testing.T) {
	for _, row := range []struct {
		flows            int
		c, d, growth, hz float64
	}{
		{30, 10, 60.73118, -0.08067303, 0.7345602},
		{30, 10, 64.48774, 0.07853852, 0.7449419},
		{50, 12, 65.86247, -0.09186585, 0.7722031},
		{50, 12, 69.93644, 0.08917496, 0.7807529},
	} {
		s := must(renoRED(row.flows, row.c, 40, row.d).Stability())
		growth, hz := leadingRoot(s.Loop, s.Margin.Frequency)
		near(t, "growth", growth, row.growth)
		near(t, "frequency", hz, row.hz)
	}
}

func TestREDRingsAsItSettles(t *testing.T) {
	for _, row := range []vec{{30, 10, 60.73118, 0.734891}, {50, 12, 65.86247, 0.7725454}} {
		n := renoRED(int(row[0]), row[1], 40, row[2])
		start := must(n.Equilibrium())
		start.Classes[0].Rate *= 1.01
		path := must(n.Integrate(t.Context(), Run{Duration: 30, From: 20, Start: start}))
		within(t, "frequency", must(Summarize(path.Time, path.Links[0].Queue)).Frequency, row[3], 0.02)
	}
}

func TestNyquistCurve(t *testing.T) {
	// On one link the scalable control's loop is Gain exp(-s T)/(s T).
	loop := must(oneLink(1e4, VirtualQueue{Utilization: 0.9}, 50, 0.1, Scalable{1000, 0.5, 1}).Stability()).Loop
	hz, gain := loop.Nyquist(0.1, 10, 3)
	for k, want := range (vec{0.1, 1, 10}) {
		st := complex(0, 2*math.Pi*want*0.1)
		near(t, "frequency", hz[k], want)
		within(t, "1 plus the distance from the formula", 1+cmplx.Abs(gain[k]-0.5*cmplx.Exp(-st)/st), 1, 1e-7)
	}
}

var twenty = Target{Packets: 20}

func TestVegasCondition(t *testing.T) {
	etas := vec{1, 10, 100, 1000, 2000, 10000, 0}
	for _, row := range []struct {
		c, d  float64
		sides vec
	}{
		{100, 10, vec{0.6690137, 0.6891871, 0.8210769, 1.002641, 1.02377, 1.042314, 1.047198}},
		{1000, 10, vec{0.1668139, 0.1681235, 0.1798151, 0.2277785, 0.2415582, 0.2570657, 0.2617994}},
		{100, 100, vec{0.1668139, 0.1681235, 0.1798151, 0.2277785, 0.2415582, 0.2570657, 0.2617994}},
	} {
		for k, eta := range etas {
			s := must(oneLink(row.c/ms, nil, 100, row.d*ms, Vegas{twenty, eta, true}).Stability())
			near(t, "equation (13)", s.Condition.Right, row.sides[k])
			if (s.Verdict == Stable) != (row.sides[k] > 1) {
				t.Errorf("c %v, d %v, eta %v: Nyquist says %v, though (13) is exact", row.c, row.d, eta, s.Verdict)
			}
		}
	}
	for k, want := range (vec{10.48284, 94.86094, 515.2828, 1007.618, 1069.762, 1126.333, 1141.593}) {
		near(t, "largest product", must(Vegas{Target: twenty, Eta: etas[k]}.MaxProduct(100)), want)
	}
	near(t, "product at the least eta of case (a)", must(Vegas{Target: twenty, Eta: 937.8792}.MaxProduct(100)), 1000)
}

func TestStabilizedCondition(t *testing.T) {
	law := StabilizedVegas{Target: twenty, A: 0.5, Mu: 0.015, RateForm: true}
	near(t, "equation (27)", must(law.Limit(1)), 7.123371)
	near(t, "equation (28)", must(law.MaxProduct(100)), 12246.74)
	near(t, "exact critical delay", must(oneLink(1e5, nil, 100, 0.1, law).CriticalDelay()).BaseRTT*1e5, 142131.8)
	near(t, "the paper's example", must(StabilizedVegas{A: 0.01, Mu: 0.001}.Limit(1)), 62.44819)
	near(t, "a limit of 100", must(StabilizedVegas{A: 0.01, Mu: 0.0003748938}.Limit(1)), 100)
	for _, row := range []vec{{0.5, 0.015, 72.06588}, {0.01, 0.001, 1564.379}, {0.1, 0.001, 1501.18}, {0.1, 0.015, 100.1437}} {
		near(t, "exact limit on T/q", 100/must(StabilizedVegas{A: row[0], Mu: row[1]}.Loop(100)).Margin().Gain, row[2])
	}
}

func TestSeveralBottlenecksRestOnConditions(t *testing.T) {
	fifo, virtual := Link{Capacity: 1e5}, Link{Capacity: 1e5, Law: VirtualQueue{Utilization: 0.9}}
	stabilized := StabilizedVegas{Target: twenty, A: 0.5, Mu: 0.015, RateForm: true}
	windowed := StabilizedVegas{Target: twenty, A: 0.5, Mu: 0.015}
	for k, row := range []struct {
		link Link
		d    vec
		law  SourceLaw
		want Verdict
	}{
		// Each queue holds 30 ms. Equal round trips give M T/q = 4.07 < G(1) = 7.12.
		{fifo, vec{1, 31, 31}, stabilized, Stable},
		// Round trips of 61 and 31 ms give M T/q = 2.07 > G(1.97) = 1.99.
		{fifo, vec{1, 1, 1}, stabilized, NoGuarantee},
		{fifo, vec{5000, 5030, 5030}, stabilized, NoGuarantee},
		{fifo, vec{1, 31, 31}, windowed, NoGuarantee},
		{fifo, vec{100, 100, 100}, Vegas{twenty, 0, true}, NoGuarantee},
		{virtual, vec{1000, 1000, 1000}, Scalable{1e4, 0.9, 2}, Stable},
		{virtual, vec{1000, 1000, 1000}, Scalable{1e4, 0.9, 1}, NoGuarantee},
	} {
		n := twoLinks(row.link, row.link, 100, row.d, row.law)
		if s := must(n.Stability()); s.Verdict != row.want {
			t.Errorf("row %d: %v (%s), want %v", k, s.Verdict, s.Reason, row.want)
		}
		if _, err := n.CriticalDelay(); !errors.Is(err, ErrNotModeled) {
			t.Errorf("row %d: a critical delay gave %v", k, err)
		}
	}
}

// The linearization and the integrator share no code, so each checks the other.
func TestMotionChangesAtTheCriticalDelay(t *testing.T) {
	marks := Target{Packets: 20, Reads: Marks}
	red := RED{MinTh: 40, MaxTh: 540, MaxP: 0.1, Weight: 1e-4, Gentle: true, Spacing: Wait}
	for name, n := range map[string]Network{
		"Reno":             oneLink(1e4, red, 15, 0.05, Reno{Increase: 0.5, Decrease: 2.0 / 3}),
		"Vegas":            oneLink(1e4, nil, 10, 0.05, Vegas{twenty, 300, false}),
		"Vegas, rate":      oneLink(1e4, nil, 10, 0.005, Vegas{twenty, 300, true}),
		"Vegas, marks":     oneLink(1e4, VirtualQueue{Utilization: 0.9, Scale: 2}, 10, 0.01, Vegas{marks, 300, false}),
		"stabilized":       oneLink(1e4, nil, 10, 0.05, StabilizedVegas{Target: twenty, A: 0.5, Mu: 0.1}),
		"stabilized, rate": oneLink(1e4, nil, 10, 0.05, StabilizedVegas{Target: twenty, A: 0.5, Mu: 0.1, RateForm: true}),
		"proportional":     oneLink(1e4, nil, 10, 0.01, ProportionalVegas{twenty, 2}),
	} {
		t.Run(name, func(t *testing.T) {
			longer, capped := n.Classes[0], n.Classes[0]
			longer.BaseRTT, longer.Forward = 1.5*longer.BaseRTT, vec{0.2}
			capped.MaxWindow = 1
			n.Classes = append(n.Classes, longer, capped)
			b := must(n.CriticalDelay())
			for _, factor := range (vec{0.9, 1.1 / 0.9}) {
				for i := range n.Classes {
					n.Classes[i].BaseRTT *= factor * b.Scale
				}
				b.Scale = 1
				start := must(n.Equilibrium())
				start.Classes[0].Rate *= 1 + 1e-5
				start.Links[0].Queue *= 1 + 1e-5
				swing := func(periods float64) float64 {
					path := must(n.Integrate(t.Context(), Run{Start: start, Duration: periods / b.Frequency, From: (periods - 3) / b.Frequency}))
					return must(Summarize(path.Time, path.Links[0].Load)).Std
				}
				if early, late := swing(8), swing(20); (late > early) != (factor > 1) {
					t.Errorf("at a factor of %.2f the swing goes from %g to %g", factor, early, late)
				}
			}
		})
	}
}
