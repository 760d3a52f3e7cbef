package spec

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/vegasim/vegasim/sim"
)

func TestShortcutEqualsFullSearch(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 3))
	for range 300 {
		const nodes = 8
		var f pathFinder
		for range 9 {
			from := r.IntN(nodes)
			f.add(Link{From: from, To: (from + 1 + r.IntN(nodes-1)) % nodes, Delay: sim.Time(r.IntN(3))}, given{"delay": {}})
		}
		for from := range f.into {
			for to := range f.into {
				got, found := f.find(from, nil, to)
				if want, ok := f.graph.Route(from, nil, to); from != to && (found != ok || !slices.Equal(got, want)) {
					t.Fatalf("from %d to %d: %v, want %v", from, to, got, want)
				}
			}
		}
	}
}
