package topology_test

import (
	"testing"

	"github.com/vegasim/vegasim/sim"
	"github.com/vegasim/vegasim/topology"
)

func TestFullestNamesTheLinkThatHoldsThePackets(t *testing.T) {
	for _, observer := range []topology.Observer{nil, func(topology.Happening, *topology.Link, *sim.Packet) {}} {
		s, network, connect := chain(t, observer, nil)
		out := connect(0.001).Out()
		out.Attach(&checker{}, false)
		for range 5000 {
			out.Send(s.NewPacket(1000, sim.Datagram), 0)
		}
		must(t, s.RunUntil(t.Context(), 0.05)) // all have crossed the access link, and 562 the other
		if link, packets := network.Fullest(); link != network.Links()[0].Name() || packets < 4430 || packets > 4445 {
			t.Errorf("%s holds %g", link, packets)
		}
	}
}

func TestFullestCountsTheQueueOfAPausedLink(t *testing.T) {
	for _, sent := range []float64{0, 13} { // before the pause
		s, network, connect := chain(t, nil, nil)
		must(t, network.SetRate(sim.Time(sent)*0.00008+0.00097, 0, 0))
		out := connect(0.001).Out()
		out.Attach(&checker{}, false)
		for range 5000 {
			out.Send(s.NewPacket(1000, sim.Datagram), 0)
		}
		must(t, s.RunUntil(t.Context(), 1))
		if link, packets := network.Fullest(); link != network.Links()[0].Name() || packets != 5000-sent {
			t.Errorf("after %g packets, %s holds %g", sent, link, packets)
		}
	}
}

func TestFullestDoesNotTakeALongWireToBeFull(t *testing.T) {
	s := sim.New(1)
	links := topology.Multilink(topology.Duplex{Rate: sim.Mbps, Delay: 0.001}, topology.Duplex{Rate: 100 * sim.Gbps, Delay: 1})
	network, err := topology.New(s, topology.Config{Links: links, PacketSize: 1000})
	must(t, err)
	c, err := network.Connect("flow", topology.Route{From: "r0", To: "r2"})
	must(t, err)
	for range 5000 {
		c.Out().Send(s.NewPacket(1000, sim.Datagram), 0)
	}
	must(t, s.RunUntil(t.Context(), 0.8))
	if link, packets := network.Fullest(); link != network.Links()[0].Name() || packets < 4899 || packets > 4901 {
		t.Errorf("%s holds %g", link, packets)
	}
}
