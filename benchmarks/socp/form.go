package main

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// form is a problem as ECOS and CVXOPT take it: minimise c·x with a·x + b in a product of cones,
// which are the equalities, the inequalities and the second-order cones, in that order.
type form struct {
	cost, constant           []float64
	entries                  []entry
	equalities, inequalities int
	cones                    []int
	// The model's objective is offset + sign·(c·x).
	sign, offset float64
}

type entry struct {
	row, col int
	value    float64
}

// share is a multiple of a row of a form.
type share struct {
	row    int
	weight float64
}

// formOf states a model, or its dual.
func formOf(m *sdlcp.Triplets, dual bool) (*form, error) {
	variables, constraints, cost, constant := m.Variables, m.Constraints, m.Cost, m.Constant
	f, costSign, constantSign := &form{sign: 1, offset: m.Offset.Float}, 1.0, 1.0
	if m.Maximise {
		f.sign, costSign = -1, -1
	}
	if dual {
		variables, constraints, cost, constant = sdlcp.Duals(m.Constraints), sdlcp.Duals(m.Variables), m.Constant, m.Cost
		f.sign, costSign, constantSign = -f.sign, 1, costSign
	}
	cones := slices.Concat(constraints, variables)
	rowsOf, err := f.arrange(cones)
	if err != nil {
		return nil, err
	}
	first := []int{0}
	for k, cone := range variables {
		for i := range int32(cone.Size) {
			f.add(rowsOf(sdlcp.Position{Block: int32(len(constraints) + k), Row: i}), first[k]+int(i), 1)
		}
		first = append(first, first[k]+cone.Size)
	}
	column := func(p sdlcp.Position) int { return first[p.Block] + int(p.Row) }
	f.cost = make([]float64, first[len(variables)])
	for _, t := range cost {
		f.cost[column(t.Position)] = costSign * t.Float
	}
	for _, t := range constant {
		for _, s := range rowsOf(t.Position) {
			f.constant[s.row] += constantSign * s.weight * t.Float
		}
	}
	for _, a := range m.Matrix {
		if dual {
			f.add(rowsOf(a.Variable), column(a.Constraint), -a.Float)
		} else {
			f.add(rowsOf(a.Constraint), column(a.Variable), a.Float)
		}
	}
	return f, nil
}

func (f *form) add(rows []share, col int, value float64) {
	for _, s := range rows {
		f.entries = append(f.entries, entry{s.row, col, s.weight * value})
	}
}

// arrange gives the cones their rows, and returns the rows that a place goes into.
func (f *form) arrange(cones []sdlcp.Block) (func(sdlcp.Position) []share, error) {
	first, rows := make([]int, len(cones)), 0
	take := func(a, b sdlcp.Cone) (sizes []int) {
		for k, cone := range cones {
			if cone.Cone == a || cone.Cone == b {
				first[k], sizes = rows, append(sizes, cone.Size)
				rows += cone.Size
			}
		}
		return sizes
	}
	take(sdlcp.Zero, sdlcp.Zero)
	f.equalities = rows
	take(sdlcp.Nonnegative, sdlcp.Nonpositive)
	f.inequalities = rows - f.equalities
	f.cones = take(sdlcp.SecondOrder, sdlcp.Rotated)
	if take(sdlcp.Semidefinite, sdlcp.Hermitian) != nil {
		return nil, errors.New("ECOS takes no semidefinite cones")
	}
	f.constant = make([]float64, rows)
	return func(p sdlcp.Position) []share {
		head := first[p.Block]
		switch kind := cones[p.Block].Cone; {
		case kind == sdlcp.Free:
			return nil
		case kind == sdlcp.Nonpositive:
			return []share{{head + int(p.Row), -1}}
		case kind == sdlcp.Rotated && p.Row < 2:
			// 2·u·v = (u + v)²/2 − (u − v)²/2.
			return []share{{head, math.Sqrt2 / 2}, {head + 1, float64(1-2*p.Row) * math.Sqrt2 / 2}}
		default:
			return []share{{head + int(p.Row), 1}}
		}
	}, nil
}

// write puts each part in a file of numbers.
func (f *form) write(folder string) error {
	var entries bytes.Buffer
	for _, e := range f.entries {
		fmt.Fprintln(&entries, e.row, e.col, e.value)
	}
	parts := map[string][]byte{
		"a": entries.Bytes(), "b": lines(f.constant), "c": lines(f.cost), "sizes": lines(append([]int{f.equalities, f.inequalities}, f.cones...)),
	}
	for name, content := range parts {
		if err := os.WriteFile(filepath.Join(folder, name), content, 0o666); err != nil {
			return err
		}
	}
	return nil
}

func lines[T int | float64](numbers []T) (text []byte) {
	for _, x := range numbers {
		text = fmt.Appendln(text, x)
	}
	return text
}
