package textfile

import (
	"bytes"
	"cmp"
	"io"
	"io/fs"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/unpack"
)

// source is the text of a file, unpacked and in an encoding that extends ASCII.
type source struct {
	io.Reader
	// size is the length of the text when that is known in advance, and otherwise 0.
	size int64
	// damage returns the fault that lies ahead in an archive, if any.
	damage func() error
}

// Unpack returns the text that Read would see in r, whatever its compression and encoding.
func Unpack(r io.Reader) (io.Reader, error) {
	src, err := openSource(r)
	return src.Reader, err
}

func openSource(r io.Reader) (source, error) {
	size := sizeOf(r)
	text, err := unpack.Open(r, MaxUnpackedBytes)
	if err != nil {
		return source{}, withoutPath(err)
	}
	if !text.Verbatim {
		size = 0
	}
	return source{Reader: text, size: size, damage: func() error { return withoutPath(text.Damage()) }}, nil
}

func sizeOf(r io.Reader) int64 {
	switch r := r.(type) {
	case fs.File:
		if info, err := r.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	case interface{ Len() int }:
		return int64(r.Len())
	}
	return 0
}

// Head returns the first bytes of the unpacked file, or as many as it has, and leaves them to be read. It comes before any Scan.
func (s *Scanner) Head(length int) []byte {
	head, err := io.ReadAll(io.LimitReader(s.source.Reader, int64(length)))
	rest := s.source.Reader
	if len(head) < length || err != nil {
		// A terminal would wait for more input if it were read again after its end.
		rest = stopped{cmp.Or(err, io.EOF)}
	}
	s.source.Reader = io.MultiReader(bytes.NewReader(head), rest)
	return head
}

type stopped struct{ cause error }

func (s stopped) Read([]byte) (int, error) { return 0, s.cause }

// Binary returns the unpacked file, for a format that has no lines to scan.
func (s *Scanner) Binary() io.Reader { return s.source.Reader }
