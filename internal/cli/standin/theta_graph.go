package standin

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// edge joins two vertices, which count from 0.
type edge struct{ low, high int32 }

type graph struct {
	vertices int
	edges    []edge
}

// readGraph reads the numbers of vertices and of edges, and then each edge's two ends, which count from 1.
func readGraph(path string) (graph, error) {
	// The file's numbers: two counts, and then the ends.
	const counts = 2
	var numbers []int
	err := readLines(path, func(line string, _ int) error {
		for word := range strings.FieldsSeq(line) {
			what, least, most := "the number of vertices", 1, sdlcp.MaxDenseOrder
			switch {
			case len(numbers) == 1:
				what, least, most = "the number of edges", 0, sdlcp.MaxVariables-1
			case len(numbers) > 1 && len(numbers) == counts+2*numbers[1]:
				return fmt.Errorf("there are more than the %d edges that the file begins by stating", numbers[1])
			case len(numbers) > 1:
				what, most = "a vertex", numbers[0]
			}
			n, err := strconv.Atoi(word)
			if err != nil || n < least || n > most {
				return fmt.Errorf("%s must be a whole number from %d to %d, not %.40q", what, least, most, word)
			}
			numbers = append(numbers, n)
		}
		return nil
	})
	if err != nil {
		return graph{}, err
	}
	if len(numbers) < counts || len(numbers) < counts+2*numbers[1] {
		return graph{}, &textfile.Error{File: path, Cause: "the file ends before its two counts and all the edges"}
	}
	g := graph{vertices: numbers[0]}
	for ends := numbers[counts:]; len(ends) > 0; ends = ends[2:] {
		g.edges = append(g.edges, edge{int32(min(ends[0], ends[1]) - 1), int32(max(ends[0], ends[1]) - 1)})
	}
	return g, nil
}
