package bench

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sdpa"
)

// Shard is one of Count parts of a batch, from 1. The zero value is the whole.
type Shard struct{ Index, Count int }

// ParseShard reads I/N.
func ParseShard(text string) (Shard, error) {
	before, after, _ := strings.Cut(text, "/")
	index, errIndex := strconv.Atoi(before)
	count, errCount := strconv.Atoi(after)
	if errIndex != nil || errCount != nil || index < 1 || index > count {
		return Shard{}, errors.New("want I/N with I from 1 to N, such as 2/8")
	}
	return Shard{index, count}, nil
}

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

// Select returns the shard's files, in their order. Each file, the costliest
// first, goes to the shard that has least so far, so all shards agree without meeting.
func (s Shard) Select(files []File) []File {
	if s.Count <= 1 {
		return files
	}
	costs, order := make([]float64, len(files)), make([]int, len(files))
	for i, file := range files {
		costs[i], order[i] = cost(file.Path), i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(costs[b], costs[a]) })
	loads, owners := make([]float64, min(s.Count, len(files))), make([]int, len(files))
	for _, i := range order {
		lightest := slices.Index(loads, slices.Min(loads))
		loads[lightest], owners[i] = loads[lightest]+costs[i], lightest+1
	}
	var selected []File
	for i, file := range files {
		if owners[i] == s.Index {
			selected = append(selected, file)
		}
	}
	return selected
}

// cost estimates the operations in an iteration. Each product is rounded by
// itself, or a machine that fuses it with the sum could divide a batch differently.
func cost(path string) float64 {
	const (
		// What any run costs, a byte of data, and a block in multiples of its order cubed.
		overhead, perByte, perCube = 1e6, 200, 10
	)
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return overhead // a pipe cannot be read twice
	}
	total := overhead + float64(perByte*info.Size())
	outline, err := sdpa.ReadOutline(path)
	if err != nil {
		return total // its run will give the cause
	}
	cube := func(n int) float64 { return float64(float64(n) * float64(n) * float64(n)) }
	total += float64(cube(outline.Equations) / 3) // the flops of a Cholesky factorisation
	for _, block := range outline.Blocks {
		if !block.IsVector() {
			total += float64(perCube * cube(block.Size))
		}
	}
	return total
}
