package topology

import (
	"math"

	"github.com/vegasim/vegasim/internal/input/ratetrace"
	"github.com/vegasim/vegasim/internal/simulation/hook"
	"github.com/vegasim/vegasim/internal/simulation/station"
	"github.com/vegasim/vegasim/queue"
	"github.com/vegasim/vegasim/sim"
)

// A line of more than longestLine packets goes back to pointers, which the simulator counts and guards against running away.
const longestLine = 1<<17 - 2*atOnce

// openLine lets a stepwise link with a station move packets through its queue by value, if that is one line.
func (l *Link) openLine() {
	if v := l.varies; v != nil && v.capacity != nil {
		if v.trace, _ = v.capacity.(*ratetrace.Cursor); v.trace == nil || !v.trace.Even() {
			return
		}
	}
	if l.fifo != nil && l.fifo.Manager() == nil {
		l.queue = &dropTailLine{fifo: l.fifo, link: hook.LinkOf(l.fifo).(queue.Link)}
	}
	if line, ok := l.queue.(station.LineQueue); ok && l.isKnownAs(line.Link()) {
		l.line = line
		line.Line().PackBy((*routers)(l.net))
	}
}

func (l *Link) closeLine() {
	if l.line != nil {
		l.line.Line().PackBy(nil)
		l.line = nil
	}
}

// A dropTailLine is drop-tail as a [station.LineQueue].
type dropTailLine struct {
	fifo *queue.FIFO
	link queue.Link // the fifo's
	line station.Line
}

func (d *dropTailLine) Enqueue(p *sim.Packet) {
	if d.fifo.Admit(p, d.link.Backlog()) {
		d.line.Push(p, p.Arrived())
	}
}

func (d *dropTailLine) Dequeue() (p *sim.Packet) {
	if d.line.Len() > 0 {
		p, _ = d.line.Pop()
	}
	return p
}

func (d *dropTailLine) Line() *station.Line     { return &d.line }
func (d *dropTailLine) Link() any               { return d.link }
func (*dropTailLine) Passed(sim.Size, sim.Time) {}

func (d *dropTailLine) Routine() station.Routine {
	return station.Routine{Until: sim.Never, Target: sim.Never, Largest: math.MaxUint16, Limit: d.fifo.Limit()}
}

// stepAll is enqueue, with the ends of transmissions between, for up to atOnce packets that
// follow the queue's routine. It carries on those that are sent, and returns how many it has taken.
func (l *Link) stepAll(batch []station.Packet) (taken int) {
	if l.waiting > longestLine {
		l.closeLine()
		return 0
	}
	n, v, r := l.net, l.varies, l.line.Routine()
	if v != nil && (v.paused || v.held) {
		return 0
	}
	r.Until = min(r.Until, l.station.NextTimer())
	wait := sim.Time(-1)
	l.carrySent()
	if l.waiting == 0 && !r.Late && (v == nil || v.trace == nil) {
		if taken = l.planIdle(batch, r.Until, r.Largest); taken > 0 {
			l.busy, wait = true, 0
			l.carryAll(batch[:taken])
		}
	}
	if taken < len(batch) {
		var step ratetrace.Step
		if v != nil && v.trace != nil {
			step = v.trace.Step(v.taken)
		}
		l.line.Line().Values.Reserve(len(batch))
		if taken += l.stepLine(batch[taken:], &r, &step); n.sentCount > 0 {
			wait = sim.Time(n.waits[n.sentCount-1])
			l.waits.AddAll(n.waits[:n.sentCount])
		}
	}
	l.arrivals += int64(taken)
	if l.line.Passed(l.bytes, wait); l.busy {
		l.endAt(l.free, l.begun)
	}
	return taken
}

// stepLine is stepAll's loop. It notes the packets that are sent in Network.sent, and their waits in Network.waits.
// The link follows step, unless that is empty. It makes no call, so that its variables stay in registers.
func (l *Link) stepLine(batch []station.Packet, r *station.Routine, step *ratetrace.Step) (taken int) {
	n, line := l.net, &l.line.Line().Values
	slots, head, tail := line.Open()
	mask, sent, free, sums := len(slots)-1, 0, l.free, l.meter.integrals
	for taken < len(batch) && sent < atOnce {
		p := &batch[taken]
		now := p.At
		if now >= r.Until || p.Hop < 0 || p.Size() > r.Largest {
			break
		}
		if l.busy && (now < free || now == free && l.beats(p, l.begun)) { // it joins the line
			if tail-head >= r.Limit {
				break
			}
			slots[tail&mask] = *p
			slots[tail&mask].Hop++
			sums, l.bytes = sums.upTo(now, float64(tail-head)), l.bytes+p.Size()
			if taken, tail = taken+1, tail+1; tail-head > l.meter.most {
				l.meter.most = tail - head
			}
			continue
		}
		waits, late := head < tail, false
		if waits { // the first of the line leaves before it comes
			p, now = &slots[head&mask], free
			late = now-p.At >= r.Target && l.bytes-p.Size() > r.Largest
		}
		if late != r.Late || waits && !l.busy {
			break
		}
		t := l.of(p.Size(), p.Flags)
		end, arrival := now+t.transmission, now+t.passage
		if step.After > 0 {
			v := l.varies
			first := v.taken
			if now != free {
				first = max(first, step.Offered(now))
			}
			last := first + float64(8*p.Size())
			if end = step.Reaches(last); !(step.From <= now && now < end && last <= step.After) {
				break
			}
			v.taken, v.unused, arrival = last, v.unused+(first-v.taken), end+l.delay
		}
		q := &n.sent[sent%atOnce]
		*q, n.waits[sent%atOnce] = *p, float64(now-p.At)
		q.At, q.Since, q.Rank = arrival, now, l.rank
		if waits {
			sums, l.bytes = sums.upTo(now, float64(tail-head)), l.bytes-p.Size()
			if head++; tail-head < l.meter.least {
				l.meter.least = tail - head
			}
		} else {
			q.Hop++
			l.busy, l.idle, taken = true, l.idle+(now-free), taken+1
		}
		sent, free, l.begun = sent+1, end, now
	}
	line.Close(head, tail)
	n.sentCount, l.free, l.waiting, l.meter.integrals, l.meter.level = sent, free, tail-head, sums, tail-head
	return taken
}
