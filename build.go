package sdlcpsolve

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/guard"
)

// builder validates a caller's data as it copies them. Its errors name the field at fault.
type builder[T Scalar] struct {
	blocks   []sdlcp.Block
	decimals sdlcp.Decimals
}

func build[T Scalar](copyData func(*builder[T]) (sdlcp.Problem, error)) (_ *Problem, err error) {
	defer new(guard.Guard).Catch(&err)
	data, err := copyData(new(builder[T]))
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrInput, err)
	}
	return newProblem(data, nil)
}

func copyBlocks(given []Block) ([]sdlcp.Block, error) {
	if err := inRange("the number of blocks", len(given), 1, sdlcp.MaxBlocks); err != nil {
		return nil, err
	}
	order := 0
	for i, b := range given {
		var err error
		switch b.Cone {
		case Semidefinite:
			err = inRange("Size", b.Size, 1, sdlcp.MaxDenseOrder)
		case Nonnegative:
			err = inRange("Size", b.Size, 1, sdlcp.MaxOrder)
		default:
			err = fmt.Errorf("only NewConic takes a %s cone", sdlcp.ConeName(b.Cone))
			if sdlcp.ConeName(b.Cone) == "" {
				err = fmt.Errorf("there is no cone %d", b.Cone)
			}
		}
		if err != nil {
			return nil, fmt.Errorf("in Blocks[%d], %w", i, err)
		}
		order += b.Size
		if order > sdlcp.MaxOrder {
			return nil, fmt.Errorf("the block sizes add up to more than the limit of %d", sdlcp.MaxOrder)
		}
	}
	return slices.Clone(given), nil
}

func (b *builder[T]) sdp(given SDP[T]) (_ *sdlcp.Conic, err error) {
	b.blocks, err = copyBlocks(given.Blocks)
	if err != nil {
		return nil, err
	}
	m := len(given.Cost)
	if err := inRange("the number of costs", m, 0, sdlcp.MaxVariables); err != nil {
		return nil, err
	}
	if len(given.F) != m+1 {
		return nil, fmt.Errorf("the length of F is %d, but must be %d: F_0, and a matrix for each cost", len(given.F), m+1)
	}
	p := &sdlcp.Conic{Blocks: b.blocks, Cost: make([]float64, m), CostDecimals: make([]sdlcp.Decimal, m), F: make([]sdlcp.Sparse, m+1)}
	for i, cost := range given.Cost {
		p.Cost[i], p.CostDecimals[i], err = b.value(cost)
		if err != nil {
			return nil, fmt.Errorf("in Cost[%d], %w", i, err)
		}
	}
	for i, f := range given.F {
		p.F[i], err = b.matrix(f)
		if err != nil {
			return nil, fmt.Errorf("in F[%d], %w", i, err)
		}
	}
	p.Decimals = b.decimals
	return p, nil
}

func (b *builder[T]) general(given SDLCP[T]) (_ *sdlcp.General, err error) {
	b.blocks, err = copyBlocks(given.Blocks)
	if err != nil {
		return nil, err
	}
	count, dimension := len(given.Equations), sdlcp.Dimension(b.blocks)
	if err := cmp.Or(inRange("Free", given.Free, 0, sdlcp.MaxVariables), inRange("the number of equations", count, 1, sdlcp.MaxVariables)); err != nil {
		return nil, err
	}
	if count != dimension+given.Free {
		return nil, fmt.Errorf("the number of equations is %d, but must be %d: %d for the independent entries of X, and %d for the free variables",
			count, dimension+given.Free, dimension, given.Free)
	}
	p := &sdlcp.General{
		Blocks: b.blocks, Free: given.Free, RHS: make([]float64, count), RHSDecimals: make([]sdlcp.Decimal, count),
		P: make([]sdlcp.Sparse, count), Q: make([]sdlcp.Sparse, count), B: make([]sdlcp.Sparse, count),
	}
	for k, equation := range given.Equations {
		var faults [len(equationFields)]error
		p.P[k], faults[0] = b.matrix(equation.P)
		p.Q[k], faults[1] = b.matrix(equation.Q)
		p.B[k], faults[2] = b.coefficients(equation.B, given.Free)
		p.RHS[k], p.RHSDecimals[k], faults[3] = b.value(equation.R)
		for i, err := range faults {
			if err != nil {
				return nil, fmt.Errorf("in Equations[%d].%s, %w", k, equationFields[i], err)
			}
		}
	}
	p.Decimals = b.decimals
	return p, nil
}

var equationFields = [...]string{"P", "Q", "B", "R"}

