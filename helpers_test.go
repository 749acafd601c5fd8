package sdlcpsolve

import (
	"errors"
	"strings"
	"testing"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func errorOf[T any](_ T, err error) error { return err }

func example(name string) *Problem { return must(ReadProblemFile("examples/"+name, ReadOptions{})) }

func parsed(text string) *Problem {
	return must(ReadProblem(strings.NewReader(text), "text", ReadOptions{}))
}

func written(t *testing.T, s *Solution) string {
	t.Helper()
	var text strings.Builder
	if err := s.Write(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func wantError(t *testing.T, err, kind error, words string) {
	t.Helper()
	if !errors.Is(err, kind) || !strings.Contains(err.Error(), words) {
		t.Errorf("error = %v, want %v with %q", err, kind, words)
	}
}

// denseProblem asks for the largest eigenvalue of a tridiagonal matrix, whose solution fills its block.
func denseProblem(n int) *Problem {
	f := make([][]Entry[float64], 2)
	for i := range n {
		f[0] = append(f[0], Entry[float64]{Row: i, Col: max(0, i-1), Value: 1})
		f[1] = append(f[1], Entry[float64]{Row: i, Col: i, Value: 1})
	}
	return must(NewSDP(SDP[float64]{Blocks: []Block{{Size: n}}, Cost: []float64{1}, F: f}))
}
