package tcp

import (
	"math"

	"github.com/vegasim/vegasim/internal/ns2/hook"
	"github.com/vegasim/vegasim/sim"
)

func init() { hook.NewSender, hook.NewReceiver = newScriptSender, newScriptReceiver }

// A scriptSender is a sender of an ns-2 script. It stands around the usual sender as its
// path, its gate and its control, and there applies the settings that only ns-2 has.
type scriptSender struct {
	*hook.Settings
	flow Flow
	s    *sender // the flow's
	host hook.Host

	recovery recovery // the sender has it inside a scriptRecovery
	vegas    *scriptVegas
	sack1    *sack1Recovery

	supplied int64
	finished bool      // Done has been called for what is supplied
	muted    bool      // what it sends has been sent before
	wait     sim.Timer // the overhead before a packet
	phase    float64   // of the coarse clock
	// state has the variables that the sender does not keep, and Highest as last shown.
	state [hook.Variables]float64

	arriving       scriptACK
	previousAcked  int64
	ackCount       int // towards the next whole packet
	everCut        bool
	peerHasECN     bool
	echoing        bool // so did the previous new ACK
	keepsThreshold bool // in the timeout that is being taken
}

// A scriptACK is what the control needs to know of the ACK that is being taken.
type scriptACK struct {
	echo    bool
	stamp   sim.Time
	timeout sim.Time // before its sample
	sampled bool     // it covers the timed packet
}

func newScriptSender(clock *sim.Simulator, name string, settings *hook.Settings, host hook.Host) hook.Sender {
	a := &scriptSender{Settings: settings, host: host}
	a.s = &a.flow.sender
	a.s.sim, a.s.name, a.s.config = clock, name, new(Config)
	a.s.timer.Init(clock, a.expire)
	a.wait.Init(clock, func() { a.release(a.MaxBurst, true) })
	return a
}

// A scriptRecovery leaves all sending of new packets to [scriptSender.release].
type scriptRecovery struct {
	recovery
	a *scriptSender
}

func (scriptRecovery) blocked(*sender) bool       { return true }
func (r scriptRecovery) timesAfresh(*sender) bool { return r.a.vegas == nil }

func (a *scriptSender) Reset() {
	s := a.s
	a.phase = float64(a.Tick * a.host.Uniform())
	a.wait.Stop()
	a.supplied, a.finished, a.everCut, a.Average = 0, false, false, a.InitialWindow/2
	a.state = [hook.Variables]float64{hook.Highest: -1}

	var control Control = (*scriptControl)(a)
	switch a.Kind {
	case hook.Reno:
		a.recovery = new(renoRecovery)
	case hook.NewReno:
		a.recovery = new(newRenoRecovery)
	case hook.Sack1:
		a.sack1 = &sack1Recovery{a: a}
		a.recovery = a.sack1
	case hook.Vegas:
		a.vegas = newScriptVegas(a)
		a.recovery, control = &a.vegas.recovery, a.vegas
	default:
		a.recovery = new(tahoeRecovery)
	}
	reduced := s.flags & sim.Reduced
	a.restart(Config{}, scriptRecovery{a.recovery, a})
	s.timer.Init(s.sim, a.expire)
	if s.control, s.gated, s.flags = control, true, reduced; a.vegas != nil {
		s.config.Algorithm, s.log = Vegas{}, a.vegas
	}

	s.window.Size, s.window.Threshold = a.initialWindow(), math.Trunc(a.Window)
	if a.SYN && a.DelayGrowth {
		s.window.Size = 1
	}
	if a.MaxThreshold > 0 {
		s.window.Threshold = min(s.window.Threshold, float64(a.MaxThreshold))
	}
	a.resetClock()
	a.Refresh()
}

// restart makes the sender new, but for the totals that a recorder takes differences of.
func (a *scriptSender) restart(c Config, r recovery) {
	s, total := a.s, a.flow.Stats()
	s.timer.Stop()
	s.init(s.sim, a, s.name, &c, r, false)
	s.lasting, s.last = true, -1
	s.more().delivered, s.resent, s.timeouts = total.Acked, total.Retransmitted, total.Timeouts
	s.history.openTime, s.windowArea, s.rttSum, s.rttSamples = total.Open, total.WindowArea, total.RTTSum, total.RTTSamples
}

func (a *scriptSender) Refresh() {
	s := a.s
	s.window.Max, s.window.PacketSize = a.Window, sim.Size(a.PacketSize)
	if a.modern() {
		return
	}
	s.config.Options.LimitedTransmit, s.threshold = a.LimitedTransmit, int32(a.Duplicates)
	s.rto.setBackoff(s.rto.backoff)
	if a.vegas != nil {
		a.vegas.refresh()
	}
}

func (a *scriptSender) initialWindow() float64 {
	if a.InitialOption == 1 {
		return a.InitialWindow
	}
	switch { // RFC 3390
	case a.PacketSize <= 1095:
		return 4
	case a.PacketSize < 2190:
		return 3
	}
	return 2
}

