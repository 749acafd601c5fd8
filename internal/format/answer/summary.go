package answer

import (
	"slices"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/bigfloat"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/doubledouble"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

// Summary is what a person wants to see of an answer.
type Summary struct {
	// Name is that of the vector of variables, and Length its length.
	Name   string
	Length int
	// Variable returns one of them.
	Variable func(k int) (re, im number.Number)
	Groups   []Group
}

// Group is the cones that one primal and one dual part lie in.
type Group struct {
	Names  [2]string
	Blocks []Block
}

// Block is a cone that is neither free nor zero, with the spectra of its primal and dual members.
type Block struct {
	sdlcp.Block
	// Index counts from 0, among the group's cones of any kind.
	Index   int
	Spectra [2]Spectrum
}

// Spectrum describes the eigenvalues of a member of a cone.
type Spectrum struct {
	Rank            int
	Least, Greatest number.Number
}

// Summarise finds the eigenvalues in as much precision as the tolerance calls for.
func (a Answer) Summarise(tolerance number.Number, threads int) (_ Summary, err error) {
	defer memory.Catch(&err)
	s := stated(a.Problem, a.Point)
	first := s.parts()[0]
	x := first.arrays[0]
	summary := Summary{Name: first.name, Length: x.length(), Variable: func(k int) (re, im number.Number) { return x.real(k), x.imag(k) }}
	team := parallel.NewTeam(parallel.SizeFor(threads))
	defer team.Close()
	bits := precision.Float64
	if precision.BeyondFloat64(tolerance) {
		bits = precision.Of(tolerance) + precision.Guard
	}
	for _, p := range s.pairs() {
		job := spectra{p, tolerance, team}
		blocks := precision.Generic[[]Block]{
			Float64: blocksOf[float64](job), DoubleDouble: blocksOf[doubledouble.Float](job), Big: blocksOf[bigfloat.Float](job),
		}.Call(bits)
		if blocks != nil {
			summary.Groups = append(summary.Groups, Group{p.names, blocks})
		}
	}
	return summary, nil
}

// pair is a primal part and its dual.
type pair struct {
	names        [2]string
	cones        []sdlcp.Block
	primal, dual []member
}

func (s statement) pairs() []pair {
	variables := pair{[2]string{"x", "z"}, s.variables, s.X, s.Z}
	constraints := pair{[2]string{"s", "y"}, s.constraints, s.S, s.Y}
	switch s.notation.Format {
	case sdlcp.SDPA, sdlcp.ComplexSDPA:
		constraints.names = [2]string{"X", "Y"}
		return []pair{constraints}
	case sdlcp.SeDuMi:
		return []pair{variables}
	default:
		return slices.Concat(variables.split(), constraints.split())
	}
}

// split parts the scalars from the matrices, as CBF does.
func (p pair) split() []pair {
	scalars, matrices := pair{names: p.names}, pair{names: [2]string{strings.ToUpper(p.names[0]), strings.ToUpper(p.names[1])}}
	for i, cone := range p.cones {
		half := &scalars
		if cone.Cone.IsMatrix() {
			half = &matrices
		}
		half.cones, half.primal, half.dual = append(half.cones, cone), append(half.primal, p.primal[i]), append(half.dual, p.dual[i])
	}
	return []pair{scalars, matrices}
}

type spectra struct {
	pair
	tolerance number.Number
	team      *parallel.Team
}

func blocksOf[T any](job spectra) func(linalg.Arithmetic[T]) []Block {
	return func(arithmetic linalg.Arithmetic[T]) (blocks []Block) {
		e := linalg.NewEngine(arithmetic, job.team)
		for i, cone := range job.cones {
			if cone.Cone == sdlcp.Free || cone.Cone == sdlcp.Zero {
				continue
			}
			primal, dual := eigenvalues(e, cone, job.primal[i]), eigenvalues(e, cone, job.dual[i])
			blocks = append(blocks, Block{cone, i, [2]Spectrum{spectrumOf(e, primal, dual, job.tolerance), spectrumOf(e, dual, primal, job.tolerance)}})
		}
		return blocks
	}
}
