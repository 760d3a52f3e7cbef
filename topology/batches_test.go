package topology_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/vegasim/vegasim/aqm"
	"github.com/vegasim/vegasim/queue"
	"github.com/vegasim/vegasim/sim"
	"github.com/vegasim/vegasim/tcp"
	"github.com/vegasim/vegasim/topology"
)

// A spy is a queue that shares its state with the program around it.
type spy struct{ seen *int }

func (s spy) New(link queue.Link) queue.Discipline { return queue.NewFIFO(link, 30, s) }

func (s spy) Judge(*sim.Packet, queue.Backlog) queue.Verdict {
	*s.seen++
	return queue.Accept
}

// meddle is a program that does all it may while a network runs: it changes links, reads them from timers
// and between short runs, and adds flows. It returns what it has seen.
func meddle(t *testing.T, seed uint64, observer topology.Observer) (log []string) {
	r, s, seen := rand.New(rand.NewPCG(seed, 1)), sim.New(1), 0
	rem := aqm.DefaultREM()
	rem.Limit, rem.Interval = 40, 0.001
	queues := []queue.Config{queue.DropTail{Limit: 30}, nil, rem, spy{&seen}, aqm.CoDel{Limit: 50, Target: 0.001, Interval: 0.01}}
	link := func() topology.Duplex {
		delay := []sim.Time{0, 0.001, 0.004, 0.004, 0.05}[r.IntN(5)]
		return topology.Duplex{Rate: 40 * sim.Mbps, Delay: delay, Queue: queues[r.IntN(len(queues))]}
	}
	network, err := topology.New(s, topology.Config{Links: topology.Multilink(link(), link(), link()), PacketSize: 1000, Observer: observer})
	must(t, err)
	links := network.Links()
	for range r.IntN(12) { // on a grid, so that they tie with transmissions
		at, i := sim.Time(r.IntN(5000))*0.0002, r.IntN(3)
		must(t, errors.Join(network.SetRate(at, i, sim.Rate(1+r.IntN(4))*10*sim.Mbps), network.SetDelay(at+0.001, r.IntN(3), 0.05)))
		if r.IntN(4) == 0 {
			must(t, errors.Join(network.SetUp(at, i, false), network.SetUp(at+0.0004, i, true)))
		}
	}
	look := func() {
		l := links[r.IntN(len(links))]
		log = append(log, fmt.Sprint(s.Now(), seen, l.Stats(), l.Status()))
	}
	var connect func()
	connect = func() {
		from := r.IntN(4)
		route := topology.Route{From: fmt.Sprint("r", from), To: fmt.Sprint("r", (from+1+r.IntN(3))%4)}
		if s.Now() < 0.5 || r.IntN(12) > 0 { // the last delay is beyond any inbox
			route.Access = topology.Access{Rate: sim.Rate(1+r.IntN(8)) * 10 * sim.Mbps, Delay: []sim.Time{0, 0, 0.002, 0.03, 70}[r.IntN(5)]}
		}
		circuit, err := network.Connect("flow", route)
		if err != nil && s.Now() > 0 { // a link is down
			return
		}
		must(t, err)
		flow, err := tcp.NewFlow(s, circuit.Out(), circuit.Back(), tcp.Config{PacketSize: 1000, Algorithm: tcp.NewReno{}, Options: tcp.DefaultOptions()})
		must(t, err)
		flow.Open(int64(1+r.IntN(1500)), func() {
			if look(); s.Now() < 1 {
				connect()
			}
		})
	}
	for range 6 {
		connect()
	}
	for range 300 {
		s.At(sim.Time(r.IntN(1000))*sim.Millisecond, look)
	}
	for step := []sim.Time{0.00005, 0.01}[r.IntN(2)]; s.Now() < 1; look() {
		must(t, s.RunUntil(t.Context(), s.Now()+step))
	}
	must(t, s.RunUntil(t.Context(), 80))
	for range 20 {
		look()
	}
	return log
}

func TestAProgramCannotTellThatLinksLag(t *testing.T) {
	for seed := range uint64(16) {
		fast, plain := meddle(t, seed, nil), meddle(t, seed, func(topology.Happening, *topology.Link, *sim.Packet) {})
		if !slices.Equal(fast, plain) {
			i := 0
			for fast[i] == plain[i] {
				i++
			}
			t.Fatalf("seed %d: it saw %s, and on the plain path %s", seed, fast[i], plain[i])
		}
	}
}

// A checker is an endpoint that expects the very packets that were sent.
type checker struct {
	sent map[*sim.Packet]int64
	same int
}

func (c *checker) Receive(p *sim.Packet, _ sim.Time) {
	if seq, ok := c.sent[p]; ok && seq == p.Seq {
		c.same++
	}
}

func chain(t *testing.T, observer topology.Observer, queues ...queue.Config) (s *sim.Simulator, network *topology.Network, connect func(access sim.Time) *topology.Circuit) {
	var links []topology.Duplex
	for _, q := range queues {
		links = append(links, topology.Duplex{Rate: 100 * sim.Mbps, Delay: 0.004, Queue: q})
	}
	s = sim.New(1)
	network, err := topology.New(s, topology.Config{Links: topology.Multilink(links...), PacketSize: 1000, Observer: observer})
	must(t, err)
	return s, network, func(access sim.Time) *topology.Circuit {
		c, err := network.Connect("flow", topology.Route{From: "r0", To: fmt.Sprint("r", len(links)), Access: topology.Access{Rate: sim.Gbps, Delay: access}})
		must(t, err)
		return c
	}
}

func openFlow(t *testing.T, s *sim.Simulator, out, back sim.Path) *tcp.Flow {
	options := tcp.DefaultOptions()
	options.MaxWindow = 90
	flow, err := tcp.NewFlow(s, out, back, tcp.Config{PacketSize: 1000, Algorithm: tcp.NewReno{}, Options: options})
	must(t, err)
	flow.Open(tcp.Endless, nil)
	return flow
}

func TestBatchesKeepAProgramsOwnPackets(t *testing.T) {
	s, _, connect := chain(t, nil, nil, aqm.DefaultCoDel())
	out, sink := connect(0.001).Out(), &checker{sent: map[*sim.Packet]int64{}}
	out.Attach(sink, false)
	s.At(0.001, func() {
		for seq := range int64(300) {
			p := s.NewPacket(1000, sim.Datagram)
			p.Seq, sink.sent[p] = seq, seq
			out.Send(p, s.Now())
		}
	})
	if must(t, s.RunUntil(t.Context(), 1)); sink.same != 300 {
		t.Errorf("%d of 300 packets came as they were sent", sink.same)
	}
}

// Each flow's ACKs come back by the other's circuit, so that no host may answer for its receiver.
func TestAFlowMayTakeItsPathsFromTwoCircuits(t *testing.T) {
	run := func(observer topology.Observer) [2]tcp.Stats {
		s, _, connect := chain(t, observer, nil)
		near, far := connect(0.001), connect(0.00105)
		busy := connect(0.002)
		openFlow(t, s, busy.Out(), busy.Back())
		first, second := openFlow(t, s, near.Out(), far.Back()), openFlow(t, s, far.Out(), near.Back())
		must(t, s.RunUntil(t.Context(), 2))
		return [2]tcp.Stats{first.Stats(), second.Stats()}
	}
	if fast, plain := run(nil), run(func(topology.Happening, *topology.Link, *sim.Packet) {}); fast != plain || fast[0].Acked < 1000 {
		t.Errorf("got %+v, and on the plain path %+v", fast, plain)
	}
}
