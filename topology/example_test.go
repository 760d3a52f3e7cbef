package topology_test

import (
	"fmt"
	"log"

	"github.com/vegasim/vegasim/queue"
	"github.com/vegasim/vegasim/sim"
	"github.com/vegasim/vegasim/topology"
)

// Package tcp has an example that sends over a network.
func Example() {
	link := topology.Duplex{Rate: 48 * sim.Mbps, Delay: 3 * sim.Millisecond, Queue: queue.DropTail{Limit: 100}}
	network, err := topology.New(sim.New(1), topology.Config{Links: topology.Multilink(link, link), PacketSize: 1000})
	if err != nil {
		log.Fatal(err)
	}
	for _, l := range network.Links() {
		fmt.Println(l.Name())
	}
	_, err = network.Connect("long", topology.Route{From: "r0", To: "r3"})
	fmt.Println(err)
	// Output:
	// r0-r1
	// r0-r1.reverse
	// r1-r2
	// r1-r2.reverse
	// flow long: no link has a node "r3"
}