func (a *scriptSender) Supply(packets int64, again bool) {
	s := a.s
	a.supply(packets)
	a.finished = a.finished && !again
	switch {
	case a.modern():
		s.fill()
	case a.Kind == hook.Linux:
		a.connectModern()
	default:
		a.open()
		a.release(a.MaxBurst, false)
	}
	a.step(false)
}

func (a *scriptSender) open() {
	if s := a.s; !s.open {
		s.open, s.openedAt, s.accounted = true, s.sim.Now(), s.sim.Now()
	}
}

func (a *scriptSender) supply(packets int64) {
	a.supplied, a.s.last = packets, packets-1
	a.step(false)
}

// release sends what the window allows: at most a burst, unless that is 0. With an
// overhead, each packet first waits for a random time.
func (a *scriptSender) release(burst int, waited bool) {
	if !waited && a.wait.Running() {
		return
	}
	for n := 1; !a.recovery.blocked(a.s); n++ {
		if a.Overhead != 0 && !waited {
			a.wait.Set(a.s.sim.Now() + sim.Time(a.Overhead*a.host.Uniform()))
			return
		}
		sent := a.recovery.sendOne(a.s)
		if a.counted(); !sent || n == burst {
			return
		}
	}
}

// Attach implements [sim.Path]. The script gives the ACKs to Receive.
func (*scriptSender) Attach(sim.Endpoint, bool) {}

// Send implements [sim.Path]. It gives a packet ns-2's size and flags.
func (a *scriptSender) Send(p *sim.Packet, _ sim.Time) {
	a.step(false)
	if a.muted {
		a.s.sim.Free(p)
		return
	}
	seq, data := p.Seq, float64(a.PacketSize)
	size, flags := a.PacketSize, p.Flags&sim.First
	if a.vegas == nil {
		size, flags = a.dress(p)
	}
	if p.Reuse(sim.Size(size), flags); p.Has(sim.SYN) {
		if data = 0; a.state[hook.Highest] < 0 {
			a.supply(a.supplied + 1)
		}
	}
	if a.state[hook.Bytes] += data; a.vegas != nil { // it counts the bytes first
		a.counted()
	}
	a.state[hook.Packets]++
	a.counted()
	a.host.Send(p)
	if float64(seq) > a.state[hook.Highest] {
		a.state[hook.Highest] = float64(seq)
	} else {
		a.state[hook.ResentPackets]++
		a.state[hook.ResentBytes] += data
	}
	a.counted()
}

// dress returns the size and flags of a packet of any sender but Vegas, which has neither headers nor ECN.
func (a *scriptSender) dress(p *sim.Packet) (size int, flags sim.Flags) {
	size, flags = a.PacketSize, p.Flags&(sim.First|sim.Reduced)
	if !a.ReducedOnResend && p.Seq < a.s.highest {
		a.s.flags |= flags & sim.Reduced
		flags &^= sim.Reduced
	}
	if p.Seq == 0 {
		if a.ECN {
			flags |= sim.Echo
		}
		if a.SYN {
			return a.HeaderSize, flags | sim.SYN
		}
		return size, flags
	}
	if a.ECN {
		flags |= sim.Capable
	}
	if a.AddsHeaders {
		if size += a.HeaderSize; a.Timestamps {
			size += a.TimestampSize
		}
	}
	return size, flags
}

func (a *scriptSender) step(cut bool) {
	if a.Watched {
		a.host.Step(cut)
	}
}

// counted is step where the window cannot have changed.
func (a *scriptSender) counted() {
	if a.WatchesCounts {
		a.host.Step(false)
	}
}

// checkDone tells the script, once, that all it has supplied is acknowledged.
func (a *scriptSender) checkDone() {
	if a.s.acked >= a.supplied-1 && !a.finished {
		a.finished = true
		a.host.Done()
	}
}

func (a *scriptSender) Get(v hook.Variable) float64 {
	switch s := a.s; v {
	case hook.Cwnd:
		return s.window.Size
	case hook.Threshold:
		return min(s.window.Threshold, math.MaxInt32)
	case hook.Acked:
		return float64(s.acked)
	case hook.Next:
		return float64(s.next)
	case hook.Supplied:
		return float64(a.supplied)
	case hook.Duplicates:
		return float64(s.duplicates)
	case hook.Smoothed:
		return float64(s.rto.smoothed)
	case hook.Deviation:
		return float64(s.rto.deviation)
	case hook.Backoff:
		return float64(s.rto.backoff)
	}
	return a.state[v]
}

// Set takes any variable but Acked, Next and Highest, which the recoveries rely on.
func (a *scriptSender) Set(v hook.Variable, value float64) {
	switch s := a.s; v {
	case hook.Cwnd:
		s.account()
		s.window.Size = value
	case hook.Threshold:
		s.window.Threshold = value
	case hook.Supplied:
		a.supply(int64(value))
	case hook.Duplicates:
		s.duplicates = int32(value)
	case hook.Smoothed:
		s.rto.smoothed = int32(value)
	case hook.Deviation:
		s.rto.deviation = int32(value)
	case hook.Backoff:
		s.rto.setBackoff(int32(value))
	default:
		a.state[v] = value
	}
	a.step(false)
}

func (a *scriptSender) Measured() any { return &a.flow }
