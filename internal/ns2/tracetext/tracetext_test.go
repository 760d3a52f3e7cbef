package tracetext_test

import (
	"strconv"
	"testing"

	"github.com/vegasim/vegasim/internal/ns2/tracetext"
)

func TestWholeNumbersAroundEachPowerOfTen(t *testing.T) {
	for power := int64(1); power <= 1e10; power *= 10 {
		for _, n := range []int64{power - 1, power, power + 1, 7 * power, -power} {
			if got, want := string(tracetext.AppendWhole([]byte("x"), n)), "x"+strconv.FormatInt(n, 10); got != want {
				t.Errorf("wrote %q for %q", got, want)
			}
		}
	}
}
