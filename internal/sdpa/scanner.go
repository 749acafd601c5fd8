package sdpa

import (
	"bytes"
	"errors"
	"fmt"
	"io"
)

// bufferBytes makes system calls rare, yet touches few fresh pages, which cost
// more than parsing on a small file. Only a long line makes the buffer grow.
const bufferBytes = 32 << 10

var errNotText = errors.New("found a NUL byte, so this is not a text file")

// scanner splits a source into lines, which may end in LF, CRLF or CR.
type scanner struct {
	diagnostics
	source source
	// text is the current line, valid until the next scan, and line its number.
	text []byte
	line int

	buffer  []byte
	unread  []byte // the part of buffer that follows text
	fetched int64  // bytes taken from the source
	afterCR bool   // the last byte fetched was a CR
	stop    error  // why no more can be fetched
	maxLine int
}

func newScanner(src source, file string) *scanner {
	return &scanner{diagnostics: diagnostics{file: file}, source: src, maxLine: maxLineBytes}
}

// scan moves to the next line. Once it returns false, err tells whether the file was read to its end.
func (s *scanner) scan() bool {
	searched := 0
	for {
		if i := bytes.IndexByte(s.unread[searched:], '\n'); i >= 0 {
			s.text, s.unread = s.unread[:searched+i], s.unread[searched+i+1:]
			s.line++
			return true
		}
		searched = len(s.unread)
		if s.stop != nil {
			break
		}
		s.fetch()
	}
	if len(s.unread) == 0 || !errors.Is(s.stop, io.EOF) {
		return false
	}
	s.text, s.unread = s.unread, nil
	s.line++
	return true
}

// ahead yields the coming lines and leaves them to be scanned. It gives up before they outgrow the buffer's limit.
func (s *scanner) ahead(yield func(line []byte) bool) {
	for begin, searched := 0, 0; begin < s.maxLine/2; {
		switch i := bytes.IndexByte(s.unread[searched:], '\n'); {
		case i >= 0:
			if !yield(s.unread[begin : searched+i]) {
				return
			}
			begin, searched = searched+i+1, searched+i+1
		case s.stop != nil:
			yield(s.unread[begin:])
			return
		case len(s.unread) >= s.maxLine:
			return
		default:
			searched = len(s.unread)
			s.fetch()
		}
	}
}

func (s *scanner) err() error {
	if errors.Is(s.stop, io.EOF) {
		return nil
	}
	return s.errorAt(s.line+1, withoutPath(s.stop).Error())
}

// errorf blames the current line.
func (s *scanner) errorf(format string, args ...any) error {
	return s.errorAt(s.line, fmt.Sprintf(format, args...))
}

// progress returns the share of the file that has been scanned, or 0 when its size is unknown.
func (s *scanner) progress() float64 {
	if s.source.size == 0 {
		return 0
	}
	return float64(s.fetched-int64(len(s.unread))) / float64(s.source.size)
}

// fetch extends unread, or sets stop.
func (s *scanner) fetch() {
	if len(s.unread) >= s.maxLine {
		s.stop = fmt.Errorf("the line is longer than the limit of %d bytes", s.maxLine)
		return
	}
	if len(s.unread) == cap(s.unread) {
		if len(s.unread) >= len(s.buffer)/2 {
			s.buffer = make([]byte, min(max(2*len(s.buffer), bufferBytes), s.maxLine))
		}
		s.unread = s.buffer[:copy(s.buffer, s.unread)]
	}
	kept := len(s.unread)
	fresh := s.unread[kept:cap(s.unread)]
	n, err := s.source.Read(fresh)
	s.fetched += int64(n)
	s.stop = err
	if i := bytes.IndexByte(fresh[:n], 0); i >= 0 {
		n, s.stop = i, errNotText
	}
	s.unread = s.unread[:kept+s.unifyLineEnds(fresh[:n])]
}

// unifyLineEnds turns CR and CRLF into LF, in place, and returns the new length.
func (s *scanner) unifyLineEnds(text []byte) int {
	if !s.afterCR && bytes.IndexByte(text, '\r') < 0 {
		return len(text)
	}
	n, afterCR := 0, s.afterCR
	for _, c := range text {
		if c == '\n' && afterCR {
			afterCR = false
			continue
		}
		afterCR = c == '\r'
		if afterCR {
			c = '\n'
		}
		text[n] = c
		n++
	}
	s.afterCR = afterCR
	return n
}
