package traffic

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/vegasim/vegasim/internal/simulation/station"
	"github.com/vegasim/vegasim/sim"
	"github.com/vegasim/vegasim/tcp"
)

// A host is a flow with any number of connections at once, which share its paths and so
// its access links. Each takes a socket and gives it back at its end, so there are only
// as many sockets as were ever in use together.
type host struct {
	flow     Flow
	arrivals *arrivals
	sockets  []*socket
	idle     []*socket
	opened   uint32 // connections so far
}

// A socket is a sender and its receiver, for one connection after another.
type socket struct {
	*tcp.Flow
	progress
	number     int32
	connection uint32              // the host's number for the latest
	ends       [2]station.Endpoint // by direction
	done       func()

	// The connection of the latest data to arrive, and whether that came by value. Its ACK then lacks the label.
	answered uint32
	byValue  bool
}

// The directions.
const (
	out = iota
	back
)

func (h *host) addSocket() (err error) {
	s, f := &socket{number: int32(len(h.sockets))}, h.flow
	if s.number > 0 { // for random streams of its own
		f.TCP.Name += " socket " + strconv.Itoa(len(h.sockets))
	}
	s.done = func() {
		s.end(&h.flow)
		h.idle = append(h.idle, s)
	}
	f.Out, f.Back = &socketPath{station.ByValue(f.Sim, f.Out), h, s, out}, &socketPath{station.ByValue(f.Sim, f.Back), h, s, back}
	s.Flow, err = f.newTCP()
	h.sockets, h.idle = append(h.sockets, s), append(h.idle, s)
	return err
}

func (h *host) open(size sim.Size) {
	if len(h.idle) == 0 {
		if err := h.addSocket(); err != nil {
			h.flow.Sim.Abort(err)
		}
	}
	s := h.idle[len(h.idle)-1]
	h.idle = h.idle[:len(h.idle)-1]
	s.connection = h.opened
	h.opened++
	s.begin(&h.flow, size)
	s.Open(s.current.Packets, s.done)
}

func (h *host) Start() { h.arrivals.join(h) }

// Stop ends the arrivals, and lets the open connections finish.
func (h *host) Stop() { h.arrivals.timer.Stop() }

// Stats adds up the connections. Open then counts each one's time, so that a mean window is per connection.
func (h *host) Stats() (sum tcp.Stats) {
	for _, s := range h.sockets {
		t := s.Stats()
		sum.Acked += t.Acked
		sum.Sent += t.Sent
		sum.Retransmitted += t.Retransmitted
		sum.RetransmittedInAvoidance += t.RetransmittedInAvoidance
		sum.Timeouts += t.Timeouts
		sum.Open += t.Open
		sum.WindowArea += t.WindowArea
		sum.RTTSum += t.RTTSum
		sum.RTTSamples += t.RTTSamples
		sum.NewRoutes += t.NewRoutes
		if sum.BaseRTT == 0 || 0 < t.BaseRTT && t.BaseRTT < sum.BaseRTT {
			sum.BaseRTT = t.BaseRTT
		}
	}
	return sum
}

func (h *host) Underway() (all []Begun) {
	for _, s := range h.sockets {
		all = append(all, s.Underway()...)
	}
	slices.SortStableFunc(all, func(a, b Begun) int { return cmp.Compare(a.At, b.At) })
	return all
}

func (h *host) Unfinished() []sim.Time { return starts(h.Underway()) }