// matrix returns the nonzero entries in the upper triangle, in order.
func (b *builder[T]) matrix(given []Entry[T]) (_ sdlcp.Sparse, err error) {
	f := make(sdlcp.Sparse, len(given))
	for k, e := range given {
		f[k], err = b.entry(e)
		if err != nil {
			return nil, fmt.Errorf("entry %d: %w", k, err)
		}
	}
	slices.SortFunc(f, sdlcp.ComparePositions)
	for k := 1; k < len(f); k++ {
		if sdlcp.ComparePositions(f[k-1], f[k]) == 0 {
			return nil, fmt.Errorf("(%d, %d) of block %d is given twice, counting its mirror image", f[k].Row, f[k].Col, f[k].Block)
		}
	}
	return withoutZeros(f), nil
}

func (b *builder[T]) entry(e Entry[T]) (sdlcp.Entry, error) {
	if err := inRange("Block", e.Block, 0, len(b.blocks)-1); err != nil {
		return sdlcp.Entry{}, err
	}
	block := b.blocks[e.Block]
	if err := cmp.Or(inRange("Row", e.Row, 0, block.Size-1), inRange("Col", e.Col, 0, block.Size-1)); err != nil {
		return sdlcp.Entry{}, err
	}
	if block.IsVector() && e.Row != e.Col {
		return sdlcp.Entry{}, fmt.Errorf("block %d is diagonal, so it has no entry (%d, %d)", e.Block, e.Row, e.Col)
	}
	value, decimal, err := b.value(e.Value)
	return sdlcp.Entry{Block: int32(e.Block), Row: int32(min(e.Row, e.Col)), Col: int32(max(e.Row, e.Col)), Decimal: decimal, Value: value}, err
}

// coefficients returns an equation's nonzero coefficients of z, in order.
func (b *builder[T]) coefficients(given map[int]T, free int) (sdlcp.Sparse, error) {
	if len(given) > 0 && free == 0 {
		return nil, errors.New("there is a coefficient of z, but Free is 0")
	}
	f := make(sdlcp.Sparse, len(given))
	for k, j := range slices.Sorted(maps.Keys(given)) {
		if err := inRange("the index of z", j, 0, free-1); err != nil {
			return nil, err
		}
		value, decimal, err := b.value(given[j])
		if err != nil {
			return nil, fmt.Errorf("index %d: %w", j, err)
		}
		f[k] = sdlcp.Entry{Col: int32(j), Decimal: decimal, Value: value}
	}
	return withoutZeros(f), nil
}

// withoutZeros keeps a number that only rounds to zero.
func withoutZeros(f sdlcp.Sparse) sdlcp.Sparse {
	return slices.Clip(slices.DeleteFunc(f, func(e sdlcp.Entry) bool { return e.Value == 0 && e.Decimal == 0 }))
}

func inRange(what string, n, low, high int) error {
	if n < low || n > high {
		return fmt.Errorf("%s must be from %d to %d, not %d", what, low, high, n)
	}
	return nil
}

// value returns the nearest float64, and the name of a stored text where that says more.
func (b *builder[T]) value(given T) (float64, sdlcp.Decimal, error) {
	if text, ok := any(given).(string); ok {
		return b.decimal(text)
	}
	x := any(given).(float64)
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, 0, fmt.Errorf("%v is not a finite number", x)
	}
	return x, 0, nil
}

func (b *builder[T]) decimal(text string) (float64, sdlcp.Decimal, error) {
	if len(text) > sdlcp.MaxNumberBytes {
		return 0, 0, fmt.Errorf("%.32q is longer than the limit of %d characters", text, sdlcp.MaxNumberBytes)
	}
	rounded, name, err := b.parse(text)
	switch {
	case err != nil:
		return 0, 0, fmt.Errorf("%.32q: %w", text, err)
	case math.IsInf(rounded, 0):
		return 0, 0, fmt.Errorf("%.32q is too large for double precision", text)
	case name > sdlcp.MaxLongNumbers:
		return 0, 0, fmt.Errorf("more than %d numbers have over %d digits", sdlcp.MaxLongNumbers, number.FloatDigits)
	}
	return rounded, name, nil
}

func (b *builder[T]) parse(text string) (float64, sdlcp.Decimal, error) {
	if number.IsFraction(text) {
		exact, err := number.ParseFraction(text)
		if err != nil {
			return 0, 0, err
		}
		rounded, name := b.decimals.AddExact(exact)
		return rounded, name, nil
	}
	n, err := number.Parse(text)
	if err != nil || number.Wide(n) == nil {
		return n.Float64(), 0, err
	}
	// The float64 of n was rounded twice. The only possible error here is overflow, which the value shows.
	rounded, _ := strconv.ParseFloat(text, 64)
	return rounded, b.decimals.Add([]byte(text)), nil
}
