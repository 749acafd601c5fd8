package sdpa

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/ulikunitz/xz"
)

// xzReader insists on the footer of an xz stream. The library takes a file
// that is cut between two blocks for a complete one, which would drop entries unseen.
type xzReader struct {
	content io.Reader
	packed  tailReader
}

func newXZReader(r io.Reader) (*xzReader, error) {
	x := &xzReader{packed: tailReader{Reader: r}}
	var err error
	x.content, err = xz.NewReader(bufio.NewReader(&x.packed))
	return x, err
}

func (x *xzReader) Read(p []byte) (int, error) {
	n, err := x.content.Read(p)
	if errors.Is(err, io.EOF) && x.packed.tail != [2]byte{'Y', 'Z'} {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// tailReader remembers the last two bytes read, leaving aside the zeros that may pad a stream.
type tailReader struct {
	io.Reader
	tail [2]byte
}

func (t *tailReader) Read(p []byte) (int, error) {
	n, err := t.Reader.Read(p)
	data := bytes.TrimRight(p[:n], "\x00")
	for _, c := range data[max(len(data)-len(t.tail), 0):] {
		t.tail = [2]byte{t.tail[1], c}
	}
	return n, err
}
