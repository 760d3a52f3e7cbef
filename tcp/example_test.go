package tcp_test

import (
	"context"
	"fmt"
	"log"

	"github.com/vegasim/vegasim/sim"
	"github.com/vegasim/vegasim/tcp"
	"github.com/vegasim/vegasim/topology"
)

func Example() {
	s := sim.New(1)
	links, route := topology.Dumbbell(
		topology.Duplex{Rate: 10 * sim.Mbps, Delay: 10 * sim.Millisecond},
		topology.Access{Rate: 100 * sim.Mbps})
	network, err := topology.New(s, topology.Config{Links: links, PacketSize: 1000})
	if err != nil {
		log.Fatal(err)
	}
	circuit, err := network.Connect("host", route)
	if err != nil {
		log.Fatal(err)
	}
	flow, err := tcp.NewFlow(s, circuit.Out(), circuit.Back(),
		tcp.Config{Name: "host", PacketSize: 1000, Algorithm: tcp.DefaultVegas(), Options: tcp.DefaultOptions()})
	if err != nil {
		log.Fatal(err)
	}

	flow.Open(10000, func() { fmt.Printf("done after %.1f s\n", s.Now()) })
	if err := s.RunUntil(context.Background(), 60); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("baseRTT %.2f ms\n", flow.Stats().BaseRTT/sim.Millisecond)
	// Output:
	// done after 8.2 s
	// baseRTT 21.00 ms
}
