package tcp

import (
	"github.com/vegasim/vegasim/internal/simulation/ring"
	"github.com/vegasim/vegasim/sim"
)

// A Sampler is a [Control] that steers by the rate at which its packets arrive. It needs
// [RACKRecovery] or [SACKRecovery]. Its window then counts the packets in flight exactly,
// and is its own to set during loss recovery too.
type Sampler interface {
	Control
	// OnDelivery is called for each ACK that reports packets, also if only selectively,
	// after any OnAck and OnCongestion. The ACK of a SYN comes with no Packets.
	// d is good only during the call.
	OnDelivery(w *Window, d *Delivery)
}

// A Delivery is what one ACK shows of the path. Amounts are in packets.
type Delivery struct {
	Time sim.Time // since packet 0 was sent
	RTT  sim.Time // of the packet answered

	Packets    int          // newly known to have arrived
	Lost       []LostPacket // newly taken for lost
	InFlight   int          // after this ACK
	Marked     bool         // it carries an ECN echo
	Recovering bool         // from a loss or a timeout

	// Rate is the packets a second that arrived while the newest of these was under way.
	// It is 0 if that time is too short to tell.
	Rate float64
	// Delivered counts the connection's packets that have arrived.
	Delivered int64
	// These are from when the newest packet left: Delivered then, InFlight with it, and
	// the packets taken for lost since.
	PriorDelivered int64
	PriorInFlight  int
	LostSince      int
}

// A LostPacket tells how full the path was when it left, with the fields of a [Delivery].
// LostSince counts the packet itself.
type LostPacket struct {
	Seq            int64
	PriorDelivered int64
	PriorInFlight  int
	LostSince      int
}

// A rateSampler estimates the delivery rate as in section 4.1 of draft-ietf-ccwg-bbr. The
// rate is the packets delivered over the longer of the times that sending and
// acknowledging them took, so that bunched ACKs cannot raise it.
type rateSampler struct {
	sends ring.Queue[progress] // as each of the scoreboard's segments left
	progress
	reported int64        // deliveries, at the last sample
	losses   []LostPacket // since then
	origin   int64        // the number of the connection's packet 0

	newest   departure // of the packets that this ACK reports
	atNewest progress
	delivery Delivery
}

// progress is the state of a connection's deliveries.
type progress struct {
	delivered, lost, inFlight int64
	deliveredAt               sim.Time // of the latest ACK
	sentAt                    sim.Time // of the newest packet that it reported
}

func (r *rateSampler) reset(first int64) {
	r.sends.Discard(r.sends.Len())
	*r = rateSampler{sends: r.sends, losses: r.losses[:0], origin: first}
}

func (r *rateSampler) sent(i int, pipe int64, now sim.Time) {
	if r.sends.Len() == 0 {
		r.deliveredAt, r.sentAt = now, now
	}
	if r.inFlight = pipe + 1; i < r.sends.Len() {
		*r.sends.At(i) = r.progress
	} else if !r.sends.TryPush(r.progress) {
		r.sends.Push(r.progress)
	}
}

func (r *rateSampler) arrived(i int, d departure) {
	if r.delivered == r.reported || r.newest.before(d) {
		r.newest, r.atNewest = d, *r.sends.At(i)
	}
	r.delivered++
}

func (r *rateSampler) lose(i int, seq int64) {
	r.lost++
	prior := r.sends.At(i)
	r.losses = append(r.losses, LostPacket{seq - r.origin, prior.delivered, int(prior.inFlight), int(max(1, r.lost-prior.lost))})
}

// forgetLosses takes back those that no sample has reported.
func (r *rateSampler) forgetLosses() {
	r.lost, r.losses = r.lost-int64(len(r.losses)), r.losses[:0]
}

// sample describes the ACK that the board has just taken.
func (b *scoreboard) sample(p reply, now sim.Time) *Delivery {
	r, d := b.rates, &b.rates.delivery
	if p.Has(sim.SYN) && r.reported == 0 && r.delivered == 1 {
		r.delivered = 0
	}
	prior := &r.atNewest
	d.RTT, d.InFlight = now-p.Stamp, int(b.pipe())
	d.Packets, d.Lost = int(r.delivered-r.reported), r.losses
	d.Delivered, d.PriorDelivered = r.delivered, prior.delivered
	d.PriorInFlight, d.LostSince, d.Rate = int(prior.inFlight), int(max(0, r.lost-prior.lost)), 0
	if interval := max(r.newest.at-prior.sentAt, now-prior.deliveredAt); interval >= b.leastRTT && interval > 0 {
		d.Rate = float64(r.delivered-prior.delivered) / float64(interval)
	}
	r.deliveredAt, r.sentAt = now, r.newest.at
	r.reported, r.losses = r.delivered, r.losses[:0]
	return d
}
