package sdpa

import (
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// Every file here has five numbers a line, and just as many as its dense matrices need.
func TestLookalikeLayouts(t *testing.T) {
	const (
		diagonal5  = "1\n1\n-5\n1\n"
		diagonal10 = "0\n1\n-10\n"
		full5      = "0\n1\n5\n"
	)
	asDense := sdlcp.Sparse{at(1, 2, 2, 1), at(1, 3, 3, 2), at(1, 4, 4, 2), at(1, 5, 5, 7)}
	for _, c := range []struct {
		name, text, warning string
		f0                  sdlcp.Sparse
	}{
		{"nested braces", diagonal5 + "{{0,1,2,2,7}}\n{{1,1,1,1,1}}\n", "", asDense},
		{"a later line is no entry", diagonal5 + "0 1 2 2 7\n1 0 0 0 1\n", "read as dense", asDense},
		{"a later line is nothing like one", diagonal5 + "0 1 2 2 7\n-1 .5 0 0 1\n", "", asDense},
		{"entries would repeat", diagonal5 + "0 1 2 2 7\n0 1 2 2 7\n", "", asDense},
		{"lines are not rows", diagonal10 + "0 1 2 2 7\n0 1 3 3 8\n", "read as sparse", sdlcp.Sparse{at(1, 2, 2, 7), at(1, 3, 3, 8)}},
		{"not symmetric", full5 + "0 1 1 1 7\n0 1 1 2 0\n0 1 1 3 0\n0 1 1 4 0\n0 1 1 5 0\n", "", sdlcp.Sparse{at(1, 1, 1, 7)}},
	} {
		t.Run(c.name, func(t *testing.T) {
			got, warnings, err := readText(c.text, "")
			checkWarning(t, warnings, c.warning)
			if err != nil {
				t.Fatal(err)
			}
			checkProblem(t, &sdlcp.Conic{F: got.F[:1]}, nil, &sdlcp.Conic{F: []sdlcp.Sparse{c.f0}})
		})
	}
	for _, c := range []struct {
		text  string
		line  int
		cause string
	}{
		{diagonal5 + "0 1 2 2 7\n1 1 1 1 1\n", 0, "both as sparse and as dense"},
		{diagonal10 + "0 1 2 2 7\n0 1 2 2 8\n", 5, "already given"},
		{diagonal10 + "0 1 2 2 7\n0 1 11 11 8\n", 5, "row must be"},
		{full5 + strings.Repeat("1 0 0 0 0\n", 5), 5, "must be symmetric"},
	} {
		_, _, err := readText(c.text, "")
		checkError(t, err, c.line, c.cause)
	}
}
