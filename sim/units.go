package sim

import "math"

// Time is an instant or a span of simulated time, in seconds.
type Time float64

// Common spans.
const (
	Microsecond Time = 1e-6
	Millisecond Time = 1e-3
	Second      Time = 1
)

// Never is later than every event.
const Never Time = math.MaxFloat64

// Size is an amount of data, in bytes.
type Size int64

// Rate is a speed of transmission, in bits a second.
type Rate float64

// Common rates.
const (
	Kbps Rate = 1e3
	Mbps Rate = 1e6
	Gbps Rate = 1e9
)

// Time returns how long it takes to send size bytes.
func (r Rate) Time(size Size) Time { return Time(float64(8*size) / float64(r)) }

// Packets returns the rate in packets a second, for packets of the given size.
func (r Rate) Packets(size Size) float64 { return float64(r) / float64(8*size) }
