package model

import "github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"

// A rank-one piece of the data gets a coordinate of its own when it has at
// least rankOneRows rows, and a share of at least 1/rankOneShare of its block's.
// Smaller ones are cheaper as entries than as dense vectors.
const rankOneRows, rankOneShare = 12, 4

// rankOne says that one block of F[matrix] is weight·vector·vectorᵀ.
type rankOne[T any] struct {
	matrix int32
	weight T
	vector []T
}

// extractRankOnes takes the large rank-one pieces out of a block's runs.
func (b *builder[T]) extractRankOnes(block *Block[T], runs []run) (rest []run, found []rankOne[T]) {
	rest = runs[:0]
	for len(runs) > 0 {
		rows := 1
		for rows < len(runs) && runs[rows].matrix == runs[0].matrix {
			rows++
		}
		if piece, ok := b.asRankOne(block, runs[:rows]); ok {
			found = append(found, piece)
		} else {
			rest = append(rest, runs[:rows]...)
		}
		runs = runs[rows:]
	}
	return rest, found
}

// asRankOne tests whether F = u·uᵀ/u_0 to rounding, where u is F's first row and u_0 its diagonal entry.
func (b *builder[T]) asRankOne(block *Block[T], runs []run) (piece rankOne[T], ok bool) {
	if len(runs) < max(rankOneRows, block.N/rankOneShare) {
		return piece, false
	}
	first := b.entries(runs[0])
	for k, r := range runs {
		if len(b.entries(r)) != len(runs)-k || b.column(first[k]) != r.row {
			return piece, false
		}
	}
	e, u := b.Engine, memory.Make[T](len(first))
	for k, entry := range first {
		u[k] = entry.Value
	}
	piece = rankOne[T]{runs[0].matrix, e.Div(e.One, u[0]), memory.Make[T](block.N)}
	difference, rounding := memory.Make[T](len(u)), e.Mul(e.From(2), e.Epsilon())
	for k, r := range runs {
		row := difference[k:]
		for t, entry := range b.entries(r) {
			if entry.Col != first[k+t].Col {
				return piece, false
			}
			row[t] = entry.Value
		}
		allowed := e.Mul(rounding, e.Norm(row))
		e.Axpy(row, e.Neg(e.Mul(piece.weight, u[k])), u[k:])
		if !e.Less(e.Norm(row), allowed) {
			return piece, false
		}
		piece.vector[r.row] = u[k]
	}
	return piece, true
}
