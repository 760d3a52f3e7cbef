package topology_test

import (
	"flag"
	"math"
	"slices"
	"testing"

	"github.com/vegasim/vegasim/sim"
	"github.com/vegasim/vegasim/topology"
)

func must(t interface{ Fatal(...any) }, err error) {
	if err != nil {
		t.Fatal(err)
	}
}

func seedRapid(t *testing.T) {
	if flag.Lookup("rapid.seed").Value.String() == "0" {
		must(t, flag.Set("rapid.seed", "1"))
	}
}

// A bench is one flow from a to c, which goes by b and could go by d. Packets take
// 1 ms to send.
type bench struct {
	*topology.Network
	sink
	circuit *topology.Circuit
}

func newBench(t *testing.T) *bench {
	b := &bench{sink: sink{sim: sim.New(1)}}
	link := func(from, to string, delay sim.Time) topology.Duplex {
		return topology.Duplex{From: from, To: to, Rate: 8 * sim.Mbps, Delay: delay}
	}
	var err error
	b.Network, err = topology.New(b.sim, topology.Config{PacketSize: 1000, Links: []topology.Duplex{
		link("a", "b", 0.01), link("b", "c", 0.01), link("b", "d", 0.02), link("d", "c", 0.02),
	}})
	must(t, err)
	b.circuit, err = b.Connect("flow", topology.Route{From: "a", To: "c"})
	must(t, err)
	b.circuit.Out().Attach(&b.sink, false)
	return b
}

// expect sends packets at the given milliseconds, and checks which arrive, and when.
func (b *bench) expect(t *testing.T, sends []float64, seqs []int64, arrivals []float64) {
	t.Helper()
	for seq, ms := range sends {
		send(b.sim, b.circuit.Out(), sim.Time(ms)*sim.Millisecond, int64(seq), 1000)
	}
	must(t, b.sim.RunUntil(t.Context(), 1))
	same := slices.EqualFunc(b.at, arrivals, func(at sim.Time, ms float64) bool { return math.Abs(1000*float64(at)-ms) < 1e-9 })
	if !slices.Equal(b.seqs, seqs) || !same {
		t.Errorf("packets %v arrived at %v s, want %v at %v ms", b.seqs, b.at, seqs, arrivals)
	}
}

func TestQueueStatisticsAreExact(t *testing.T) {
	b := newBench(t)
	b.expect(t, []float64{0, 0, 0}, []int64{0, 1, 2}, []float64{22, 23, 24})
	got := b.Links()[0].Stats()
	if math.Abs(got.QueueArea-0.003)+math.Abs(got.QueueSquareArea-0.005)+math.Abs(float64(got.Idle)-0.997) > 1e-12 {
		t.Errorf("two packets waited for 1 ms and one for another, but the totals are %+v", got)
	}
}

func TestALinkThatGoesDownLosesItsPacketsAndTheRestDetour(t *testing.T) {
	b := newBench(t)
	must(t, b.SetUp(0.015, 1, false))
	must(t, b.SetUp(0.1, 1, true))
	// Packet 0 is on the link, 1 is on its way there, 2 leaves later, and 3 after the repair.
	b.expect(t, []float64{0, 10, 20, 200}, []int64{1, 2, 3}, []float64{63, 73, 222})
	if drops := b.Links()[2].Stats().Drops; drops != 1 {
		t.Errorf("%d drops", drops)
	}
}

func TestAShorterDelayReorders(t *testing.T) {
	b := newBench(t)
	must(t, b.SetDelay(0.002, 0, 0.001))
	b.expect(t, []float64{0, 3}, []int64{1, 0}, []float64{16, 22})
}

func TestANewRateSparesThePacketBeingSent(t *testing.T) {
	b := newBench(t)
	must(t, b.SetRate(0.0005, 0, sim.Mbps))
	b.expect(t, []float64{0, 0}, []int64{0, 1}, []float64{22, 30})
}

func TestReroutingLosesNothing(t *testing.T) {
	b := newBench(t)
	must(t, b.Reroute(0.005, b.circuit, "d"))
	must(t, b.Reroute(0.015, b.circuit))
	b.expect(t, []float64{0, 10, 20}, []int64{0, 2, 1}, []float64{22, 42, 63})
	if b.SetUp(2, 0, false) == nil {
		t.Error("a change was planned after the start")
	}
}
