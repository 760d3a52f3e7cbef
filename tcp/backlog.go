package tcp

import (
	"errors"
	"strconv"
	"strings"

	"github.com/vegasim/vegasim/sim"
)

// A Backlog is a number of packets that a flow aims to keep waiting in the
// network. A scenario file writes it as 2, or as 2/ms.
type Backlog struct {
	Amount float64
	// PerMillisecond multiplies Amount by the flow's baseRTT in milliseconds,
	// which gives weighted proportional fairness.
	PerMillisecond bool
}

// Packets returns the backlog of a flow with the given baseRTT.
func (b Backlog) Packets(baseRTT sim.Time) float64 {
	if b.PerMillisecond {
		return float64(b.Amount * float64(baseRTT*1000))
	}
	return b.Amount
}

// String returns the backlog as a scenario file writes it.
func (b Backlog) String() string {
	text := strconv.FormatFloat(b.Amount, 'f', -1, 64)
	if b.PerMillisecond {
		text += "/ms"
	}
	return text
}

// MarshalText implements [encoding.TextMarshaler].
func (b Backlog) MarshalText() ([]byte, error) { return []byte(b.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (b *Backlog) UnmarshalText(text []byte) error {
	number, unit, per := strings.Cut(strings.ToLower(string(text)), "/")
	number = strings.TrimSpace(strings.TrimSuffix(strings.TrimSpace(number), "pkt"))
	amount, err := strconv.ParseFloat(number, 64)
	if err != nil || strings.Contains(number, "x") || per && strings.TrimSpace(unit) != "ms" {
		return errors.New("write packets, as in 2, or packets per millisecond of baseRTT, as in 2/ms")
	}
	if !(amount >= 0 && amount <= 1e6) {
		return errors.New("give a number from 0 to 1000000")
	}
	*b = Backlog{amount, per}
	return nil
}

func (b Backlog) positive() error {
	if !(b.Amount > 0) {
		return errors.New("alpha: a flow that aims at no backlog gets no share; give a number above 0")
	}
	return nil
}
