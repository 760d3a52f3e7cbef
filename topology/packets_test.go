package topology_test

import (
	"fmt"
	"hash"
	"hash/fnv"
	"testing"

	"github.com/vegasim/vegasim/aqm"
	"github.com/vegasim/vegasim/queue"
	"github.com/vegasim/vegasim/sim"
	"github.com/vegasim/vegasim/tcp"
	"github.com/vegasim/vegasim/topology"
)

// These tests hold that a program cannot tell that packets travel by value.

// onBothPaths fails unless a program sees the same on the fast path as on the plain one.
func onBothPaths(t *testing.T, what string, program func(topology.Observer) string) {
	t.Helper()
	if fast, plain := program(nil), program(func(topology.Happening, *topology.Link, *sim.Packet) {}); fast != plain {
		t.Errorf("%s: got %s, and on the plain path %s", what, fast, plain)
	}
}

// A stamper is a queue that writes a number into each data packet's Extra, or else notes the one that it finds.
type stamper struct{ writes bool }

func (s stamper) New(link queue.Link) queue.Discipline { return queue.NewFIFO(link, 100, s) }

func (s stamper) Judge(p *sim.Packet, _ queue.Backlog) queue.Verdict {
	if s.writes {
		p.Extra().ID = p.Seq % 3
	} else if p.Extra().ID != p.Seq%3 {
		return queue.Drop
	}
	return queue.Accept
}

func TestBatchesKeepAPacketsExtra(t *testing.T) {
	s, network, connect := chain(t, nil, stamper{true}, nil, stamper{false})
	c := connect(0.001)
	flow := openFlow(t, s, c.Out(), c.Back())
	for i := range 2000 { // the pool is left with packets that have other numbers
		s.At(sim.Time(i)*sim.Millisecond, func() {
			p := s.NewPacket(1000, 0)
			p.Extra().ID = 7
			s.Free(p)
		})
	}
	must(t, s.RunUntil(t.Context(), 2))
	if stats := flow.Stats(); stats.Acked < 1000 || network.Links()[4].Stats().Drops > 0 {
		t.Errorf("packets have lost their numbers: %+v", stats)
	}
}

// A scribbler is a queue that writes into every third packet, in one of the places that TCP leaves
// free. Its status sums up all that it has found in them.
type scribbler struct{ Place int }

const freeFlags, places = 7, 7 + 5

func (s scribbler) New(link queue.Link) queue.Discipline {
	return queue.NewFIFO(link, 40, &scribbles{s.Place, fnv.New32()})
}

type scribbles struct {
	place int
	found hash.Hash32
}

func (s *scribbles) Report() queue.Status { return queue.Status{Average: float64(s.found.Sum32())} }

func (s *scribbles) Judge(p *sim.Packet, _ queue.Backlog) queue.Verdict {
	extra := p.Extra()
	fmt.Fprint(s.found, p.Seq, p.Stamp, p.Flags, p.Arrived(), *extra)
	if p.Seq%3 != 1 || s.place < 0 {
		return queue.Accept
	}
	switch s.place - freeFlags {
	case 0:
		extra.ID = p.Seq
	case 1:
		extra.SACK[0].Start = p.Seq
	case 2:
		extra.SACK[2].End = p.Seq
	case 3:
		extra.Socket = 1
	case 4:
		extra.Connection = 1
	default:
		p.Flags |= sim.Reduced << 1 << s.place
	}
	return queue.Accept
}

