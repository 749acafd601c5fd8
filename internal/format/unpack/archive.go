package unpack

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
)

// longestMagic is the length of xz's.
const longestMagic = 6

// format is a kind of compression. An archive is one or more of its streams, each of which zeros may follow.
type format struct {
	name string
	// starts recognises the first bytes of a stream.
	starts     func(head string) bool
	newDecoder func() decoder
}

// decoder returns the content of the stream that comes next in packed. It takes no byte beyond that
// stream, since the libraries, left to go on, would call padding corrupt.
type decoder func(packed *bufio.Reader) (io.Reader, error)

var formats = []format{
	{"gzip", startsGzip, newGzipDecoder},
	{"bzip2", startsBzip2, func() decoder { return decodeBzip2 }},
	{"xz", startsXZ, func() decoder { return decodeXZ }},
	{"zstd", startsZstd, newZstdDecoder},
}

// refusal is why an archive is not read although it may be sound. It completes "the gzip archive ...".
type refusal string

func (r refusal) Error() string { return string(r) }

// archive unpacks a compressed file, and words its faults for the user.
type archive struct {
	format
	packed *bufio.Reader
	decode decoder
	// stream is nil between two streams.
	stream          io.Reader
	unpacked, limit int64
	// err is final: not every decompressor may be read again after a fault.
	err error
}

// openArchive returns nil when head, the start of r, marks no compressed format.
func openArchive(r io.Reader, head string, limit int64) (*archive, error) {
	for _, f := range formats {
		if f.starts(head) {
			return &archive{format: f, packed: bufio.NewReader(r), decode: f.newDecoder(), limit: limit}, nil
		}
	}
	if strings.HasPrefix(head, "PK\x03\x04") {
		return nil, errors.New("zip archives are not read; unpack it, or use gzip, bzip2, xz or zstd")
	}
	return nil, nil
}

func (a *archive) Read(p []byte) (n int, _ error) {
	for n == 0 && len(p) > 0 && a.err == nil {
		if a.stream == nil {
			a.err = a.nextStream()
			continue
		}
		var err error
		n, err = a.stream.Read(p)
		a.unpacked += int64(n)
		switch {
		case a.unpacked > a.limit:
			a.err = fmt.Errorf("the %s archive unpacks to more than the limit of %d GiB", a.name, a.limit>>30)
		case errors.Is(err, io.EOF):
			a.stream = nil
		case err != nil:
			a.err = a.fault(err)
		}
	}
	return n, a.err
}

// nextStream returns io.EOF if only padding is left.
func (a *archive) nextStream() error {
	if err := skipZeros(a.packed); errors.Is(err, io.EOF) {
		return io.EOF
	} else if err != nil {
		return a.fault(err)
	}
	head, err := a.packed.Peek(longestMagic)
	switch {
	case a.starts(string(head)):
		a.stream, err = a.decode(a.packed)
	case err == nil:
		// They may be a damaged stream, so skipping them could drop entries unseen.
		err = refusal("is followed by other data")
	case errors.Is(err, io.EOF):
		err = refusal("is truncated, or followed by other data")
	}
	if err != nil {
		return a.fault(err)
	}
	return nil
}

func skipZeros(r *bufio.Reader) error {
	for {
		if c, err := r.ReadByte(); err != nil {
			return err
		} else if c != 0 {
			return r.UnreadByte()
		}
	}
}

func (a *archive) fault(err error) error {
	switch {
	case errors.As(err, new(*fs.PathError)):
		return err // the disk's fault, not the archive's
	case errors.As(err, new(refusal)):
		return fmt.Errorf("the %s archive %w", a.name, err)
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("the %s archive is truncated", a.name)
	default:
		return fmt.Errorf("the %s archive is corrupt: %w", a.name, err)
	}
}

// unexpected is for a read that the end of the file must not cut short.
func unexpected(err error) error {
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}
