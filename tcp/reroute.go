package tcp

import "github.com/vegasim/vegasim/sim"

// RerouteFix lets baseRTT rise when the route has grown longer, after section
// III-A of Mo, La, Anantharam and Walrand, "Analysis and Comparison of TCP Reno and
// Vegas". A block of ACKs is suspect if its least round trip exceeds that of the
// last unsuspected block by more than min(Rise baseRTT, MaxRise). After Blocks such
// in a row, baseRTT becomes the last one's least round trip, and the window is
// scaled to match.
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

type rerouteDetector struct {
	RerouteFix
	acks     int
	least    sim.Time // of this block so far
	trusted  sim.Time // least of the last unsuspected block; 0 before the first
	suspects int
}

// sample takes a round trip, and returns the new baseRTT if it shows a new route.
func (d *rerouteDetector) sample(rtt, baseRTT sim.Time) (longer sim.Time, found bool) {
	d.acks++
	if d.acks <= d.After {
		return 0, false
	}
	if d.least == 0 || rtt < d.least {
		d.least = rtt
	}
	if (d.acks-d.After)%d.Block != 0 {
		return 0, false
	}
	least := d.least
	d.least = 0
	if d.trusted > 0 && least-d.trusted > min(sim.Time(d.Rise)*baseRTT, d.MaxRise) {
		d.suspects++
		if d.suspects < d.Blocks {
			return 0, false
		}
		found = true
	}
	d.trusted, d.suspects = least, 0
	return least, found
}
