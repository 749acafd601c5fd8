package sdlcpsolve

import (
	"fmt"
	"math"
	"strconv"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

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
