package traffic

import (
	"github.com/vegasim/vegasim/internal/simulation/station"
	"github.com/vegasim/vegasim/sim"
)

// Web is [OnOff] with a request before each transfer: one full packet from the
// receiver to the sender, repeated if it is lost. A transfer's time runs from the request.
type Web struct{ OnOff }

// The wait before a request is repeated doubles each time, as for a SYN.
const firstRetry, lastRetry sim.Time = 3, 60

// New implements [Config].
func (w Web) New(f Flow) (Source, error) {
	s := &web{back: f.Back}
	f.Out, f.Back = neverPassive{station.ByValue(f.Sim, f.Out)}, requestPath{station.ByValue(f.Sim, f.Back), s}
	var err error
	s.onOff, err = newOnOff(w.OnOff, f)
	s.retry.Init(f.Sim, s.request)
	s.first = func() {
		s.number++
		s.wait = firstRetry
		s.request()
	}
	return s, err
}

// Describe implements [Config].
func (w Web) Describe(packetSize sim.Size) Description {
	d := w.OnOff.Describe(packetSize)
	d.Requests = true
	return d
}

type web struct {
	*onOff
	back   sim.Path
	sender station.Endpoint
	retry  sim.Timer // runs while a request is awaited
	wait   sim.Time
	number int64 // of the latest request, from 1
}

func (s *web) request() {
	clock := s.flow.Sim
	p := clock.NewPacket(s.flow.TCP.PacketSize, sim.Datagram)
	p.Seq, p.Stamp = s.number-1, clock.Now()
	s.retry.Set(clock.Now() + s.wait)
	s.wait = min(2*s.wait, lastRetry)
	s.back.Send(p, clock.Now())
}

// Receive takes the requests out of what comes back to the sender.
func (s *web) Receive(p *sim.Packet, at sim.Time) {
	if !p.Has(sim.Datagram) {
		s.sender.Receive(p, at)
		return
	}
	awaited := s.retry.Running() && p.Seq == s.number-1
	s.flow.Sim.Free(p)
	if awaited {
		s.retry.Stop()
		s.transfer()
	}
}

// Take implements [station.Endpoint].
func (s *web) Take(p *station.Packet) bool { return p.Flags&sim.Datagram == 0 && s.sender.Take(p) }

func (s *web) Fetch() int64 { return s.sender.Fetch() }

func (s *web) Stop() {
	s.retry.Stop()
	s.onOff.Stop()
}

// requestPath puts the web source before the TCP sender.
type requestPath struct {
	station.Path
	source *web
}

func (r requestPath) Attach(sender sim.Endpoint, _ bool) {
	r.source.sender = sender.(station.Endpoint)
	r.Path.Attach(r.source, false)
}

// neverPassive keeps the receiver on the clock, as it shares the way back with requests.
type neverPassive struct{ station.Path }

func (n neverPassive) Attach(e sim.Endpoint, _ bool) { n.Path.Attach(e, false) }
