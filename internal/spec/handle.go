package spec

// A Handle holds a description inside a public type without exporting it: the
// type embeds the Handle, and this module's packages read it with [Of].
type Handle struct{ scenario *Scenario }

// Hold returns a Handle on s.
func Hold(s *Scenario) Handle { return Handle{s} }

func (h Handle) held() *Scenario { return h.scenario }

// Of returns the description of a *scenario.Scenario.
func Of(holder interface{ held() *Scenario }) *Scenario { return holder.held() }
