package station_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/vegasim/vegasim/internal/simulation/station"
	"github.com/vegasim/vegasim/sim"
)

func run(t *testing.T, s *sim.Simulator, end sim.Time) {
	t.Helper()
	if err := s.RunUntil(t.Context(), end); err != nil {
		t.Fatal(err)
	}
}

// A relay is a server, or the clock's network, that calls a function with the number of each packet.
type relay struct {
	*station.Station
	batches *station.Batches
	take    func(seq int64)
}

func newRelay(b *station.Batches, take func(seq int64)) *relay {
	r := &relay{batches: b, take: take}
	r.Station = b.NewStation(r)
	return r
}

func (r *relay) Serve(batch []station.Packet) {
	for i := range batch {
		r.Step(&batch[i])
		r.take(batch[i].Seq)
	}
	r.Finish()
}

func (r *relay) Arrive(ready []station.Packet) int {
	for i := range ready {
		if !r.batches.Reach(&ready[i]) {
			return i
		}
		r.take(ready[i].Seq)
	}
	return len(ready)
}

func (r *relay) Receive(p *sim.Packet, _ sim.Time) { r.take(p.Seq) }
func (*relay) Wake()                               {}
func (*relay) Review(float64)                      {}

func packet(seq int64, when sim.Order) *station.Packet {
	return &station.Packet{At: when.At, Since: when.Since, Rank: when.Rank, Seq: seq}
}

// Packets wander among the clock and three stations. They come spread out, in tight clusters
// or from far ahead, and the run stops seldom or many times in a batch.
func TestEachStationSeesItsEventsOnceAndInOrder(t *testing.T) {
	const span, total = 1.5, 60000
	for seed := range uint64(12) {
		r, s := rand.New(rand.NewPCG(seed, 0)), sim.New(0)
		var stations [3]*relay
		var clock *station.Station
		batches := station.New(s)
		var last [len(stations) + 1]sim.Order
		var scheduled, ran int
		var end sim.Time
		due := map[int64]sim.Order{}
		happen := func(place int, want sim.Order) {
			if got := s.Current(); got != want || got.Before(last[place]) || got.At >= end {
				t.Fatalf("seed %d: event %v ran at %v, after %v, in a run until %v", seed, want, got, last[place], end)
			}
			last[place] = want
			ran++
		}
		send := func(p int64, fromClock bool) {
			spread := [...]float64{3, 1e-6, 0, 40}[seed%4]
			when := sim.Order{At: s.Now() + span + sim.Time(spread*r.Float64()), Since: s.Now(), Rank: 1 + r.Uint32N(1<<30)}
			if r.IntN(2000) == 0 {
				when.At += 30000
			}
			to := r.IntN(len(last))
			if fromClock && to < len(stations) && r.IntN(2) == 0 {
				when.At -= span - 0.001
			}
			scheduled++
			due[p] = when
			switch {
			case to < len(stations):
				stations[to].Deliver(packet(p, when))
			case fromClock && seed%2 == 0:
				s.Deliver(&sim.Packet{Seq: p}, when)
			default:
				clock.Deliver(packet(p, when))
			}
		}
		at := func(place int) func(int64) {
			return func(p int64) {
				if happen(place, due[p]); scheduled < total {
					send(p, place == len(stations))
				}
				if r.IntN(10) == 0 {
					scheduled++
					when := sim.Order{At: s.Now() + sim.Time(r.IntN(5))/2, Since: s.Now()}
					s.At(when.At, func() { happen(place, when) })
				}
			}
		}
		for i := range stations {
			stations[i] = newRelay(batches, at(i))
		}
		network := &relay{batches: batches, take: at(len(stations))}
		s.HandleArrivals(network)
		clock = batches.Start(span, network)
		for p := range int64(4) << seed {
			send(p, true)
		}
		for ran < scheduled && s.Now() < 1e7 {
			if end += [...]sim.Time{0.01, 0.7, 9}[(seed+1)%3]; end > 100 {
				end *= 1.01
			}
			run(t, s, end)
		}
		if ran != scheduled || ran < total {
			t.Fatalf("seed %d: %d of %d events ran", seed, ran, scheduled)
		}
	}
}

// The clock feeds a station all through each batch, and the run stops after every packet.
func TestManyStopsInABatchLoseNothing(t *testing.T) {
	const packets = 6000
	s, next := sim.New(0), int64(0)
	batches := station.New(s)
	st := newRelay(batches, func(seq int64) {
		if seq != next {
			t.Fatalf("packet %d came in place of %d", seq, next)
		}
		next++
	})
	batches.Start(1024, st)
	for seq := range int64(packets) {
		st.Deliver(packet(seq, sim.Order{At: s.Now() + 500, Since: s.Now(), Rank: 1}))
		if run(t, s, s.Now()+1); next != max(0, seq-499) {
			t.Fatalf("%d packets have come by %v s", next, s.Now())
		}
	}
}

func TestCancellingStopsAStationThatMakesNoProgress(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s := sim.New(0)
	var timer sim.Timer
	timer.Init(s, func() {
		cancel()
		timer.Set(s.Now())
	})
	batches := station.New(s)
	st := newRelay(batches, nil)
	batches.Start(1, st)
	st.Do(func() { timer.Set(0.5) })
	if err := s.RunUntil(ctx, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
