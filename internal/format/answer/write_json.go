package answer

import (
	"bufio"
	"io"
	"math"
	"strconv"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
)

// jsonWriter leaves its first error in out. It writes a row to a line, and never holds the text.
type jsonWriter struct{ out *bufio.Writer }

func (a Answer) writeJSON(w io.Writer) error {
	parts := a.parts()
	j := jsonWriter{bufio.NewWriterSize(w, textfile.BufferBytes)}
	j.put("{\n  \"" + statusName + "\": " + strconv.Quote(a.Status))
	j.key(primalName)
	j.number(a.PrimalObjective)
	j.key(dualName)
	j.number(a.DualObjective)
	for _, p := range parts {
		j.key(p.name)
		if p.isList {
			j.lines(len(p.arrays), indent, func(i int) { j.array(p.arrays[i], indent+indent) })
		} else {
			j.array(p.arrays[0], indent)
		}
	}
	j.put("\n}\n")
	return j.out.Flush()
}

const indent = "  "

func (j jsonWriter) put(text string) { _, _ = j.out.WriteString(text) }

func (j jsonWriter) key(name string) { j.put(",\n" + indent + `"` + name + `": `) }

func (j jsonWriter) number(x number.Number) {
	if number.Wide(x) == nil && !(math.Abs(x.Float64()) <= math.MaxFloat64) {
		j.put("null")
	} else {
		j.put(x.String())
	}
}

// lines writes a list with a member to a line.
func (j jsonWriter) lines(count int, margin string, member func(i int)) {
	if count == 0 {
		j.put("[]")
		return
	}
	before := "[\n"
	for i := range count {
		j.put(before + margin + indent)
		member(i)
		before = ",\n"
	}
	j.put("\n" + margin + "]")
}

func (j jsonWriter) array(a array, margin string) {
	if !a.isComplex {
		j.reals(a, a.real, margin)
		return
	}
	j.put(`{"real": `)
	j.reals(a, a.real, margin)
	j.put(`, "imag": `)
	j.reals(a, a.imag, margin)
	j.put("}")
}

func (j jsonWriter) reals(a array, element func(int) number.Number, margin string) {
	n := a.shape[0]
	row := func(i int) {
		j.put("[")
		for k := range n {
			if k > 0 {
				j.put(", ")
			}
			j.number(element(i*n + k))
		}
		j.put("]")
	}
	if a.isMatrix() {
		j.lines(n, margin, row)
	} else {
		row(0)
	}
}
