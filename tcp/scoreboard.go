package tcp

import (
	"slices"

	"github.com/vegasim/vegasim/internal/simulation/ring"
	"github.com/vegasim/vegasim/sim"
)

// A scoreboard knows of each outstanding packet when it left and what became of it. By
// RFC 8985, a packet is lost once a later one has arrived, and its own ACK is overdue by
// more than a reordering window. No step costs more for a larger window.
type scoreboard struct {
	segments     ring.Queue[segment]
	first        int64        // the number of the oldest segment
	sacked, lost int64        // segments in those states
	rates        *rateSampler // nil unless the control asks for samples

	// Transmissions are judged in the order in which they left.
	unjudged int64 // of first transmissions
	resends  ring.Queue[departure]
	// What is to be resent, with some that have arrived since. A lost resend goes first.
	lostOnce, lostAgain ring.Queue[int64]
	highestLost         int64

	latest   departure // of the packets that have arrived
	rtt      sim.Time  // of that packet
	leastRTT sim.Time
	highest  int64 // that has arrived

	reordered bool // a packet has been overtaken
	widenings int  // of the reordering window, for needless resends
	widenedAt sim.Time
	calm      int // recoveries since then

	// byCount takes a packet for lost when three later ones have arrived (RFC 6675).
	byCount       bool
	highestSacked [duplicateThreshold]int64 // rising; only by count
}

type segment struct {
	sentAt sim.Time // the latest time
	state  segmentState
	resent bool
	run    int32 // if it is sacked, at least so many in a row are from here on
}

type segmentState uint8

const (
	segmentInFlight segmentState = iota
	segmentSacked
	segmentLost
)

type departure struct {
	at  sim.Time
	seq int64
}

func (d departure) before(other departure) bool {
	return d.at < other.at || d.at == other.at && d.seq < other.seq
}

// widenedFor is the number of recoveries that a wider reordering window lasts.
const widenedFor = 16

func (b *scoreboard) reset(first int64, sampled bool) {
	b.segments.Discard(b.segments.Len())
	*b = scoreboard{
		segments: b.segments, rates: b.rates, byCount: b.byCount,
		first: first, unjudged: first, highest: first - 1, highestLost: first - 1, latest: departure{at: -1}, leastRTT: sim.Never,
	}
	if sampled && b.rates == nil {
		b.rates = new(rateSampler)
	}
	if b.rates != nil {
		b.rates.reset(first)
	}
}

func (b *scoreboard) at(seq int64) *segment { return b.segments.At(int(seq - b.first)) }
func (b *scoreboard) end() int64            { return b.first + int64(b.segments.Len()) }

// pipe is the number of packets taken to be in the network.
func (b *scoreboard) pipe() int64 { return int64(b.segments.Len()) - b.sacked - b.lost }

// inOrder reports whether nothing that is in flight left before a packet that has arrived.
func (b *scoreboard) inOrder() bool { return b.sacked == 0 && b.resends.Len() == 0 }

// sent records a transmission, and reports whether it is the packet's first.
func (b *scoreboard) sent(seq int64, now sim.Time) bool {
	if b.rates != nil {
		b.rates.sent(int(seq-b.first), b.pipe(), now)
	}
	if seq == b.end() {
		if g := (segment{sentAt: now}); !b.segments.TryPush(g) {
			b.segments.Push(g)
		}
		return true
	}
	g := b.at(seq)
	if g.state == segmentLost {
		b.lost--
	}
	*g = segment{sentAt: now, resent: true}
	b.resends.Push(departure{now, seq})
	return false
}

// acknowledge takes an ACK, and returns how many packets it is the first to report.
func (b *scoreboard) acknowledge(p reply, now sim.Time) (delivered int64) {
	highest := b.highest
	b.leastRTT = min(b.leastRTT, now-p.Stamp)
	for seq := b.first; seq <= p.Seq; seq++ {
		if b.at(seq).state == segmentSacked {
			b.sacked--
		} else {
			b.arrived(seq, highest, p.Stamp, now)
			delivered++
		}
	}
	if covered := int(p.Seq + 1 - b.first); covered > 0 {
		b.segments.Discard(covered)
		if b.rates != nil {
			b.rates.sends.Discard(covered)
		}
		b.first = p.Seq + 1
	}
	if !p.Has(sim.Selective) {
		return delivered
	}
	for _, block := range p.blocks {
		if block.Start < b.first || block.Start == block.End {
			continue
		}
		seq := block.Start
		for seq < block.End {
			g := b.at(seq)
			if g.state != segmentSacked {
				b.arrived(seq, highest, p.Stamp, now)
				b.sack(g, seq)
				delivered++
			}
			seq += int64(g.run)
		}
		b.at(block.Start).run = int32(seq - block.Start)
	}
	return delivered
}

