package queue_test

import (
	"context"
	"fmt"

	"github.com/vegasim/vegasim/queue"
	"github.com/vegasim/vegasim/scenario"
	"github.com/vegasim/vegasim/sim"
)

// Step marks every arrival that finds a given number of packets waiting.
type Step struct {
	Threshold int `key:"threshold" range:"[1,inf)" help:"Queue at which marking starts."`
}

func (s Step) New(link queue.Link) queue.Discipline { return queue.NewFIFO(link, queue.Unlimited, s) }

func (s Step) Judge(_ *sim.Packet, backlog queue.Backlog) queue.Verdict {
	if backlog.Packets >= s.Threshold {
		return queue.Mark
	}
	return queue.Accept
}

func init() { queue.Register("step", "Marks above a threshold.", Step{Threshold: 20}) }

func Example() {
	s, err := scenario.Parse("step.yaml", []byte(`
duration: 10s
links: [{from: a, to: b, rate: 10Mbps, delay: 5ms, queue: {type: step, threshold: 10}}]
flows: [{name: host, from: a, to: b, access: 1Gbps, tcp: {type: newreno, ecn: true}}]
measure: [{from: 5s}]
`))
	if err != nil {
		fmt.Println(err)
		return
	}
	summary, _ := s.Run(context.Background(), scenario.Options{})
	link := summary.Windows[0].Links[0]
	fmt.Println("drops:", link.Drops, "marked:", link.Marks > 0, "longest queue:", link.QueueMax)
	// Output: drops: 0 marked: true longest queue: 11
}
