package solver

import (
	"iter"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/bigfloat"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/doubledouble"
	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

// checkMatrices is the number of matrices that a check holds at most.
const checkMatrices = 8

// Check judges any solver's solution or certificate against the exact data, in
// enough precision for its digits and for the tolerance. The status is Optimal,
// PrimalInfeasible, DualInfeasible or Inaccurate. Only Tolerance, Threads and MemoryLimit of the options count.
func Check(problem sdlcp.Problem, solution sdlcp.Solution, options Options) (Result, error) {
	s, err := newSession(problem, Options{Tolerance: options.Tolerance, Threads: options.Threads}, nil)
	if err != nil {
		return Result{}, err
	}
	defer s.team.Close()
	c := check{s, solution, sdlcp.LayoutWith(problem, solution)}
	// Float64 will do for a point written in it, unless rounding could hide the answer.
	bits := float64Bits
	if s.options.wantsDigits() || precisionOf(solution) > doubleDoubleBits {
		bits = max(s.options.toleranceBits(), precisionOf(solution)) + guardBits
	}
	for {
		if err := options.MemoryLimit.admit(checkMatrices * int64(c.layout.Size) * numberBytes(bits)); err != nil {
			return Result{}, err
		}
		f := inPrecision[finding]{checker[float64](c), checker[doubledouble.Float](c), checker[bigfloat.Float](c)}.call(bits)
		if !f.doubtful || bits > rescueBits {
			f.Elapsed = time.Since(s.began)
			return f.Result, nil
		}
		bits = 2*bits - 2
	}
}

type check struct {
	*session
	solution sdlcp.Solution
	layout   *sdlcp.Layout
}

// finding is a check's result, and whether more digits might change it.
type finding struct {
	Result
	doubtful bool
}

func checker[T any](c check) func(linalg.Arithmetic[T]) finding {
	return func(a linalg.Arithmetic[T]) finding {
		e := linalg.NewEngine(a, c.team)
		point, tolerance, work := sdlcp.Gather(e, c.layout, c.solution), e.Import(c.options.Tolerance), memory.Make[T](c.layout.Size)
		var v sdlcp.Verdict
		var proof Result
		switch given := c.problem.(type) {
		case *sdlcp.General:
			v = sdlcp.ConvertGeneral(e, given).Verify(e, point, tolerance, work)
		case *sdlcp.SDP:
			problem := sdlcp.Convert(e, given)
			if v = problem.Verify(e, point, tolerance, work); !(v.LogBound <= c.options.Tolerance.Log()) {
				proof = proveInfeasible(e, problem, point, tolerance, true, true)
			}
		}
		f := finding{Result: Result{Status: Optimal, Quality: v.Quality, CertificateError: number.NaN(), Solution: c.solution}}
		if limit := c.options.Tolerance.Log(); proof.Status != "" {
			f.Result = proof
		} else if !(v.LogBound <= limit) {
			f.Status, f.doubtful = Inaccurate, v.LogDoubt > v.LogError()-2 || v.LogError() <= limit
		}
		f.Digits = digitsOf(e.Bits())
		return f
	}
}

// precisionOf returns the most bits that a number of the solution has.
func precisionOf(s sdlcp.Solution) int {
	bits := float64Bits
	note := func(x number.Number) {
		if wide := x.Wide(); wide != nil {
			bits = max(bits, int(wide.Prec()))
		}
	}
	for _, x := range s.Variables {
		note(x)
	}
	for _, entries := range []iter.Seq[sdlcp.EntryOf[number.Number]]{s.X, s.Y} {
		for entry := range entries {
			note(entry.Value)
		}
	}
	return bits
}
