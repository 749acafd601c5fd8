package cbf

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// A line has at most 509 characters, of which five indices may take 55.
// A longer number is rounded to so many digits that its signs and exponent fit as well.
const longestNumber, roundedDigits = 450, 430

// Caveats returns what a user should know of the file that Write makes of the model.
func Caveats(m *sdlcp.Triplets) (caveats []string) {
	isHermitian := func(c sdlcp.Block) bool { return c.Cone == sdlcp.Hermitian }
	if slices.ContainsFunc(m.Variables, isHermitian) || slices.ContainsFunc(m.Constraints, isHermitian) {
		caveats = append(caveats, "CBF has no complex numbers, so each Hermitian matrix becomes a real one of twice the order")
	}
	isLong := func(v sdlcp.Value) bool {
		return v.Decimal != 0 && len(textfile.Datum(v).Text(&m.Decimals)) > longestNumber
	}
	if m.Has(isLong) {
		caveats = append(caveats, fmt.Sprintf("CBF limits the length of a line, so the longest numbers are rounded to %d digits", roundedDigits))
	}
	return caveats
}

// Write writes a model in version 1, which every reader knows. Every number that fits a line is exact.
//
// The data of a Hermitian cone, A + iB, become [A, −B; B, A]. For a variable that keeps every
// inner product, if the real matrix Z stands for Z_11 + Z_22 + i(Z_21 − Z_12).
func Write(to io.Writer, m *sdlcp.Triplets) error {
	w := writer{textfile.NewWriter(to, &m.Decimals), m, numberCones(m.Variables), numberCones(m.Constraints)}
	for _, c := range m.Matrix {
		if w.constraints.shapeOf(c.Constraint) == matrix && w.variables.shapeOf(c.Variable) == matrix {
			return errors.New("CBF has no matrix variables within matrix constraints")
		}
	}
	sense := "MIN"
	if m.Maximise {
		sense = "MAX"
	}
	w.Put("VER\n1\n\nOBJSENSE\n", sense, "\n")
	w.matrixCones("PSDVAR", w.variables)
	w.scalarCones("VAR", w.variables)
	w.matrixCones("PSDCON", w.constraints)
	w.scalarCones("CON", w.constraints)
	for _, l := range objectiveLayouts {
		w.table(l)
	}
	if m.Offset != (sdlcp.Value{}) {
		w.Put("\nOBJBCOORD\n", w.spell(m.Offset), "\n")
	}
	for _, l := range constraintLayouts {
		w.table(l)
	}
	return w.Flush()
}

type writer struct {
	textfile.Writer
	model                  *sdlcp.Triplets
	variables, constraints numbering
}

func (w writer) spell(v sdlcp.Value) string {
	text := w.Text(textfile.Datum(v))
	if len(text) <= longestNumber {
		return text
	}
	return w.model.Decimals.Value(v.Decimal, v.Float, number.Bits(roundedDigits)).Text('e', roundedDigits-1)
}

// numbering has the file's index for each matrix among some cones, and for the first scalar of each vector.
type numbering struct {
	cones             []sdlcp.Block
	indices           []int32
	scalars, matrices int
}

func numberCones(cones []sdlcp.Block) numbering {
	n := numbering{cones: cones, indices: memory.Make[int32](len(cones))}
	for i, c := range cones {
		if c.Cone.IsMatrix() {
			n.indices[i] = int32(n.matrices)
			n.matrices++
		} else {
			n.indices[i] = int32(n.scalars)
			n.scalars += c.Size
		}
	}
	return n
}

func (n numbering) shapeOf(p sdlcp.Position) shape {
	if n.cones[p.Block].Cone.IsMatrix() {
		return matrix
	}
	return scalar
}

