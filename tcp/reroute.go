package tcp

import "github.com/vegasim/vegasim/sim"

// RerouteFix lets baseRTT rise when the route has grown longer, after section
// III-A of Mo, La, Anantharam and Walrand, "Analysis and Comparison of TCP Reno and
// Vegas". A block of ACKs is suspect if its least round trip exceeds that of the
// last unsuspected block by more than min(Rise baseRTT, MaxRise), and the rise came
// in jumps from one ACK to the next. After Blocks such in a row, and at least a
// window's worth, baseRTT becomes the last one's least round trip, and the window
// grows as the round trip did.
type RerouteFix struct {
	After   int      `key:"after" range:"[0,inf)" help:"ACKs before the watch begins (K)."`
	Block   int      `key:"block" range:"[1,inf)" help:"ACKs in a block (N)."`
	Blocks  int      `key:"blocks" range:"[1,inf)" help:"Suspect blocks in a row that show a new route (L)."`
	Rise    float64  `key:"rise" range:"(0,inf)" help:"Jump in the round trip, as a share of baseRTT, that is suspect."`
	MaxRise sim.Time `key:"max_rise" range:"(0,inf)" help:"Jump that is suspect whatever baseRTT is."`
}

// Default returns the default parameters.
func (RerouteFix) Default() RerouteFix {
	return RerouteFix{After: 100, Block: 20, Blocks: 4, Rise: 0.2, MaxRise: 0.1}
}

// telling is the least jump, in packets of the flow's own backlog, that is worth a
// look. Vegas flows move their backlogs by one in a round.
const telling = 1.5

type rerouteDetector struct {
	RerouteFix
	acks     int
	previous sim.Time // sample
	// A new route shows in two jumps, the ACKs' way first, and up to a window apart.
	// This is the ACK by which both will have come, or 0 if there has been no jump.
	settles int
	jumps   sim.Time // their sum

	block    ackBlock // so far
	trusted  ackBlock // the last that was not suspect; zero before the first
	suspects int
}

type ackBlock struct {
	least  sim.Time // round trip
	widest float64  // window
}

// sample takes a round trip. If that shows a new route, it returns the new baseRTT
// and the factor by which the round trip has grown.
func (d *rerouteDetector) sample(rtt, baseRTT sim.Time, window float64) (longer sim.Time, stretch float64) {
	d.acks++
	margin, jump := min(sim.Time(d.Rise)*baseRTT, d.MaxRise), rtt-d.previous
	d.previous = rtt
	if d.acks <= d.After {
		return 0, 0
	}
	// The window before the jump counts, as the jump itself may have caused a timeout.
	if widest := max(window, d.trusted.widest); jump > margin/4 && widest*float64(jump/rtt) > telling {
		if d.settles == 0 {
			d.settles = d.acks + int(widest)
		}
		if d.acks <= d.settles {
			d.jumps += jump
		}
	}
	if d.block.least == 0 || rtt < d.block.least {
		d.block.least = rtt
	}
	d.block.widest = max(d.block.widest, window)
	if (d.acks-d.After)%d.Block != 0 {
		return 0, 0
	}
	block := d.block
	d.block = ackBlock{}
	settled := d.acks-d.Block >= d.settles
	rise := block.least - d.trusted.least
	if d.trusted.least == 0 || rise <= margin || d.jumps <= margin || d.jumps < rise*3/4 {
		if d.suspects = 0; settled || d.trusted.least == 0 {
			d.trusted, d.settles, d.jumps = block, 0, 0
		}
		return 0, 0
	}
	if d.suspects++; d.suspects < d.Blocks || !settled {
		return 0, 0
	}
	// The watch starts afresh, or the larger window could pass for another new route.
	stretch = float64(block.least / d.trusted.least)
	*d = rerouteDetector{RerouteFix: d.RerouteFix, previous: rtt}
	return block.least, stretch
}
