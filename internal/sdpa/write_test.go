package sdpa

import (
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

func written[P sdlcp.Problem](t *testing.T, write func(io.Writer, P) error, problem P) string {
	t.Helper()
	var text strings.Builder
	if err := write(&text, problem); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func restated(t *testing.T, p *sdlcp.Conic) *sdlcp.General {
	t.Helper()
	g, err := Restate(p, 0)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestWrittenProblemsReadBack(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	// Written sparse, the first has as many numbers as a dense file would.
	problems := []*sdlcp.Conic{{Blocks: []sdlcp.Block{{Cone: sdlcp.Nonnegative, Size: 5}}, Cost: []float64{1}, F: []sdlcp.Sparse{{at(1, 1, 1, 7)}, {at(1, 1, 1, 1)}}}}
	for range 50 {
		problems = append(problems, randomProblem(random, random.IntN(4), []sdlcp.Block{{Size: 1 + random.IntN(5)}, {Cone: sdlcp.Nonnegative, Size: 2}}))
	}
	for _, want := range problems {
		for _, text := range []string{written(t, WriteSparse, want), written(t, WriteDense, want)} {
			got, _, err := readText(text, "")
			checkProblem(t, got, err, want)
		}
		general := restated(t, want)
		checkGeneral(t, readGeneral(t, written(t, WriteGeneral, general), textfile.Options{}), general)
	}
}

func TestRestateKeepsDecimals(t *testing.T) {
	p, _, err := readText("1\n2\n-1 2\n1D-400\n0 2 1 2 -0.12345678901234567890123\n1 1 1 1 1\n1 1 1 1 1e-20\n1 2 2 2 +1e-500\n", textfile.SumDuplicates)
	if err != nil {
		t.Fatal(err)
	}
	const want = `5 = equations
1 = free variables
2 = blocks
-1 2
0 0 0.12345678901234567890123 0 1e-400
1 X 1 1 1 1
1 z 1 -1.00000000000000000001
2 X 2 1 1 1
3 X 2 1 2 0.5
4 X 2 2 2 1
4 z 1 -1e-500
5 Y 1 1 1 1.00000000000000000001
5 Y 2 2 2 +1e-500
`
	got := written(t, WriteGeneral, restated(t, p))
	if again := written(t, WriteGeneral, readGeneral(t, got, textfile.Options{})); got != want || again != want {
		t.Errorf("got\n%s\nand from that\n%s", got, again)
	}
}

func TestHugeConversionsAreRefused(t *testing.T) {
	huge := &sdlcp.Conic{Blocks: []sdlcp.Block{{Size: sdlcp.MaxDenseOrder}}, Cost: make([]float64, 9), F: make([]sdlcp.Sparse, 10)}
	_, tooMany := Restate(huge, 0)
	_, tooLarge := Restate(sample(), 100)
	for _, err := range []error{tooMany, tooLarge, WriteDense(io.Discard, huge)} {
		if err == nil || !strings.Contains(err.Error(), "the limit is") {
			t.Errorf("error = %v", err)
		}
	}
}
