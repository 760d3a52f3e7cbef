package station_test

import (
	"testing"

	"github.com/vegasim/vegasim/internal/simulation/station"
	"github.com/vegasim/vegasim/sim"
)

func TestAPacketComesOutAsItWasPacked(t *testing.T) {
	for _, c := range []struct {
		seq   int64
		flags sim.Flags
		extra sim.Extra
		boxed bool
	}{
		{1 << 50, sim.Capable, sim.Extra{}, false},
		{5, 0, sim.Extra{ID: 1}, true},
		{5, 0, sim.Extra{Socket: 1}, true},
		{5, station.Boxed, sim.Extra{}, true},
		{5, sim.ACK | sim.Selective, sim.Extra{SACK: [3]sim.Range{{Start: 7, End: 9}}}, true},
		{-1, sim.ACK | sim.Multiplexed, sim.Extra{Socket: 3, Connection: 4}, false},
		{1<<30 - 2, sim.Multiplexed, sim.Extra{Socket: 1<<13 - 1, Connection: 1<<20 - 1}, false},
		{1<<30 - 1, sim.Multiplexed, sim.Extra{}, true},
		{5, sim.Multiplexed, sim.Extra{Socket: 1 << 13}, true},
		{5, sim.Multiplexed, sim.Extra{Connection: 1 << 20}, true},
	} {
		s := sim.New(0)
		b, p := station.New(s), s.NewPacket(1500, c.flags)
		p.Seq, p.Stamp, p.Path, p.Hop, *p.Extra() = c.seq, 2, 3, 4, c.extra
		var value station.Packet
		b.UseLabels()
		b.Pack(&value, p, sim.Order{At: 9}, false)
		s.NewPacket(40, 0) // takes p, if that is free
		p = b.Unpack(&value)
		if boxed := value.Flags&station.Boxed != 0; boxed != c.boxed || p.Seq != c.seq || p.Flags != c.flags || *p.Extra() != c.extra ||
			p.Size() != 1500 || p.Stamp != 2 || p.Path != 3 || p.Hop != 4 {
			t.Errorf("%+v came out as %+v with %+v, from %+v", c, p, p.Extra(), value)
		}
	}
}
