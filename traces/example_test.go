package traces_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/vegasim/vegasim/scenario"
	"github.com/vegasim/vegasim/traces"
)

// One packet crosses a link, and its ACK comes back.
func Example() {
	s, err := scenario.Parse("one.yaml", []byte(`
duration: 1s
links: [{from: a, to: b, rate: 1Mbps, delay: 10ms}]
flows: [{from: a, to: b, tcp: vegas, traffic: {type: transfer, packets: 1}}]`))
	if err != nil {
		log.Fatal(err)
	}
	summary, err := s.Run(context.Background(), scenario.Options{Traces: []traces.Trace{{Out: os.Stdout}}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("took %.5f s\n", summary.Groups[0].Completion.Max)
	// Output:
	// + 0 0 1 tcp 1000 ------- 0 0.0 1.0 0 0
	// - 0 0 1 tcp 1000 ------- 0 0.0 1.0 0 0
	// r 0.018 0 1 tcp 1000 ------- 0 0.0 1.0 0 0
	// + 0.018 1 0 ack 40 ------- 0 1.0 0.0 0 1
	// - 0.018 1 0 ack 40 ------- 0 1.0 0.0 0 1
	// r 0.02832 1 0 ack 40 ------- 0 1.0 0.0 0 1
	// took 0.02832 s
}
