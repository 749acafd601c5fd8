package report

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// How far a table shows an error, and a time.
const (
	ErrorDigits   = 2
	SecondsPlaces = 4
)

// DigitsOf returns the number of digits that a tolerance asks for.
func DigitsOf(tolerance number.Number) int { return int(math.Round(-tolerance.Log() / math.Ln10)) }

// supported writes an objective as far as the first digit that the errors, or an estimate of its own error, leave in doubt.
func supported(objective number.Number, q sdlcp.Quality, doubt number.Number) string {
	if !finite(objective) {
		return none
	}
	all := objective.String()
	most := number.Digits(all)
	worst := q.DIMACS.Worst()
	if relative := doubt.Log() - max(0, objective.Log()); relative > worst.Log() {
		worst = number.Exp(relative)
	}
	digits := SupportedDigits(objective, worst, most)
	if digits == most {
		return all
	}
	rounded, err := number.Parse(objective.Rounded(digits))
	if err != nil { // rounded up beyond the range of a text
		return all
	}
	return rounded.String()
}

// SupportedDigits counts, up to most, the significant digits of an objective as
// far as the first that is in doubt, given its largest DIMACS error.
func SupportedDigits(objective, worst number.Number, most int) int {
	// Even a poor point has a size.
	const least = 2
	// The errors are relative to 1 + |objective|, near enough.
	leading := math.Floor(objective.Log() / math.Ln10)
	doubt := math.Floor((worst.Log() + max(0, objective.Log())) / math.Ln10)
	digits := max(leading-doubt+1, least)
	if digits < float64(most) {
		return int(digits)
	}
	return most
}
