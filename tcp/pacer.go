package tcp

import (
	"math/rand/v2"

	"github.com/vegasim/vegasim/sim"
)

// Pacing at exactly a window per round trip would hold back its growth. These are
// the margins that Linux uses.
const (
	slowStartPace = 2
	avoidancePace = 1.2
)

// A pacer holds back what the window allows: until a gap has passed since the
// previous packet, and by a random jitter. A fast retransmit does not wait.
type pacer struct {
	s     *sender
	timer sim.Timer
	rand  *rand.Rand
	ready sim.Time // for the next packet

	rtt        sim.Time // smoothed; 0 before the first sample
	rttSum     sim.Time // the sender's, when rtt was last updated
	rttSamples int64
}

func (s *sender) gate() *pacer {
	if s.pacer == nil {
		s.pacer = &pacer{s: s}
		s.pacer.timer.Init(s.sim, s.pacer.release)
		if s.config.Options.Jitter > 0 {
			s.pacer.rand = s.sim.Stream("jitter " + s.name)
		}
	}
	return s.pacer
}

func (p *pacer) reset() {
	p.timer.Stop()
	p.ready, p.rtt, p.rttSum, p.rttSamples = 0, 0, p.s.rttSum, p.s.rttSamples
}

// begin takes the round trip of the SYN, by which to pace the first window.
func (p *pacer) begin(rtt sim.Time) {
	if p.rtt == 0 {
		p.rtt = rtt
	}
}

// admit sends now, or sets the time at which to.
func (p *pacer) admit() {
	s := p.s
	if p.timer.Running() || s.recovery.blocked(s) {
		return
	}
	when := max(s.sim.Now(), p.ready)
	if p.rand != nil {
		when += sim.Time(p.rand.Float64() * float64(s.config.Options.Jitter))
	}
	if when > s.sim.Now() {
		p.timer.Set(when)
	} else {
		p.release()
	}
}

func (p *pacer) release() {
	s := p.s
	for s.open && s.recovery.sendOne(s) {
		if p.ready = s.sim.Now() + p.gap(); p.ready > s.sim.Now() {
			p.timer.Set(p.ready)
			return
		}
	}
}

func (p *pacer) gap() sim.Time {
	s, w := p.s, &p.s.window
	if w.Rate > 0 {
		return sim.Time(1 / w.Rate)
	}
	if !s.config.Options.Pacing {
		return 0
	}
	if n := s.rttSamples - p.rttSamples; n > 0 {
		latest := (s.rttSum - p.rttSum) / sim.Time(n)
		if p.rtt == 0 {
			p.rtt = latest
		}
		p.rtt += (latest - p.rtt) / 8
		p.rttSum, p.rttSamples = s.rttSum, s.rttSamples
	}
	pace := avoidancePace
	if w.Size < w.Threshold {
		pace = slowStartPace
	}
	return p.rtt / sim.Time(pace*min(w.Size, w.Max))
}
