// Package unpack undoes the compression and the encoding of a file, both told from its content.
// Its errors are worded for the user, and leave it to the caller to name the file.
package unpack

import (
	"bytes"
	"errors"
	"io"
	"strings"

	"golang.org/x/text/encoding/unicode"
)

// Text is the content of a file, unpacked and in an encoding that extends ASCII.
type Text struct {
	io.Reader
	// Verbatim tells that these are the file's own bytes, so that its size is theirs.
	Verbatim bool
	// archive is nil unless the file is compressed.
	archive *archive
}

// Open returns the text in r. An archive may hold at most limit bytes.
func Open(r io.Reader, limit int64) (*Text, error) {
	t := &Text{Reader: r, Verbatim: true}
	head, err := t.peek()
	if err != nil {
		return nil, err
	}
	t.archive, err = openArchive(t.Reader, head, limit)
	if err != nil {
		return nil, err
	}
	if t.archive != nil {
		t.Reader, t.Verbatim = t.archive, false
		head, err = t.peek()
		if err != nil {
			return nil, err
		}
	}
	if order, ok := utf16Order(head); ok {
		t.Reader, t.Verbatim = unicode.UTF16(order, unicode.UseBOM).NewDecoder().Reader(t.Reader), false
	}
	return t, nil
}

// peek returns the first bytes without consuming them, which also works on a pipe.
func (t *Text) peek() (string, error) {
	head, err := io.ReadAll(io.LimitReader(t.Reader, longestMagic))
	if err != nil {
		return "", err
	}
	if len(head) < longestMagic {
		// A terminal would wait for more input if it were read again after its end.
		t.Reader = bytes.NewReader(head)
	} else {
		t.Reader = io.MultiReader(bytes.NewReader(head), t.Reader)
	}
	return string(head), nil
}

// Damage reads on through an archive, and returns its fault if it has one.
func (t *Text) Damage() error {
	// Far enough for most files, and near enough not to hold up the message.
	const lookAhead = 16 << 20
	if t.archive == nil {
		return nil
	}
	if _, err := io.CopyN(io.Discard, t.archive, lookAhead); !errors.Is(err, io.EOF) {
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
