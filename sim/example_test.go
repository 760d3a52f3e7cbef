package sim_test

import (
	"context"
	"fmt"

	"github.com/vegasim/vegasim/sim"
)

func Example() {
	s := sim.New(1)
	var timeout sim.Timer
	timeout.Init(s, func() { fmt.Println("timeout at", s.Now()) })
	timeout.Set(1)
	s.At(0.5, func() { timeout.Set(s.Now() + 1) }) // an ACK moves it on

	if err := s.RunUntil(context.Background(), 10); err != nil {
		fmt.Println(err)
	}
	// Output: timeout at 1.5
}
