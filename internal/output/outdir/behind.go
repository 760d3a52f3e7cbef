package outdir

import "io"

// blocksBehind is how many writes may wait. A few keep both sides busy when their speeds vary.
const blocksBehind = 3

// A Behind does the writes to a slow writer on another goroutine, in order. It is for large
// blocks. An error comes from a later Write, or from Close, which must be called.
type Behind struct {
	waiting chan []byte
	written chan writtenBlock
	closed  bool
	err     error // that Close has found
}

type writtenBlock struct {
	data []byte
	err  error // the first so far
}

// WriteBehind starts the goroutine. Until Close, out belongs to it.
func WriteBehind(out io.Writer) *Behind {
	b := &Behind{waiting: make(chan []byte, blocksBehind), written: make(chan writtenBlock, blocksBehind)}
	for range blocksBehind {
		b.written <- writtenBlock{}
	}
	go func() {
		defer close(b.written)
		var err error
		for data := range b.waiting {
			if err == nil {
				_, err = out.Write(data)
			}
			b.written <- writtenBlock{data, err}
		}
	}()
	return b
}

func (b *Behind) Write(data []byte) (int, error) {
	if b.closed {
		return 0, io.ErrClosedPipe
	}
	spare := <-b.written
	b.waiting <- append(spare.data[:0], data...)
	if spare.err != nil {
		return 0, spare.err
	}
	return len(data), nil
}

// Close waits for all writes, and returns the first error. It leaves out open, and may be repeated.
func (b *Behind) Close() error {
	if !b.closed {
		b.closed = true
		close(b.waiting)
	}
	for block := range b.written {
		b.err = block.err
	}
	return b.err
}
