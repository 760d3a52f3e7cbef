package scenario_test

import (
	"flag"
	"strings"
	"testing"

	"github.com/vegasim/vegasim/scenario"
)

var benchScenario = flag.String("scenario", "bench-dumbbell", "what BenchmarkRun runs: a name or file, then any settings")

// BenchmarkRun is for profiles. "make bench" gives the figures against ns-2.
func BenchmarkRun(b *testing.B) {
	words := strings.Fields(*benchScenario)
	s, err := scenario.Load(words[0], words[1:]...)
	if err != nil {
		b.Fatal(err)
	}
	var packets int64
	for b.Loop() {
		for _, flow := range run(b, s, scenario.Options{}).Flows {
			packets += flow.Acked
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(packets), "ns/packet")
}
