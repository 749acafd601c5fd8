package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// BufferBytes makes system calls rare, yet touches few fresh pages, which cost
// more than parsing on a small file. Only a long line makes the buffer grow.
const BufferBytes = 32 << 10

var errNotText = errors.New("found a NUL byte, so this is not a text file")

// Scanner splits a source into lines, which may end in LF, CRLF or CR.
type Scanner struct {
	Diagnostics
	source source
	// Text is the current line, valid until the next Scan, and Line its number.
	Text []byte
	Line int
	// Duplicates and Peer are those of the options.
	Duplicates Duplicates
	Peer       Peer
	// Decimals has the texts of the numbers read so far, and Longest is the most significant digits in one.
	Decimals sdlcp.Decimals
	Longest  int

	buffer  []byte
	unread  []byte // the part of buffer that follows Text
	fetched int64  // bytes taken from the source
	afterCR bool   // the last byte fetched was a CR
	stop    error  // why no more can be fetched
	maxLine int
}

func newScanner(src source, file string) *Scanner {
	return &Scanner{Diagnostics: Diagnostics{File: file}, source: src, maxLine: maxLineBytes}
}

// Scan moves to the next line. Once it returns false, Err tells whether the file was read to its end.
func (s *Scanner) Scan() bool {
	searched := 0
	for {
		if i := bytes.IndexByte(s.unread[searched:], '\n'); i >= 0 {
			s.Text, s.unread = s.unread[:searched+i], s.unread[searched+i+1:]
			s.Line++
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
	s.Text, s.unread = s.unread, nil
	s.Line++
	return true
}

// Ahead yields the coming lines and leaves them to be scanned. It gives up before they outgrow the buffer's limit.
func (s *Scanner) Ahead(yield func(line []byte) bool) {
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

// Err says why Scan returned false, or is nil at the end of the file.
func (s *Scanner) Err() error {
	if errors.Is(s.stop, io.EOF) {
		return nil
	}
	return s.ErrorAt(s.Line+1, withoutPath(s.stop).Error())
}

// EndsBefore is the error for a Scan that failed where something more was due.
func (s *Scanner) EndsBefore(what string) error {
	if err := s.Err(); err != nil {
		return err
	}
	if s.Line == 0 {
		return s.Errorf("the file is empty")
	}
	return s.Errorf("the file ends before %s", what)
}

// Errorf blames the current line.
func (s *Scanner) Errorf(format string, args ...any) error {
	return s.ErrorAt(s.Line, fmt.Sprintf(format, args...))
}

// Progress returns the share of the file that has been scanned, or 0 when its size is unknown.
func (s *Scanner) Progress() float64 {
	if s.source.size == 0 {
		return 0
	}
	return float64(s.fetched-int64(len(s.unread))) / float64(s.source.size)
}

// fetch extends unread, or sets stop.
func (s *Scanner) fetch() {
	if len(s.unread) >= s.maxLine {
		s.stop = fmt.Errorf("the line is longer than the limit of %d bytes", s.maxLine)
		return
	}
	if len(s.unread) == cap(s.unread) {
		if len(s.unread) >= len(s.buffer)/2 {
			size := min(max(2*len(s.buffer), BufferBytes), s.maxLine)
			// A reader may copy the line twice, to change its spelling and to make a string of it.
			memory.Claim(3 * size)
			s.buffer = make([]byte, size)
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
func (s *Scanner) unifyLineEnds(text []byte) int {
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
