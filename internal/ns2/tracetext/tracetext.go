// Package tracetext formats the fields of ns-2's trace lines, for scenarios and scripts alike.
package tracetext

import (
	"encoding/binary"
	"math/bits"
	"strconv"

	"github.com/vegasim/vegasim/sim"
)

// AppendWhole is strconv.AppendInt in base 10, at half the cost: it writes eight digits as one word.
func AppendWhole(text []byte, n int64) []byte {
	if n < 0 || n >= 1e8 {
		return strconv.AppendInt(text, n, 10)
	}
	digits := uint64(fourDigits[n/1e4]) | uint64(fourDigits[n%1e4])<<32
	zeros := bits.TrailingZeros64(digits|1<<56) / 8 // that lead; the last digit stays
	text = binary.LittleEndian.AppendUint64(text, (digits|0x3030303030303030)>>(8*zeros))
	return text[:len(text)-zeros]
}

// fourDigits has those of each number, a byte each, with the first digit in the lowest.
var fourDigits = func() (all [1e4]uint32) {
	for n := range uint32(len(all)) {
		all[n] = n/1000 | n/100%10<<8 | n/10%10<<16 | n%10<<24
	}
	return all
}()

// AppendTime rounds to microseconds and writes as C's %.15g does, which ns-2 uses.
func AppendTime(text []byte, t sim.Time) []byte {
	micros := int64(float64(t*1e6) + 0.5)
	if micros < 100 { // takes an exponent
		return strconv.AppendFloat(text, float64(micros)/1e6, 'g', 15, 64)
	}
	text = AppendWhole(text, micros/1e6)
	if micros%1e6 == 0 {
		return text
	}
	point := len(text)
	text = AppendWhole(text, 1e6+micros%1e6) // its leading 1 keeps the zeros
	text[point] = '.'
	for text[len(text)-1] == '0' {
		text = text[:len(text)-1]
	}
	return text
}

// AppendFlags writes the seven letters of a packet's flags.
func AppendFlags(text []byte, flags sim.Flags) []byte {
	letter := func(f sim.Flags, set byte) byte {
		if flags&f != 0 {
			return set
		}
		return '-'
	}
	return append(text, letter(sim.Echo, 'C'), '-', '-', letter(sim.Reduced, 'A'), letter(sim.Marked, 'E'), '-', letter(sim.Capable, 'N'))
}
