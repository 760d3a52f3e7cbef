// Package hook lets the engine's packages reach what the public API leaves out. The package
// that owns each function sets it as the program starts. This one imports none of them.
package hook

import "github.com/vegasim/vegasim/internal/simulation/sketch"

// Clock takes a *sim.Simulator, and returns it as a station.Clock.
var Clock func(simulator any) any

// NewFlowLike is tcp.NewFlow for a flow whose Config is that of an earlier one, apart from the name. The
// two then share it. It takes and returns a *tcp.Flow, and out and back are each a sim.Path.
var NewFlowLike func(earlier, out, back any, name string) (any, error)

// LinkOf returns the queue.Link that a *queue.FIFO was made with.
var LinkOf func(fifo any) any

// Waits returns the times that packets have spent in the queue of a *topology.Link, each
// counted when its transmission begins. Access links keep none.
var Waits func(link any) *sketch.Sketch

// MeasureDelays counts the time from its Stamp to its arrival for each packet on the way out of a
// *topology.Circuit, apart from SYNs and ACKs.
var MeasureDelays func(circuit any, into *sketch.Ahead)
