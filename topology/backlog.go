package topology

import "github.com/vegasim/vegasim/sim"

// longBacklog is the number of full packets at a sender's access link behind which data is
// kept by number alone. As many are made again at a time.
const longBacklog = 64

// A backlog is the data that waits long at a flow's own access link. In a large network
// that can be most of all packets.
type backlog struct {
	newest      burst    // without packets if nothing waits
	end         sim.Time // of its transmission
	first, last *page    // hold the others; nil if there are none
	head, tail  int      // in those two
	host        *host
	timer       sim.Timer
}

// A page holds some of a backlog's bursts. Pages go from one backlog to another, as these come and go.
type page struct {
	next   *page
	bursts [31]burst
}

func (n *Network) newPage() *page {
	p := n.sparePages
	if p == nil {
		return new(page)
	}
	n.sparePages = p.next
	return p
}

// A burst is packets with consecutive numbers, alike in all else, that will be sent back to back.
type burst struct {
	begin, stamp sim.Time
	seq          int64
	alike
}

type alike struct {
	count uint32
	size  uint16
	flags sim.Flags
}

// hold plans the transmission of a packet that has to wait, and makes the packet only then.
func (h *host) hold(stamp sim.Time, seq int64, flags sim.Flags, size sim.Size) {
	b, begin := h.backlog(), h.up
	h.up += h.lane.access.of(size, flags).transmission
	switch newest := &b.newest; {
	case newest.count == 0:
		b.timer.Set(begin)
	case begin == b.end && seq == newest.seq+int64(newest.count) && stamp == newest.stamp && uint16(size) == newest.size && flags == newest.flags:
		newest.count, b.end = newest.count+1, h.up
		return
	default:
		b.shelve()
	}
	b.newest, b.end = burst{begin, stamp, seq, alike{1, uint16(size), flags}}, h.up
}

func (h *host) backlog() *backlog {
	n, flow := h.lane.net, int(h.id)
	if more := flow + 1 - len(n.backlogs); more > 0 {
		n.backlogs = append(n.backlogs, make([]*backlog, more)...)
	}
	if n.backlogs[flow] == nil {
		b := &backlog{host: h}
		b.timer.Init(n.sim, b.release)
		n.backlogs[flow] = b
	}
	return n.backlogs[flow]
}

// shelve puts the newest burst on the last page.
func (b *backlog) shelve() {
	switch n := b.host.lane.net; {
	case b.first == nil:
		b.first, b.head, b.tail = n.newPage(), 0, 0
		b.last = b.first
	case b.tail == len(b.last.bursts):
		b.last.next, b.tail = n.newPage(), 0
		b.last = b.last.next
	}
	b.last.bursts[b.tail] = b.newest
	b.tail++
	b.host.lane.net.batches.Aside++ // a burst has at least one packet
}

func (b *backlog) oldest() *burst {
	if b.first == nil {
		return &b.newest
	}
	return &b.first.bursts[b.head]
}

// unshelve removes the first burst of the first page.
func (b *backlog) unshelve() {
	n, used := b.host.lane.net, b.first
	n.batches.Aside--
	switch b.head++; {
	case used == b.last && b.head == b.tail:
		b.first = nil
	case b.head == len(used.bursts):
		b.first, b.head = used.next, 0
	default:
		return
	}
	used.next, n.sparePages = n.sparePages, used
}

// release makes the next packets, when the first of them is to be sent.
func (b *backlog) release() {
	h := b.host
	free := h.up
	for range longBacklog {
		next := b.oldest()
		h.up = next.begin
		h.Put(next.begin, next.stamp, next.seq, next.flags, sim.Size(next.size))
		if next.begin, next.seq, next.count = h.up, next.seq+1, next.count-1; next.count > 0 {
			continue
		}
		if b.first == nil {
			h.up = free
			return
		}
		b.unshelve()
	}
	h.up = free
	b.timer.Set(b.oldest().begin)
}
