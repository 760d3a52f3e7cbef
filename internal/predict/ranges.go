package predict

import (
	"fmt"
	"math"
	"slices"

	"github.com/vegasim/vegasim/aqm"
	"github.com/vegasim/vegasim/fluid"
	"github.com/vegasim/vegasim/tcp"
)

// maxContests is the most cohorts that are each solved at one end of their range against
// all the others at the opposite end. Beyond it, a looser bound serves.
const maxContests = 40

func (o *outlook) cover(s *stage, r *solution) {
	for i, at := range r.Classes {
		if f := &o.flows[i]; at.Rate > 0 {
			f.goodput.cover(at.Rate)
			f.each.cover(at.Rate)
			f.cwnd.cover(at.Window)
			f.rtt.cover(at.RTT)
			f.baseRTT.cover(r.estimates[i])
		}
	}
	for a, at := range r.Links {
		o.links[a].queue.cover(s.waiting(r, a))
		o.links[a].utilization.cover(min(1, at.Load/s.arcs[a].Capacity))
	}
}

// spread widens the figures to all the places where the flows may come to rest.
func (s *stage) spread(o *outlook) {
	loose := slices.DeleteFunc(s.indexes(), func(i int) bool { return !s.loose(i) })
	o.cover(s, s.rest[low])
	o.cover(s, s.rest[high])
	for _, i := range loose {
		f := &o.flows[i]
		// With all flows at one end, one at the other gets the ratio of their targets.
		ratio := s.rest[mid].Classes[i].Window / s.rest[low].Classes[i].Window
		if s.cohorts[i].family == vegas {
			least, most := s.cohorts[i].band(s.flows[i].estimate[mid])
			ratio = most / least
		}
		slowest, fastest := s.rest[high].Classes[i].Rate/ratio, min(s.flows[i].narrowest, s.rest[low].Classes[i].Rate*ratio)
		if s.flows[i].count > 1 || len(loose) > maxContests {
			f.each.cover(slowest)
			f.each.cover(fastest)
		}
		if len(loose) > maxContests {
			f.goodput = f.each
			f.cwnd.cover(slowest * f.rtt.low)
			f.cwnd.cover(fastest * f.rtt.high)
			continue
		}
		for _, ends := range [][2]level{{low, high}, {high, low}} {
			r, err := s.solve(func(k int) level {
				if k == i {
					return ends[0]
				}
				return ends[1]
			})
			if err != nil {
				o.reason = s.explain(err)
				return
			}
			o.cover(s, r)
		}
	}
}

// roughen allows for the queues that packets form by chance where a fluid forms none.
func (s *stage) roughen(o *outlook) {
	rest := s.rest[mid]
	waits, used := make([]float64, len(s.arcs)), slices.Repeat([]float64{1}, len(s.arcs))
	for a, link := range s.arcs {
		l, at := &o.links[a], rest.Links[a]
		if rem, ok := link.Law.(fluid.REM); ok && at.Price > 0 {
			used[a] = remUtilization(rem, link.Capacity)
			l.utilization.cover(used[a])
			back := &o.links[a^1].utilization
			back.cover(back.mid * used[a])
		}
		if chance := randomQueue(min(used[a], l.utilization.mid)); (s.merges(a) || at.Price > 0) && chance > l.queue.high && at.Loss == 0 && (at.Delay == 0 || at.Price > 0) {
			waits[a] = (chance - l.queue.high) / link.Capacity
			l.queue.cover(chance + chance/link.Capacity*rest.acks[a]*(1-s.ackSize()))
		}
		if inStep := (s.crossing(a, "cbr") - 1) / 2 * l.utilization.mid; !congested(at) && inStep > l.queue.high {
			l.queue.cover(inStep)
			waits[a] = inStep / link.Capacity
		}
		if _, red := s.queue(a).(aqm.RED); red && at.Loss > 0 && !o.cycles && s.sawtooth(a) > 0.6*at.Queue {
			o.reason = fmt.Sprintf("the sawteeth of so few Reno flows swing the queue of %s by about %.0f packets around %.0f, so it often runs empty; the model needs many flows",
				s.linkName(a), math.Ceil(s.sawtooth(a)), at.Queue)
		}
	}
	for i, m := range s.flows {
		if rest.Classes[i].Rate == 0 {
			continue
		}
		f, wait, share := &o.flows[i], 0.0, 1.0
		for _, a := range m.path {
			wait, share = wait+waits[a]+waits[a^1], min(share, used[a])
		}
		if rest.Classes[i].Capped {
			share = min(share, f.rtt.high/(f.rtt.high+wait))
		} else {
			f.cwnd.high *= 1 + wait/f.rtt.high
			f.cwnd.low *= share
		}
		f.rtt.high += wait
		for _, a := range m.path {
			// Vegas counts that wait as part of its backlog, and keeps so much less elsewhere.
			if l := &o.links[a]; s.cohorts[i].readsDelay() && rest.Links[a].Delay > 0 && wait*s.arcs[a].Capacity > slight*l.queue.mid {
				l.queue.cover(max(0, l.queue.mid-wait*s.arcs[a].Capacity))
			}
		}
		f.goodput.low, f.each.low = f.goodput.low*share, f.each.low*share
	}
}

// coarse reports whether cohort i is Vegas with so small a backlog or window that its
// steps of one packet do not average out about alpha.
func (s *stage) coarse(i int) bool {
	_, plain := s.cohorts[i].TCP.Algorithm.(tcp.Vegas)
	at := s.rest[mid].Classes[i]
	return plain && !s.banded(i) && at.Delay > 0 && !at.Capped && (at.Backlog < 1.99 || at.Window < smallWindow)
}

// coarsen allows each coarse flow half a packet more of backlog.
func (s *stage) coarsen(o *outlook) {
	waits := make([]fluid.LinkState, len(s.arcs))
	for i, m := range s.flows {
		for _, a := range m.path {
			if s.coarse(i) {
				extra := 0.5 * float64(m.count) * s.rest[mid].Links[a].Delay / s.rest[mid].Classes[i].Delay
				o.links[a].queue.high += extra
				waits[a].Delay += extra / s.arcs[a].Capacity
			}
		}
	}
	for i, m := range s.flows {
		f, wait := &o.flows[i], delay(waits, m.path)
		f.rtt.high += wait
		f.cwnd.high += wait * f.goodput.mid
	}
}

// halvings returns how often a second each Reno flow of cohort i cuts its window.
func (s *stage) halvings(i int) float64 {
	at := s.rest[mid].Classes[i]
	if s.cohorts[i].family != reno || at.Capped {
		return 0
	}
	return at.Rate * (at.Loss + s.flows[i].loss)
}

// sampled returns a cohort's figures as means over a span of time. Reno's window goes as
// the inverse root of its losses, so a count of n gives it a deviation of 1/(2 sqrt(n));
// the range takes in two of those.
func (s *stage) sampled(i int, span float64) flowOutlook {
	f := s.look().flows[i]
	n := s.halvings(i) * span
	if n == 0 {
		return f
	}
	widen := func(v *figure, n float64) {
		if spread := 1 + 1/math.Sqrt(n); spread > 1+slight {
			v.low, v.high = v.low/spread, v.high*spread
		}
	}
	widen(&f.each, n)
	widen(&f.goodput, n*float64(s.flows[i].count))
	widen(&f.cwnd, n*float64(s.flows[i].count))
	return f
}
