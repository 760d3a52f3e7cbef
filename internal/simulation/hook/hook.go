// Package hook lets the engine's packages reach what the public API leaves out. The package
// that owns each function sets it as the program starts. This one imports none of them.
package hook

// Clock takes a *sim.Simulator, and returns it as a station.Clock.
var Clock func(simulator any) any

// NewFlowLike is tcp.NewFlow for a flow whose Config is that of an earlier one, apart from the name. The
// two then share it. It takes and returns a *tcp.Flow, and out and back are each a sim.Path.
var NewFlowLike func(earlier, out, back any, name string) (any, error)
