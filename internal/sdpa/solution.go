package sdpa

import (
	"bufio"
	"io"
	"iter"
	"strconv"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// WriteSolution writes s in CSDP's layout: x on line one, then
// "1 block i j value" for X and "2 block i j value" for Y. Each number has the
// fewest digits that read back exactly at its precision.
func WriteSolution(w io.Writer, s sdlcp.Solution) error {
	return WriteSolutionAs(w, s, number.Number.AppendScientific)
}

// Spelling appends a number to a text.
type Spelling func(n number.Number, text []byte) []byte

// WriteSolutionAs is WriteSolution with another spelling of the numbers.
func WriteSolutionAs(w io.Writer, s sdlcp.Solution, spell Spelling) error {
	out := bufio.NewWriterSize(w, textfile.BufferBytes)
	// The writer keeps its first error, and returns it from every later call.
	for _, x := range s.Variables {
		_, _ = out.Write(spell.word(out.AvailableBuffer(), x))
	}
	_ = out.WriteByte('\n')
	writeMatrix(out, matrixX, s.X, spell)
	writeMatrix(out, matrixY, s.Y, spell)
	return out.Flush()
}

// writeMatrix stops at the first error, and leaves it in out.
func writeMatrix(out *bufio.Writer, matrix byte, entries iter.Seq[sdlcp.EntryOf[number.Number]], spell Spelling) {
	if entries == nil {
		return
	}
	var line []byte
	for e := range entries {
		line = append(line[:0], '0'+matrix, ' ')
		for _, index := range [...]int32{e.Block, e.Row, e.Col} {
			line = append(strconv.AppendInt(line, int64(index)+1, 10), ' ')
		}
		line = append(spell.word(line, e.Value), '\n')
		if _, err := out.Write(line); err != nil {
			return
		}
	}
}

// word ends even the last number of a line with a space, as CSDP does and some of its callers require.
func (spell Spelling) word(text []byte, value number.Number) []byte {
	return append(spell(value, text), ' ')
}
