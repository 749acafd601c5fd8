package presolve

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// peeling is what comes of setting aside, again and again, the rows that have a position to themselves. No dependence can involve them.
type peeling struct {
	// order has those rows, each with that position.
	order []peeled
	// core has the rows that are left, and count how many of them use each position.
	core, count []int
}

type peeled struct{ row, position int32 }

func peel(rows linalg.Sparse[struct{}], positions int) peeling {
	// Where one row is left, the sum of the rows' numbers names it.
	count, sum, gone := memory.Make[int](positions), memory.Make[int](positions), memory.Make[bool](rows.Rows())
	for i := range rows.Rows() {
		columns, _ := rows.Row(i)
		for _, col := range columns {
			count[col]++
			sum[col] += i
		}
	}
	private := memory.Make[int32](positions)[:0]
	for col, users := range count {
		if users == 1 {
			private = append(private, int32(col))
		}
	}
	order := memory.Make[peeled](rows.Rows())[:0]
	for next := 0; next < len(private); next++ {
		if count[private[next]] != 1 {
			continue
		}
		i := sum[private[next]]
		gone[i] = true
		order = append(order, peeled{int32(i), private[next]})
		columns, _ := rows.Row(i)
		for _, col := range columns {
			sum[col] -= i
			count[col]--
			if count[col] == 1 {
				private = append(private, col)
			}
		}
	}
	return peeling{order, allBut(rows.Rows(), gone), count}
}
