package textfile

import (
	"strings"
	"testing"
)

func TestLineLimit(t *testing.T) {
	s := newScanner(source{Reader: strings.NewReader("1\n" + strings.Repeat("2", 10_000))}, "f")
	s.maxLine = 9000
	if !s.Scan() || s.Scan() {
		t.Fatal("want exactly one line")
	}
	if err := s.Err(); err == nil || !strings.Contains(err.Error(), "line 2: the line is longer than the limit") {
		t.Errorf("error %v", err)
	}
}
