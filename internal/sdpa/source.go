package sdpa

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"strings"

	"golang.org/x/text/encoding/unicode"
)

// source is the text of a file, unpacked and in an encoding that extends ASCII.
type source struct {
	io.Reader
	// size is the length of the text when that is known in advance, and otherwise 0.
	size int64
	// archive is nil unless the file is compressed.
	archive *archive
}

// Unpack returns the text that Read would see in r, whatever its compression and encoding.
func Unpack(r io.Reader) (io.Reader, error) {
	src, err := openSource(r)
	return src.Reader, err
}

func openSource(r io.Reader) (source, error) {
	src := source{Reader: r, size: sizeOf(r)}
	head, err := src.peek()
	if err != nil {
		return src, err
	}
	src.archive, err = openArchive(src.Reader, head)
	if err != nil {
		return src, err
	}
	if src.archive != nil {
		src.Reader = src.archive
		src.size = 0
		head, err = src.peek()
		if err != nil {
			return src, err
		}
	}
	if order, ok := utf16Order(head); ok {
		src.Reader = unicode.UTF16(order, unicode.UseBOM).NewDecoder().Reader(src.Reader)
		src.size = 0
	}
	return src, nil
}

// peek returns the first bytes without consuming them, which also works on a pipe.
func (s *source) peek() (string, error) {
	const longestMagic = 6
	head, err := io.ReadAll(io.LimitReader(s.Reader, longestMagic))
	if err != nil {
		return "", withoutPath(err)
	}
	if len(head) < longestMagic {
		// A terminal would wait for more input if it were read again after its end.
		s.Reader = bytes.NewReader(head)
	} else {
		s.Reader = io.MultiReader(bytes.NewReader(head), s.Reader)
	}
	return string(head), nil
}

// damage reads on through an archive, and returns its fault if it has one.
func (s *source) damage() error {
	// Far enough for most files, and near enough not to hold up the message.
	const lookAhead = 16 << 20
	if s.archive == nil {
		return nil
	}
	if _, err := io.CopyN(io.Discard, s.archive, lookAhead); !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}

// utf16Order recognises UTF-16 by its byte-order mark, or by the zero half of
// the ASCII character that a file starts with.
func utf16Order(head string) (unicode.Endianness, bool) {
	switch {
	case strings.HasPrefix(head, "\xff\xfe"), len(head) > 1 && head[0] != 0 && head[1] == 0:
		return unicode.LittleEndian, true
	case strings.HasPrefix(head, "\xfe\xff"), len(head) > 1 && head[0] == 0 && head[1] != 0:
		return unicode.BigEndian, true
	}
	return unicode.BigEndian, false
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
