//go:build mpi

package scalapack

import (
	"os"
	"testing"
)

var world *World

// Under mpirun every process runs the tests, and checks its own share.
func TestMain(m *testing.M) {
	world = Join()
	code := m.Run()
	os.Exit(max(code, world.Work(func() int { return 0 }, func() { world.Await() })))
}

func TestDistributedPanelIsPlacedWhateverItsSize(t *testing.T) {
	const first, firstColumn, definite, markedEvery = 3, 5, 7, 1000
	// One order takes two strips. The other takes more than 2³¹ bytes, so only one number of processes tries it.
	order := 4200
	if world.Size() == 2 {
		order = 16400
	}
	// The leader brings all the rows. Most stay zero, and so take no memory.
	height := order - first
	panel := make([]float64, height*order)
	entry := func(row, column int) float64 { return float64(row*order + column) }
	for row := first; row < order && world.Rank() == leader; row += markedEvery {
		for column := range order {
			panel[(row-first)*order+column] = entry(row, column)
		}
	}
	m := world.NewMatrix(order, definite)
	m.Place(panel, order, height, first, firstColumn)

	for row := first; row < order; row += markedEvery {
		whole := make([]float64, order)
		if m.Holds(row) {
			m.Get(row, whole)
		}
		world.Sum(whole)
		for column, got := range whole {
			want := 0.0
			if column >= firstColumn {
				want = entry(row, column)
			}
			if got != want {
				t.Fatalf("entry (%d, %d) is %v, want %v", row, column, got, want)
			}
		}
	}
}