func TestWhatAQueueWritesInAPacketReachesTheNextAndComesBackInTheACK(t *testing.T) {
	for place := range places {
		onBothPaths(t, fmt.Sprint("place ", place), func(observer topology.Observer) (seen string) {
			s, reader := sim.New(1), scribbler{-1}
			links := topology.Multilink(
				topology.Duplex{Rate: 40 * sim.Mbps, Delay: 0.004, Queue: scribbler{place}, ReverseQueue: reader},
				topology.Duplex{Rate: 30 * sim.Mbps, Delay: 0.004, Queue: aqm.DefaultCoDel()},
				topology.Duplex{Rate: 25 * sim.Mbps, Delay: 0.004, Queue: reader, ReverseQueue: reader})
			network, err := topology.New(s, topology.Config{Links: links, PacketSize: 1000, Observer: observer})
			must(t, err)
			for i, algorithm := range []tcp.Algorithm{tcp.NewReno{}, tcp.SACK{}, tcp.SACK{}} {
				c, err := network.Connect("flow", topology.Route{From: "r0", To: "r3", Access: topology.Access{Rate: sim.Gbps, Delay: 0.001}})
				must(t, err)
				options := tcp.DefaultOptions()
				options.DelayedACK = sim.Time(i/2) * 0.1
				flow, err := tcp.NewFlow(s, c.Out(), c.Back(), tcp.Config{PacketSize: 1000, Algorithm: algorithm, Options: options})
				must(t, err)
				flow.Open(tcp.Endless, nil)
			}
			must(t, s.RunUntil(t.Context(), 1))
			for _, l := range network.Links() {
				seen += fmt.Sprintln(l.Stats().Arrivals, l.Status().Average)
			}
			return seen
		})
	}
}

// An addressBook knows packets by their addresses, from when they are entered until they are found.
type addressBook struct {
	seqs  map[*sim.Packet]int64
	found int
}

func (b *addressBook) visit(p *sim.Packet, enters bool) {
	if enters {
		b.seqs[p] = p.Seq
	} else if seq, ok := b.seqs[p]; ok && seq == p.Seq {
		b.found++
	}
}

type bookQueue struct {
	book   *addressBook
	enters bool
}

func (q bookQueue) New(link queue.Link) queue.Discipline { return queue.NewFIFO(link, 100, q) }

func (q bookQueue) Judge(p *sim.Packet, _ queue.Backlog) queue.Verdict {
	q.book.visit(p, q.enters)
	return queue.Accept
}

type bookPath struct {
	sim.Path
	bookQueue
}

func (b bookPath) Send(p *sim.Packet, at sim.Time) {
	b.book.visit(p, b.enters)
	b.Path.Send(p, at)
}

func TestQueuesThatShareStateAndAProgramsOwnPathsKnowPacketsByAddress(t *testing.T) {
	for _, who := range []string{"queues", "paths"} {
		onBothPaths(t, who, func(observer topology.Observer) string {
			book := &addressBook{seqs: map[*sim.Packet]int64{}}
			first, last := bookQueue{book, true}, bookQueue{book, false}
			queues := map[string][]queue.Config{"queues": {first, nil, last}, "paths": {nil, nil}}[who]
			s, _, connect := chain(t, observer, queues...)
			c := connect(0.001)
			out, back := c.Out(), c.Back()
			if who == "paths" {
				out, back = bookPath{out, first}, bookPath{back, last}
			}
			flow := openFlow(t, s, out, back)
			s.At(0.8, flow.Stop)
			if must(t, s.RunUntil(t.Context(), 1)); int64(book.found) != flow.Stats().Sent {
				t.Errorf("%s have found %d of %d packets", who, book.found, flow.Stats().Sent)
			}
			return fmt.Sprint(book.found)
		})
	}
}

// A doubled queue is told that twice as many packets wait.
type doubled struct{ Queue queue.Config }

func (d doubled) New(link queue.Link) queue.Discipline { return d.Queue.New(doublingLink{link}) }

type doublingLink struct{ queue.Link }

func (l doublingLink) Backlog() queue.Backlog {
	b := l.Link.Backlog()
	b.Packets *= 2
	return b
}

func TestAQueueAsksTheLinkThatAProgramHasGivenIt(t *testing.T) {
	for _, q := range []queue.Config{queue.DropTail{Limit: 20}, aqm.CoDel{Limit: 20, Target: 0.005, Interval: 0.1}} {
		s, network, connect := chain(t, nil, doubled{q})
		for range 3 {
			c := connect(0.001)
			openFlow(t, s, c.Out(), c.Back())
		}
		must(t, s.RunUntil(t.Context(), 1))
		if _, most := network.Links()[0].TakeExtremes(); most != 10 {
			t.Errorf("%+v has held %d packets", q, most)
		}
	}
}
