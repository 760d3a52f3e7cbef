package outdir_test

import (
	"bytes"
	"errors"
	"fmt"
	"testing"

	"github.com/vegasim/vegasim/internal/output/outdir"
)

// A disk takes so many bytes, fails once, and then takes all.
type disk struct {
	bytes.Buffer
	room int
}

var errFull = errors.New("the disk is full")

func (d *disk) Write(data []byte) (int, error) {
	if d.Len() == d.room {
		d.room = -1
		return 0, errFull
	}
	return d.Buffer.Write(data)
}

func TestWritesBehindArriveInOrderFromAReusedBuffer(t *testing.T) {
	var got, want bytes.Buffer
	var block []byte
	b := outdir.WriteBehind(&got)
	for i := range 1000 {
		block = fmt.Appendln(block[:0], i)
		want.Write(block)
		if n, err := b.Write(block); n != len(block) || err != nil {
			t.Fatalf("write %d took %d bytes: %v", i, n, err)
		}
	}
	if err := errors.Join(b.Close(), b.Close()); err != nil || got.String() != want.String() {
		t.Errorf("wrote %d bytes that differ from the %d given: %v", got.Len(), want.Len(), err)
	}
}

func TestAFailedWriteBehindIsReportedAndEndsTheWriting(t *testing.T) {
	const blocks, waiting = 10, 3
	for room := range blocks {
		d := &disk{room: room}
		b := outdir.WriteBehind(d)
		for i := range blocks {
			if _, err := b.Write([]byte{'x'}); (err != nil) != (i >= room+waiting) {
				t.Errorf("with room for %d, write %d returned %v", room, i, err)
			}
		}
		if err := b.Close(); !errors.Is(err, errFull) || d.Len() != room {
			t.Errorf("with room for %d, it wrote %d and Close returned %v", room, d.Len(), err)
		}
	}
}
