package sdpa

import (
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"
)

// archive unpacks a compressed file, and words its faults for the user.
type archive struct {
	format   string
	content  io.Reader
	unpacked int64
	// err is final: not every decompressor may be read again after a fault.
	err error
}

// openArchive returns nil when head, the start of r, marks no compressed format.
func openArchive(r io.Reader, head string) (*archive, error) {
	var (
		a   archive
		err error
	)
	switch {
	case strings.HasPrefix(head, "\x1f\x8b"):
		a.format = "gzip"
		a.content, err = gzip.NewReader(r)
	case strings.HasPrefix(head, "BZh"):
		a.format = "bzip2"
		a.content = bzip2.NewReader(r)
	case strings.HasPrefix(head, "\xfd7zXZ\x00"):
		a.format = "xz"
		a.content, err = newXZReader(r)
	case strings.HasPrefix(head, "PK\x03\x04"), strings.HasPrefix(head, "\x28\xb5\x2f\xfd"):
		return nil, errors.New("zip and zstd archives are not read; unpack it, or use gzip, bzip2 or xz")
	default:
		return nil, nil
	}
	if err != nil {
		return nil, a.fault(err)
	}
	return &a, nil
}

func (a *archive) Read(p []byte) (int, error) {
	if a.err != nil {
		return 0, a.err
	}
	n, err := a.content.Read(p)
	a.unpacked += int64(n)
	switch {
	case a.unpacked > maxUnpackedBytes:
		a.err = fmt.Errorf("the %s archive unpacks to more than the limit of %d GiB", a.format, maxUnpackedBytes>>30)
	case errors.Is(err, io.EOF):
		a.err = io.EOF
	case err != nil:
		a.err = a.fault(err)
	}
	return n, a.err
}

func (a *archive) fault(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("the %s archive is truncated", a.format)
	}
	return fmt.Errorf("the %s archive is corrupt: %w", a.format, err)
}
