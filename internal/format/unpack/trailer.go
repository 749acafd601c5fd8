package unpack

import (
	"bufio"
	"io"
)

// tail is the last sixteen bytes read, as a big-endian number.
type tail struct{ high, low uint64 }

func (t *tail) push(c byte) { t.high, t.low = t.high<<8|t.low>>56, t.low<<8|uint64(c) }

// untilTrailer ends after a stream's trailer, and nowhere else. It serves
// decompressors that ask for no byte before they need it.
type untilTrailer struct {
	packed    *bufio.Reader
	isTrailer func(tail) bool
	tail      tail
}

func (u *untilTrailer) Read(p []byte) (int, error) {
	if u.isTrailer(u.tail) {
		return 0, io.EOF
	}
	n, err := u.packed.Read(p)
	for _, c := range p[:n] {
		u.tail.push(c)
	}
	return n, unexpected(err)
}

// ReadByte keeps a decompressor from adding a buffer of its own.
func (u *untilTrailer) ReadByte() (byte, error) {
	if u.isTrailer(u.tail) {
		return 0, io.EOF
	}
	c, err := u.packed.ReadByte()
	if err != nil {
		return 0, unexpected(err)
	}
	u.tail.push(c)
	return c, nil
}
