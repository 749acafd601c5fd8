// Generate writes a random SDP to standard output, in SDPA's sparse format.
//
//	generate theta|maxcut VERTICES EDGES
//	generate chain BLOCKS ORDER
//
// Lovász's theta has n = VERTICES and m = EDGES + 1. The max-cut relaxation has
// m = n = VERTICES. The same arguments give the same problem.
package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
)

func main() {
	if err := generate(os.Stdout, os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "generate:", err)
		os.Exit(1)
	}
}

func generate(out io.Writer, args []string) error {
	writers := map[string]func(*bufio.Writer, int, []edge){"theta": writeTheta, "maxcut": writeMaxCut}
	if len(args) != 3 || writers[args[0]] == nil && args[0] != "chain" {
		return errors.New("want theta or maxcut with the numbers of vertices and edges, or chain with the number and order of blocks")
	}
	n, nErr := strconv.Atoi(args[1])
	count, countErr := strconv.Atoi(args[2])
	w := bufio.NewWriter(out)
	valid := nErr == nil && countErr == nil && n > 0
	switch {
	case args[0] == "chain" && valid && count > 0:
		writeChain(w, n, count)
	case args[0] == "chain":
		return errors.New("want a positive number of blocks, and a positive order")
	case valid && count >= 0 && count <= n*(n-1)/2:
		writers[args[0]](w, n, randomEdges(n, count))
	default:
		return errors.New("want n > 0 vertices, and from 0 to n(n−1)/2 edges")
	}
	return w.Flush()
}

// edge joins vertices i < j, counted from 1.
type edge struct{ i, j int }

// randomEdges keeps each pair with the chance that leaves exactly count of them.
func randomEdges(n, count int) []edge {
	rng := rand.New(rand.NewPCG(uint64(n), uint64(count)))
	edges, pairsLeft := make([]edge, 0, count), n*(n-1)/2
	for i := 1; i <= n; i++ {
		for j := i + 1; j <= n; j++ {
			if rng.IntN(pairsLeft) < count-len(edges) {
				edges = append(edges, edge{i, j})
			}
			pairsLeft--
		}
	}
	return edges
}

// writeTheta maximises the sum of Y's entries, with trace 1 and zeros on the edges.
func writeTheta(w *bufio.Writer, n int, edges []edge) {
	writeHeader(w, len(edges)+1, n, "1"+strings.Repeat(" 0", len(edges)))
	for i := 1; i <= n; i++ {
		for j := i; j <= n; j++ {
			writeEntry(w, 0, i, j, 1)
		}
	}
	for i := 1; i <= n; i++ {
		writeEntry(w, 1, i, i, 1)
	}
	for k, e := range edges {
		writeEntry(w, k+2, e.i, e.j, 1)
	}
}

// writeMaxCut maximises L•Y/4 for the graph's Laplacian L, with ones on Y's diagonal.
func writeMaxCut(w *bufio.Writer, n int, edges []edge) {
	writeHeader(w, n, n, "1"+strings.Repeat(" 1", n-1))
	degree := make([]float64, n+1)
	for _, e := range edges {
		writeEntry(w, 0, e.i, e.j, -0.25)
		degree[e.i]++
		degree[e.j]++
	}
	for i := 1; i <= n; i++ {
		writeEntry(w, 0, i, i, degree[i]/4)
		writeEntry(w, i, i, i, 1)
	}
}

// Write errors stay in w until it is flushed.

func writeHeader(w *bufio.Writer, m, n int, cost string) {
	_, _ = fmt.Fprintf(w, "%d\n1\n%d\n%s\n", m, n, cost)
}

func writeEntry(w *bufio.Writer, matrix, i, j int, value float64) {
	_, _ = fmt.Fprintln(w, matrix, 1, i, j, value)
}
