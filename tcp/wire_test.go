package tcp

import (
	"testing"

	"github.com/vegasim/vegasim/sim"
)

// A wire joins one flow's ends with a fixed delay each way. Packets leave it at
// least 10 us apart.
type wire struct {
	*Flow
	t         testing.TB
	sim       *sim.Simulator
	out, back wirePath
	sent      []sim.Packet // data, as it left the sender
	acks      int
}

type wirePath struct {
	w    *wire
	id   int32
	sink sim.Endpoint
	free sim.Time
	// fate may mark a packet, and returns its extra delay, or a negative one to lose it.
	fate func(p *sim.Packet) sim.Time
}

const oneWay = 0.05

func newWire(t testing.TB, a Algorithm, change func(*Options)) *wire {
	w := &wire{t: t, sim: sim.New(1)}
	w.out, w.back = wirePath{w: w}, wirePath{w: w, id: 1}
	w.sim.HandleArrivals(w)
	options := DefaultOptions()
	options.MinRTO = 1
	if change != nil {
		change(&options)
	}
	var err error
	if w.Flow, err = NewFlow(w.sim, &w.out, &w.back, Config{"flow", 1000, a, options}); err != nil {
		t.Fatal(err)
	}
	return w
}

func (w *wire) Receive(p *sim.Packet, at sim.Time) {
	[]*wirePath{&w.out, &w.back}[p.Path].sink.Receive(p, at)
}

func (w *wirePath) Attach(e sim.Endpoint, _ bool) { w.sink = e }

func (w *wirePath) Send(p *sim.Packet, at sim.Time) {
	if w.id == 0 {
		w.w.sent = append(w.w.sent, *p)
	} else {
		w.w.acks++
	}
	extra := sim.Time(0)
	if w.fate != nil {
		extra = w.fate(p)
	}
	if extra < 0 {
		w.w.sim.Free(p)
		return
	}
	p.Path, w.free = w.id, max(w.free, at)+10e-6
	w.w.sim.Deliver(p, sim.Order{At: w.free + oneWay + extra, Since: at, Rank: uint32(w.id)})
}

// lose drops one transmission for each mention of a number.
func (w *wire) lose(seqs ...int64) {
	left := map[int64]int{}
	for _, seq := range seqs {
		left[seq]++
	}
	w.out.fate = func(p *sim.Packet) sim.Time {
		if left[p.Seq]--; left[p.Seq] >= 0 {
			return -1
		}
		return 0
	}
}

func (w *wire) run(until sim.Time) {
	w.t.Helper()
	if err := w.sim.RunUntil(w.t.Context(), until); err != nil {
		w.t.Fatal(err)
	}
}

// roundOf returns the round trip in which a packet was sent, from 0.
func roundOf(p sim.Packet) int { return int(p.Stamp/(2*oneWay) + 0.25) }

// rounds returns how many packets were sent in each round trip.
func (w *wire) rounds() (counts []int) {
	for _, p := range w.sent {
		for len(counts) <= roundOf(p) {
			counts = append(counts, 0)
		}
		counts[roundOf(p)]++
	}
	return counts
}

// resends returns the number and the round of each packet sent again.
func (w *wire) resends() (resent [][2]int) {
	highest := int64(-1)
	for _, p := range w.sent {
		if p.Seq <= highest {
			resent = append(resent, [2]int{int(p.Seq), roundOf(p)})
		}
		highest = max(highest, p.Seq)
	}
	return resent
}
