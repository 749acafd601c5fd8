package answer

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// elementsOf takes the numbers of a binary file. It transposes a square matrix of the given order, unless that is 0.
func elementsOf(re, im []float64, order int) elements {
	convert := func(values []float64) []number.Number {
		numbers := memory.Make[number.Number](len(values))
		for k, x := range values {
			if order > 0 {
				k = k%order*order + k/order
			}
			numbers[k] = number.Of(x)
		}
		return numbers
	}
	if im == nil {
		return elements{re: convert(re)}
	}
	return elements{convert(re), convert(im)}
}

// orderOf returns that of a square matrix, and 0 for any other shape.
func orderOf(shape []int) int {
	if len(shape) == 2 && shape[0] == shape[1] {
		return shape[0]
	}
	return 0
}
