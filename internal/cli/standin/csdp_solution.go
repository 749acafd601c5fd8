package standin

import (
	"io"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdpa"
)

// csdpDigits is the number of significant digits in %.18e.
const csdpDigits = 19

// writeCSDPSolution differs from sdpa.WriteSolution in keeping CSDP's fixed width: 1 is not "1e+00".
func writeCSDPSolution(w io.Writer, s sdlcp.Solution) error {
	return sdpa.WriteSolutionAs(w, s, func(n number.Number, text []byte) []byte { return append(text, csdpNumber(n)...) })
}

// csdpNumber keeps any further digits, as the verdict may rest on them.
func csdpNumber(n number.Number) string {
	if number.Wide(n) != nil {
		all := n.AppendScientific(nil)
		if number.Digits(all) > csdpDigits {
			return string(all)
		}
	}
	return n.Rounded(csdpDigits)
}
