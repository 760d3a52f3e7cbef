package station

import "github.com/vegasim/vegasim/sim"

// plainFlags mean the same in any network, and need no Extra. The higher bits may be a program's own.
const plainFlags = (sim.Multiplexed - 1) &^ sim.Selective

// UseLabels says that [sim.Multiplexed] has its meaning in this network, so that a [Label] may stand for the Extra.
func (b *Batches) UseLabels() { b.carried |= sim.Multiplexed }

// Copy gives a value a packet's fields, and the place of its arrival. It reports whether that is all
// there is to the packet, which has the given Extra or with nil none.
func (b *Batches) Copy(value *Packet, p *sim.Packet, extra *sim.Extra, when sim.Order) (whole bool) {
	value.At, value.Since, value.Rank = when.At, when.Since, when.Rank
	value.Stamp, value.Seq, value.Path, value.Hop, value.size, value.Flags = p.Stamp, p.Seq, p.Path, p.Hop, uint16(p.Size()), p.Flags
	switch {
	case p.Flags&^b.carried != 0:
		return false
	case extra == nil:
		return !p.Has(sim.Multiplexed)
	}
	sack := &extra.SACK
	if extra.ID|sack[0].Start|sack[0].End|sack[1].Start|sack[1].End|sack[2].Start|sack[2].End != 0 {
		return false
	}
	if !p.Has(sim.Multiplexed) {
		return extra.Socket == 0 && extra.Connection == 0
	}
	value.Seq, whole = Label(p.Seq, extra.Socket, extra.Connection)
	return whole
}

// boxes hold the packets that are Boxed.
type boxes struct {
	packets []*sim.Packet
	free    []int64
}

// Pack takes over p, and writes it into value. It boxes a packet that a value cannot hold whole, or if told to.
func (b *Batches) Pack(value *Packet, p *sim.Packet, when sim.Order, box bool) {
	if b.Copy(value, p, b.clock.MadeExtra(p), when) && !box {
		b.sim.Free(p)
		return
	}
	x, number := &b.boxes, int64(len(b.boxes.packets))
	if last := len(x.free) - 1; last >= 0 {
		number, x.free = x.free[last], x.free[:last]
		x.packets[number] = p
	} else {
		x.packets = append(x.packets, p)
	}
	value.Seq, value.Flags = number, p.Flags|Boxed
}

// Unpack undoes Pack. The value is of no further use.
func (b *Batches) Unpack(value *Packet) (p *sim.Packet) {
	if value.Flags&Boxed == 0 {
		p = b.sim.NewPacket(0, 0)
		value.CopyTo(p)
		return p
	}
	p, b.boxes.free = b.boxes.packets[value.Seq], append(b.boxes.free, value.Seq)
	p.Hop = value.Hop
	p.Arrive(value.At)
	return p
}
