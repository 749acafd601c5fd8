package standin

import (
	"bufio"
	"io"

	"github.com/sdlcpsolve/sdlcpsolve/internal/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

// csdpDigits is the number of significant digits in %.18e.
const csdpDigits = 19

// writeCSDPSolution differs from sdpa.WriteSolution in keeping CSDP's fixed width: 1 is not "1e+00".
func writeCSDPSolution(w io.Writer, s sdlcp.Solution) error {
	buffer := bufio.NewWriter(w)
	out := report.NewPrinter(buffer)
	for _, y := range s.Variables {
		out.Printf("%s ", csdpNumber(y))
	}
	out.Printf("\n")
	for i, matrix := range []entries{s.X, s.Y} {
		for e := range matrix {
			out.Printf("%d %d %d %d %s \n", i+1, e.Block+1, e.Row+1, e.Col+1, csdpNumber(e.Value))
		}
	}
	return buffer.Flush()
}

// csdpNumber keeps any further digits, as the verdict may rest on them.
func csdpNumber(n number.Number) string {
	if n.Wide() != nil {
		if all := n.AppendScientific(nil); number.Digits(all) > csdpDigits {
			return string(all)
		}
	}
	return n.Rounded(csdpDigits)
}
