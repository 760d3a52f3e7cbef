package traffic

import (
	"math/rand/v2"

	"github.com/vegasim/vegasim/internal/simulation/station"
	"github.com/vegasim/vegasim/sim"
	"github.com/vegasim/vegasim/tcp"
)

// CBR sends full packets at equal gaps, the first at its start.
type CBR struct {
	Rate sim.Rate `key:"rate" required:"true" range:"(0,inf)" help:"Rate of each flow."`
}

// Poisson sends full packets at exponential gaps.
type Poisson struct {
	Rate sim.Rate `key:"rate" required:"true" range:"(0,inf)" help:"Mean rate of each flow."`
}

// UsesTCP implements [Config].
func (CBR) UsesTCP() bool { return false }

// UsesTCP implements [Config].
func (Poisson) UsesTCP() bool { return false }

// New implements [Config].
func (c CBR) New(f Flow) (Source, error) { return newOpenLoop(f, c.Rate, nil), nil }

// New implements [Config].
func (p Poisson) New(f Flow) (Source, error) {
	return newOpenLoop(f, p.Rate, f.Sim.Stream("traffic "+f.TCP.Name)), nil
}

// Describe implements [Config].
func (c CBR) Describe(sim.Size) Description { return Description{Rate: c.Rate} }

// Describe implements [Config].
func (p Poisson) Describe(sim.Size) Description { return Description{Rate: p.Rate, Random: true} }

type openLoop struct {
	progress
	sim   *sim.Simulator
	out   station.Path
	size  sim.Size
	gap   sim.Time
	rand  *rand.Rand // nil for equal gaps
	timer sim.Timer

	stats   tcp.Stats
	begunAt sim.Time
}

func newOpenLoop(f Flow, rate sim.Rate, r *rand.Rand) *openLoop {
	s := &openLoop{sim: f.Sim, out: station.ByValue(f.Sim, f.Out), size: f.TCP.PacketSize, gap: rate.Time(f.TCP.PacketSize), rand: r}
	s.timer.Init(f.Sim, s.send)
	f.Out.Attach(s, false)
	return s
}

func (s *openLoop) Start() {
	s.begunAt = s.sim.Now()
	if s.rand == nil {
		s.send()
	} else {
		s.schedule()
	}
}

func (s *openLoop) send() {
	s.stats.Sent++
	s.out.Put(s.sim.Now(), s.sim.Now(), s.stats.Sent-1, sim.Datagram, s.size)
	s.schedule()
}

func (s *openLoop) schedule() {
	gap := s.gap
	if s.rand != nil {
		gap = sim.Time(float64(gap) * s.rand.ExpFloat64())
	}
	s.timer.Set(s.sim.Now() + gap)
}

func (s *openLoop) Receive(p *sim.Packet, _ sim.Time) {
	s.stats.Acked++
	s.sim.Free(p)
}

// Take implements [station.Endpoint].
func (s *openLoop) Take(p *station.Packet) bool {
	if p.Flags&station.Boxed != 0 {
		return false
	}
	s.stats.Acked++
	return true
}

func (s *openLoop) Fetch() int64 { return s.stats.Acked }

func (s *openLoop) Stop() {
	s.stats = s.Stats()
	s.timer.Stop()
}

func (s *openLoop) Stats() tcp.Stats {
	stats := s.stats
	if s.timer.Running() {
		stats.Open = s.sim.Now() - s.begunAt
	}
	return stats
}
