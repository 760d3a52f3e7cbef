package tcp

import (
	"fmt"
	"math"

	"github.com/vegasim/vegasim/internal/input/params"
	"github.com/vegasim/vegasim/internal/simulation/hook"
	"github.com/vegasim/vegasim/internal/simulation/station"
	"github.com/vegasim/vegasim/sim"
)

// Endless is the length of a transfer that always has more to send.
const Endless int64 = 1 << 62

// A Config describes a flow.
type Config struct {
	Name       string // for messages, and to name the flow's random stream
	PacketSize sim.Size
	Algorithm  Algorithm
	Options    Options
}

// A Flow is a sender and its receiver. It carries one connection at a time.
type Flow struct {
	// Up to 512 bytes, Go allocates it without a header, and so at the start of a cache line.
	sender   sender
	receiver receiver
}

// NewFlow returns an idle flow that sends its data out and its ACKs back.
func NewFlow(s *sim.Simulator, out, back sim.Path, c Config) (*Flow, error) {
	if c.Algorithm == nil || c.PacketSize <= sim.HeaderSize || c.PacketSize > math.MaxUint16 {
		return nil, fmt.Errorf("flow %s needs an Algorithm, and a PacketSize from 41 to 65535 bytes", c.Name)
	}
	for _, part := range []any{c.Options, c.Algorithm} {
		if err := params.Check(part); err != nil {
			return nil, fmt.Errorf("flow %s: %w", c.Name, err)
		}
	}
	return newFlow(s, out, back, c.Name, &c)
}

func init() {
	hook.NewFlowLike = func(earlier, out, back any, name string) (any, error) {
		s := &earlier.(*Flow).sender
		return newFlow(s.sim, out.(sim.Path), back.(sim.Path), name, s.config)
	}
}

// newFlow takes a Config that is valid, and may be shared. Its Name is not used.
func newFlow(s *sim.Simulator, out, back sim.Path, name string, c *Config) (*Flow, error) {
	control, kind := c.Algorithm.New()
	reader, ok := control.(interface{ ReadsMarks() bool })
	readsMarks := ok && reader.ReadsMarks()
	counter, ok := control.(interface{ CountsMarks() bool })
	countsMarks := ok && counter.CountsMarks()

	recovery := newRecovery(kind, control)
	if recovery == nil {
		return nil, fmt.Errorf("flow %s: its algorithm asks for the unknown recovery %d, or is a Sampler without RACKRecovery or SACKRecovery", name, kind)
	}

	f := new(Flow)
	f.sender.init(s, out, name, c, recovery, readsMarks)
	f.receiver.init(s, back, c.Options.DelayedACK, recovery.selective(), readsMarks || countsMarks)
	f.receiver.exact = countsMarks
	f.receiver.prompt = kind == RACKRecovery && !f.receiver.eachMark
	if path, ok := back.(station.Acknowledger); ok && c.Options.DelayedACK == 0 {
		f.receiver.reply = path.Autoreply(out)
	}
	f.sender.out.Attach(&f.receiver, c.Options.DelayedACK == 0)
	f.receiver.back.Attach(&f.sender, false)
	return f, nil
}

// Open starts a fresh connection that sends a number of data packets, or Endless.
// done, if not nil, is called when all are acknowledged. The flow must be idle.
func (f *Flow) Open(packets int64, done func()) {
	if f.sender.open || packets < 1 {
		f.sender.fail("Open needs an idle flow and at least one packet")
	}
	f.sender.connect(min(packets, Endless), done)
}

// Stop sends no more new data. What has been sent is still delivered, but the
// function given to Open is not called unless that is the whole transfer.
func (f *Flow) Stop() {
	s := &f.sender
	if !s.open || s.highest == s.last {
		return
	}
	s.last, s.more().done = s.highest, nil
	if s.acked == s.last {
		s.account()
		s.close()
	}
}

// Gauges passes on what the control of an open connection reports of its state, if anything.
func (f *Flow) Gauges(report func(name string, value float64)) {
	if c, ok := f.sender.control.(interface{ Gauges(func(string, float64)) }); ok && f.sender.open {
		c.Gauges(report)
	}
}

// Stats are a flow's totals since it was made. The difference of two gives the
// figures for the time between them.
type Stats struct {
	Acked         int64 // distinct data packets, without SYNs
	Sent          int64 // with SYNs and resends
	Retransmitted int64
	// RetransmittedInAvoidance counts the resends for losses that were found in
	// congestion avoidance, as opposed to slow start.
	RetransmittedInAvoidance int64
	Timeouts                 int64

	Open       sim.Time // with a connection open
	WindowArea float64  // integral over that time of the window, up to MaxWindow
	RTTSum     sim.Time // over the ACKs for data
	RTTSamples int64

	// NewRoutes is how often [RerouteFix] has raised baseRTT in the latest connection.
	NewRoutes int64
	// BaseRTT is no total: it is the control's estimate now, or else the least round
	// trip so far. It is 0 before the first.
	BaseRTT sim.Time
}

// Stats returns the totals up to the present.
func (f *Flow) Stats() Stats {
	s := &f.sender
	stats := Stats{
		Sent: s.highest + 1 + s.resent, Retransmitted: s.resent,
		RetransmittedInAvoidance: s.resentInAvoidance, Timeouts: s.timeouts,
		WindowArea: s.windowArea, RTTSum: s.rttSum, RTTSamples: s.rttSamples,
	}
	if s.history != nil {
		stats.Acked, stats.Open = s.history.delivered, s.history.openTime
	}
	if s.open {
		stats.Acked += max(0, s.acked-s.firstData()+1)
		stats.Open += s.sim.Now() - s.openedAt
		stats.WindowArea += s.pendingArea(s.sim.Now())
	}
	switch c := s.control.(type) {
	case *vegasFamily:
		stats.BaseRTT, stats.NewRoutes = c.baseRTT, c.newRoutes
	case interface{ BaseRTT() sim.Time }:
		stats.BaseRTT = c.BaseRTT()
	}
	if stats.BaseRTT == 0 && s.rttSamples > 0 {
		stats.BaseRTT = s.leastRTT
	}
	return stats
}
