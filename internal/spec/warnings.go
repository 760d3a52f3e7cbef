package spec

func warnings(*Scenario) []string { return nil }