func (w writer) matrixCones(keyword string, n numbering) {
	if n.matrices > 0 {
		w.Put("\n", keyword, "\n", strconv.Itoa(n.matrices), "\n")
	}
	for _, c := range n.cones {
		switch c.Cone {
		case sdlcp.Semidefinite:
			w.Put(strconv.Itoa(c.Size), "\n")
		case sdlcp.Hermitian:
			w.Put(strconv.Itoa(2*c.Size), "\n")
		}
	}
}

func (w writer) scalarCones(keyword string, n numbering) {
	if n.scalars > 0 {
		w.Put("\n", keyword, "\n", strconv.Itoa(n.scalars), " ", strconv.Itoa(len(n.cones)-n.matrices), "\n")
	}
	for _, c := range n.cones {
		if !c.Cone.IsMatrix() {
			w.Put(coneNames[c.Cone], " ", strconv.Itoa(c.Size), "\n")
		}
	}
}

// coefficients yields the data that belong in a section. The place on an absent side means nothing.
func (w writer) coefficients(l layout) iter.Seq[sdlcp.Coefficient] {
	return func(yield func(sdlcp.Coefficient) bool) {
		offer := func(c sdlcp.Coefficient) bool {
			belongs := (l.constraint == absent || w.constraints.shapeOf(c.Constraint) == l.constraint) &&
				(l.variable == absent || w.variables.shapeOf(c.Variable) == l.variable)
			return !belongs || yield(c)
		}
		terms, coefficients := w.model.Cost, []sdlcp.Coefficient(nil)
		switch {
		case l.variable == absent:
			terms = w.model.Constant
		case l.constraint != absent:
			terms, coefficients = nil, w.model.Matrix
		}
		for _, t := range terms {
			if !offer(sdlcp.Coefficient{Constraint: t.Position, Variable: t.Position, Value: t.Value}) {
				return
			}
		}
		for _, c := range coefficients {
			if !offer(c) {
				return
			}
		}
	}
}

// image is where a coefficient goes in the file.
type image struct {
	at      [mostIndices]int32
	negated bool
}

// images appends the images of a coefficient: one, or two in a Hermitian cone. They lie in the lower triangle.
func (w writer) images(to []image, l layout, c sdlcp.Coefficient) []image {
	var (
		at   [mostIndices]int32
		cone sdlcp.Block
	)
	locate := func(slot int, of shape, n numbering, p sdlcp.Position) {
		switch of {
		case scalar:
			at[slot] = n.indices[p.Block] + p.Row
		case matrix:
			at[slot], at[atRow], at[atCol], cone = n.indices[p.Block], p.Col, p.Row, n.cones[p.Block]
		}
	}
	locate(atConstraint, l.constraint, w.constraints, c.Constraint)
	locate(atVariable, l.variable, w.variables, c.Variable)
	if cone.Cone != sdlcp.Hermitian {
		return append(to, image{at: at})
	}
	n, row, col, twin := int32(cone.Size), at[atRow], at[atCol], at
	if row >= col {
		twin[atRow], twin[atCol] = n+row, n+col
		return append(to, image{at: at}, image{at: twin})
	}
	// The place holds B at (row, col), and B is skew.
	at[atRow], twin[atRow], twin[atCol] = n+row, n+col, row
	return append(to, image{at: at}, image{at: twin, negated: true})
}

func (w writer) table(l layout) {
	var images []image
	count := 0
	for c := range w.coefficients(l) {
		images = w.images(images[:0], l, c)
		count += len(images)
	}
	if count == 0 {
		return
	}
	w.Put("\n", l.keyword, "\n", strconv.Itoa(count), "\n")
	slots := l.slots()
	for c := range w.coefficients(l) {
		images = w.images(images[:0], l, c)
		for _, image := range images {
			for _, slot := range slots {
				w.Put(strconv.Itoa(int(image.at[slot])), " ")
			}
			value := w.spell(c.Value)
			if image.negated {
				value = sdlcp.NegatedText(value)
			}
			w.Put(value, "\n")
		}
	}
}
