// Package hook lets the engine's packages reach what the public API leaves out. The package
// that owns each function sets it as the program starts. This one imports none of them.
package hook

// Clock takes a *sim.Simulator, and returns it as a station.Clock.
var Clock func(simulator any) any
