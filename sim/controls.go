package sim

import "github.com/vegasim/vegasim/internal/simulation/hook"

func init() { hook.Clock = func(s any) any { return (*controls)(s.(*Simulator)) } }

// controls is a Simulator as package station drives it. Its interface Clock explains the methods.
type controls Simulator

func (c *controls) Drive(run func(until Time) error) {
	c.driver = run
	c.SetEnd(c.current.At)
}

func (c *controls) Hands() (current *Order, fence, latestArrival *Time) {
	return &c.current, &c.fence, &c.latestArrival
}

func (c *controls) SetEnd(end Time) {
	c.end = end
	(*Simulator)(c).setFence()
}

func (c *controls) End() Time      { return c.end }
func (c *controls) Run() error     { return (*Simulator)(c).runClock() }
func (c *controls) MoveTo(t Time)  { (*Simulator)(c).moveTo(t) }
func (c *controls) Firing() uint64 { return c.firing }
func (c *controls) Err() error     { return c.ctx.Err() }

func (c *controls) RunTimers(before Order) error {
	s, latest := (*Simulator)(c), c.latestArrival
	for len(s.timers) > 0 && !before.Before(orderOf(&s.timers[0])) && s.latestArrival == latest && s.runTimer() {
		if s.budget--; s.budget <= 0 {
			if err := s.poll(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *controls) Schedule(p *Packet, when Order) {
	if p.setOrder(when); p.at > c.latestArrival {
		c.latestArrival = p.at
	}
	if s := (*Simulator)(c); !s.file(p) && !s.shelve(p) {
		s.toHeap(p)
	}
}

func (c *controls) Divert(timers *timerHeap, fence *Time) {
	c.diverted, c.divertedFence = timers, fence
}

func (*controls) TakeTimer(timers *timerHeap) (fire func()) { return takeTimer(timers) }

func (c *controls) Adopt(timers timerHeap) {
	for _, e := range timers {
		c.timers.Push(e)
		(*Simulator)(c).lowerFence(e.At)
	}
}

func (c *controls) CountAlso(packets func() int) { c.elsewhere = packets }
func (c *controls) CheckRoom()                   { (*Simulator)(c).checkRoom() }

func (*controls) MadeExtra(p *Packet) *Extra { return p.extra }