func (b *scoreboard) sack(g *segment, seq int64) {
	g.state, g.run = segmentSacked, 1
	b.sacked++
	if top := b.highestSacked[:]; b.byCount && seq > top[0] {
		top[0] = seq
		slices.Sort(top)
	}
}

// arrived notes a packet's arrival. highest had arrived before this ACK, and echoed is when
// the packet left that drew it.
func (b *scoreboard) arrived(seq, highest int64, echoed, now sim.Time) {
	g := b.at(seq)
	if g.state == segmentLost {
		b.lost--
	}
	if b.rates != nil {
		b.rates.arrived(int(seq-b.first), departure{g.sentAt, seq})
	}
	b.highest = max(b.highest, seq)
	needless := g.resent && g.sentAt > echoed // an earlier copy has come
	if seq < highest && (needless || !g.resent) {
		b.reordered = true
		if needless && g.sentAt > b.widenedAt { // once a round trip
			b.widenings, b.widenedAt, b.calm = b.widenings+1, now, 0
		}
	}
	if d := (departure{g.sentAt, seq}); !needless && b.latest.before(d) {
		b.latest, b.rtt = d, now-g.sentAt
	}
}

// recovered notes the end of a recovery.
func (b *scoreboard) recovered() {
	if b.calm++; b.calm >= widenedFor {
		b.widenings = 0
	}
}

// detect reports whether it finds packets lost, and when the next will be if no ACK comes.
func (b *scoreboard) detect(now sim.Time, recovering bool, smoothedRTT sim.Time) (found bool, next sim.Time) {
	wait, before := b.rtt, b.lost
	if b.reordered || !recovering && b.sacked < duplicateThreshold {
		wait += min(sim.Time(float64(1+b.widenings)*float64(b.leastRTT/4)), smoothedRTT)
	}
	next = sim.Never
	overdue := func(d departure) bool {
		if b.byCount {
			return d.seq < b.highestSacked[0] && !b.at(d.seq).resent
		}
		if !d.before(b.latest) {
			return false
		}
		if now-d.at >= wait || d.at+wait <= now { // rounding may make only one of them true
			return true
		}
		next = min(next, d.at+wait)
		return false
	}
	for b.unjudged = max(b.unjudged, b.first); b.unjudged < b.end(); b.unjudged++ {
		if g := b.at(b.unjudged); g.state == segmentInFlight && !g.resent {
			if !overdue(departure{g.sentAt, b.unjudged}) {
				break
			}
			b.lose(b.unjudged, &b.lostOnce)
		}
	}
	for ; b.resends.Len() > 0; b.resends.Pop() {
		if d := *b.resends.At(0); d.seq >= b.first && *b.at(d.seq) == (segment{sentAt: d.at, resent: true}) {
			if !overdue(d) {
				break
			}
			b.lose(d.seq, &b.lostAgain)
		}
	}
	return b.lost > before, next
}

func (b *scoreboard) lose(seq int64, queue *ring.Queue[int64]) {
	b.at(seq).state = segmentLost
	b.lost++
	b.highestLost = max(b.highestLost, seq)
	queue.Push(seq)
	if b.rates != nil {
		b.rates.lose(int(seq-b.first), seq)
	}
}

// expire takes the oldest packet for lost at a timeout, and all that left a round trip ago.
func (b *scoreboard) expire(now sim.Time) {
	b.lostOnce.Discard(b.lostOnce.Len())
	b.lostAgain.Discard(b.lostAgain.Len())
	for seq := b.first; seq < b.end(); seq++ {
		switch g := b.at(seq); {
		case g.state == segmentLost:
			b.lostOnce.Push(seq)
		case g.state == segmentInFlight && (seq == b.first || b.byCount || now-g.sentAt >= b.rtt):
			b.lose(seq, &b.lostOnce)
		}
	}
}

// revive takes back what expire has found, before any ACK has come since.
func (b *scoreboard) revive() {
	for b.lostOnce.Len() > 0 {
		if g := b.at(b.lostOnce.Pop()); g.state == segmentLost {
			g.state = segmentInFlight
			b.lost--
		}
	}
	if b.highestLost = b.first - 1; b.rates != nil {
		b.rates.forgetLosses()
	}
}

// nextLost returns the packet to resend next. There must be one.
func (b *scoreboard) nextLost() int64 {
	for {
		queue := &b.lostAgain
		if queue.Len() == 0 {
			queue = &b.lostOnce
		}
		if seq := queue.Pop(); seq >= b.first && b.at(seq).state == segmentLost {
			return seq
		}
	}
}
