package station

import (
	"github.com/vegasim/vegasim/sim"
)

const (
	maxBuckets = 1 << 14 // packets that are due more batches ahead wait among the bookings
	longRun    = 8       // packets that are worth copying together
	traySize   = 128
	// packetsPerCheck is the growth between looks at the memory. One event can make a whole window.
	packetsPerCheck = 1 << 13
)

// A bucket holds a station's packets of one batch, as they were delivered. One that is
// not in use has no capacity.
type bucket struct {
	number  int64 // of the batch
	packets []Packet
}

// An inbox is a ring of buckets, a power of two long.
type inbox []bucket

func newInbox() inbox { return make(inbox, 2) }

func (in inbox) bucket(number int64) *bucket { return &in[number&int64(len(in)-1)] }

// A tray takes a station's packets as they come. A few stay in the processor's first-level cache.
type tray [traySize]Packet

// makeRoom gives the station an empty tray. Between batches it cannot, since the clock must know of each packet at once.
func (st *Station) makeRoom() bool {
	b := st.batches
	switch last := len(b.spareTrays) - 1; {
	case !b.opened:
		return false
	case st.tray != nil:
		st.file(st.tray[:])
	case last >= 0:
		st.tray, b.spareTrays, b.unfiled = b.spareTrays[last], b.spareTrays[:last], append(b.unfiled, st)
	default:
		st.tray, b.unfiled = new(tray), append(b.unfiled, st)
	}
	st.onTray = 0
	return true
}

// fileTrays puts the packets of all trays into their buckets.
func (b *Batches) fileTrays() {
	for _, st := range b.unfiled {
		st.file(st.tray[:st.onTray])
		st.tray, st.onTray, b.spareTrays = nil, traySize, append(b.spareTrays, st.tray)
	}
	b.unfiled = b.unfiled[:0]
}

// file puts packets into their buckets. They come in long runs of one batch, unless their ways here differ much in delay.
func (st *Station) file(packets []Packet) {
	b := st.batches
	for len(packets) > 0 {
		start := sim.Time(b.batchOf(packets[0].At) / b.perSecond)
		n := countWithin(packets, start, start+sim.Time(1/b.perSecond))
		if n < min(longRun, len(packets)) {
			added := st.addEach(packets, b.perSecond)
			if b.held, packets, n = b.held+added, packets[added:], 1; len(packets) == 0 {
				return
			}
		}
		st.add(packets[:n])
		packets = packets[n:]
	}
}

func countWithin(packets []Packet, start, finish sim.Time) int {
	for i := range packets {
		if at := packets[i].At; !(start <= at && at < finish) {
			return i
		}
	}
	return len(packets)
}

// addEach adds packets up to the first whose bucket is new or full, and returns how many.
func (in inbox) addEach(packets []Packet, batchesPerSecond float64) int {
	for i := range packets {
		p := &packets[i]
		number := int64(float64(p.At) * batchesPerSecond)
		b := in.bucket(number)
		n := len(b.packets)
		if b.number != number || n >= cap(b.packets) {
			return i
		}
		place := &b.packets[:n+1][n]
		b.packets = b.packets[:n+1]
		*place = *p
	}
	return len(packets)
}

// add takes packets of one batch.
func (st *Station) add(packets []Packet) {
	b, at := st.batches, packets[0].At
	if b.held += len(packets); b.held >= b.checked+packetsPerCheck {
		b.checked = b.held
		b.clock.CheckRoom()
	}
	if !(b.batchOf(at)-b.batchOf(b.current.At) < maxBuckets) {
		for _, p := range packets {
			b.book(p.At, booking{st, &p})
		}
		return
	}
	number := int64(b.batchOf(at))
	into := st.bucket(number)
	for ; into.packets != nil && into.number != number; into = st.bucket(number) {
		st.inbox = st.doubled()
	}
	if into.packets == nil {
		*into = bucket{number, st.room(len(packets))}
		b.book(at, booking{station: st})
	} else if old := into.packets; len(old)+len(packets) > cap(old) {
		into.packets = append(st.room(len(old)+len(packets)), old...)
		b.give(old)
	}
	into.packets = append(into.packets, packets...)
}

// room returns an empty slice for at least so many packets. To save copying, it expects a bucket to
// grow as large as the last one, unless that could waste much.
func (st *Station) room(least int) []Packet {
	return st.batches.take(max(least, min(st.lastBucket, 16*least)))
}

func (in inbox) doubled() inbox {
	larger := make(inbox, 2*len(in))
	for _, b := range in {
		if b.packets != nil {
			*larger.bucket(b.number) = b
		}
	}
	return larger
}

// waiting returns, in order, the packets of the open batch that have not run.
func (st *Station) waiting() []Packet {
	b := st.batches
	open := st.bucket(b.number)
	if open.number != b.number {
		return nil
	}
	if all := open.packets; len(all) > st.sorted {
		b.resorted += st.sorted - st.done
		if st.sorted = len(all); !nearlySorted(all[st.done:]) {
			open.packets = b.take(len(all))[:len(all)]
			b.sorter.sort(open.packets[st.done:], all[st.done:], b.start, b.perSecond)
			b.give(all)
		}
	}
	return open.packets[st.done:]
}

// release gives up the bucket of the open batch.
func (st *Station) release() {
	b := st.batches
	if open := st.bucket(b.number); open.number == b.number && open.packets != nil {
		b.held, st.lastBucket = b.held-len(open.packets), len(open.packets)
		b.give(open.packets)
		open.packets = nil
	}
	st.done, st.sorted = 0, 0
}

// empty removes and returns the packets that have not run.
func (st *Station) empty() (packets []Packet) {
	for _, each := range st.inbox {
		if st.batches.held -= len(each.packets); each.number == st.batches.number && each.packets != nil {
			each.packets = each.packets[st.done:]
		}
		packets = append(packets, each.packets...)
	}
	st.inbox, st.done, st.sorted = newInbox(), 0, 0
	return packets
}
