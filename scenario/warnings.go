package scenario

import (
	"github.com/vegasim/vegasim/internal/spec"
	"github.com/vegasim/vegasim/traces"
)

func observedWarnings(d *spec.Scenario, s *traces.Summary) []string { return nil }
