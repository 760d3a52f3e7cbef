package aqm_test

import (
	"fmt"

	"github.com/vegasim/vegasim/aqm"
	"github.com/vegasim/vegasim/sim"
	"github.com/vegasim/vegasim/topology"
)

func Example() {
	red := aqm.DefaultRED()
	red.MinTh, red.MaxTh, red.Limit = 15, 5, 100
	links, _ := topology.Dumbbell(topology.Duplex{Rate: 10 * sim.Mbps, Queue: red}, topology.Access{})

	_, err := topology.New(sim.New(1), topology.Config{Links: links, PacketSize: 1000})
	fmt.Println(err)
	// Output: link bottleneck: min_th: 15 is not below max_th, 5; lower min_th or raise max_th
}
