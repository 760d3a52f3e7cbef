//go:build live

package fluid

import "testing"

func TestOptimalityOnManyRandomNetworks(t *testing.T) {
	for seed := range uint64(20000) {
		checkSeeds(t, seed)
	}
}

func TestTenThousandFlows(t *testing.T) {
	for family := range uint64(4) {
		n := randomNetwork(family, 100, 10000)
		checkOptimality(t, n, must(n.Equilibrium()))
	}
}
