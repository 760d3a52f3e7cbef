//go:build live

package scenario_test

import (
	"strings"
	"testing"

	"github.com/vegasim/vegasim/scenario"
)

// 5.4 million packets wait at a paused link, and later are all on a long wire.
func TestPacketsCountOnceTowardsTheTenMillion(t *testing.T) {
	s := parse(t, `
duration: 2.5s
links:
  - {name: paused, from: a, to: b, rate: 100Gbps, delay: 1ms, queue: {limit: 6000000}}
  - {name: long, from: b, to: c, rate: 100Gbps, delay: 1s}
  - {name: last, from: c, to: d, rate: 100Gbps, delay: 1ms}
flows: [{from: a, to: d, stop: 0.9s, access: {rate: 100Gbps, delay: 1ms}, traffic: {type: cbr, rate: 48Gbps}}]
events: [{at: 0s, link: paused, rate: 0}, {at: 1s, link: paused, rate: 100Gbps}]`)
	if _, err := s.Run(t.Context(), scenario.Options{}); err != nil {
		t.Error(err)
	}
}

func TestPacketsAtAccessLinksCountTowardsTheTenMillion(t *testing.T) {
	s := parse(t, `
duration: 2s
links: [{from: a, to: b, rate: 1Gbps, delay: 10ms}]
flows: [{name: hasty, count: 50, from: a, to: b, access: 1Mbps, traffic: {type: cbr, rate: 1Gbps}}]`)
	_, err := s.Run(t.Context(), scenario.Options{})
	if err == nil || !strings.Contains(err.Error(), "ten million") || !strings.Contains(err.Error(), ".src") {
		t.Errorf("got %v", err)
	}
}
