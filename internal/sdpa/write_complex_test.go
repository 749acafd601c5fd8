package sdpa

import (
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

func TestOnlyEmbeddingsAreFolded(t *testing.T) {
	const (
		// This is [1, 2 + bi; 2 − bi, 0].
		b        = "3.0000000000000000000001"
		embedded = "0\n1\n4\n\n0 1 1 1 1\n0 1 1 2 2\n0 1 1 4 -" + b + "\n0 1 2 3 " + b + "\n0 1 3 3 1\n0 1 3 4 2\n"
	)
	p, _, _ := readText(embedded, "")
	want := "0 = variables\n1 = blocks\n2\n\n0 1 1 1 1+0j\n0 1 1 2 2+" + b + "j\n"
	if got := written(t, WriteComplex, p); got != want {
		t.Errorf("wrote\n%s\nwant\n%s", got, want)
	}
	for _, text := range []string{
		strings.Replace(embedded, b, "3", 1), strings.Replace(embedded, "-", "", 1), embedded + "0 1 4 4 1\n", embedded + "0 1 1 3 1\n",
	} {
		p, _, _ = readText(text, "")
		if got := written(t, WriteComplex, p); got != written(t, WriteSparse, p) {
			t.Errorf("%q became %q", text, got)
		}
	}
}

func TestArrows(t *testing.T) {
	p := &sdlcp.Conic{
		Blocks: []sdlcp.Block{{Cone: sdlcp.SecondOrder, Size: 3}, {Cone: sdlcp.Nonnegative, Size: 2}},
		F:      []sdlcp.Sparse{{at(1, 1, 1, 5), at(1, 3, 3, 4), at(2, 2, 2, 1)}},
	}
	got, err := WithArrows(p)
	checkProblem(t, got, err, &sdlcp.Conic{
		Blocks: []sdlcp.Block{{Size: 3}, {Cone: sdlcp.Nonnegative, Size: 2}},
		F:      []sdlcp.Sparse{{at(1, 1, 1, 5), at(1, 1, 3, 4), at(1, 2, 2, 5), at(1, 3, 3, 5), at(2, 2, 2, 1)}},
	})
}
