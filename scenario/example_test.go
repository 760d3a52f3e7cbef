package scenario_test

import (
	"context"
	"fmt"
	"log"

	"github.com/vegasim/vegasim/scenario"
)

func Example() {
	s, err := scenario.Load("persistent-congestion", "flows.hosts.count=3")
	if err != nil {
		log.Fatal(err)
	}
	summary, err := s.Run(context.Background(), scenario.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, w := range summary.Windows[:3] {
		fmt.Printf("%g s: %.0f packets wait\n", w.From, w.Links[0].QueueMean)
	}
	// Output:
	// 17 s: 20 packets wait
	// 37 s: 62 packets wait
	// 57 s: 132 packets wait
}
