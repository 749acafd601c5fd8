package sdpa

import (
	"fmt"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// denseReader places a stream of numbers in the matrices: block after block,
// full blocks row by row and diagonal blocks as vectors. Like SDPA, it pays no
// heed to braces and line breaks.
type denseReader struct {
	*parser
	perMatrix int64
	count     int64
	// next is the position that the next number takes, in the matrix after those done.
	next    sdlcp.Entry
	done    []sdlcp.Sparse
	current sdlcp.Sparse
	// square holds the rows of the block being read, to check its symmetry.
	square []datum
	// asymmetry is held back, as a wrong count of numbers would be its real cause.
	asymmetry error
	lastLine  int
}

func newDenseReader(p *parser) *denseReader {
	return &denseReader{parser: p, perMatrix: numbersIn(p.problem.Blocks), done: make([]sdlcp.Sparse, p.first)}
}

// isTotal reports whether count numbers fill the matrices. It divides, as the product could overflow.
func (d *denseReader) isTotal(count int64) bool {
	return count%d.perMatrix == 0 && count/d.perMatrix == int64(d.last-d.first+1)
}

func (d *denseReader) addLine(f fields) error {
	for field := f.next(); field != nil; field = f.next() {
		value, err := d.Datum(field)
		if err != nil {
			return err
		}
		d.add(value, d.Line)
	}
	return nil
}

func (d *denseReader) add(value datum, line int) {
	d.count++
	if len(d.done) > d.last {
		return
	}
	d.lastLine = line
	e := d.next
	e.Value, e.Decimal = value.Float, value.Decimal
	block := d.problem.Blocks[e.Block]
	if !block.IsVector() {
		d.square = append(memory.Reserve(d.square, 1), value)
	}
	if e.Row > e.Col {
		if mirror := d.square[int(e.Col)*block.Size+int(e.Row)]; d.asymmetry == nil && !d.Equal(mirror, value) {
			d.asymmetry = d.ErrorAt(line, fmt.Sprintf("%s is %s, but its mirror image is %s; a dense matrix must be symmetric",
				d.describe(len(d.done), e), d.Show(value), d.Show(mirror)))
		}
	} else if !isZero(e) {
		d.current = append(memory.Reserve(d.current, 1), e)
	}
	d.advance(block)
}

func (d *denseReader) advance(block sdlcp.Block) {
	at := &d.next
	at.Col++
	switch {
	case block.IsVector():
		at.Row++
	case int(at.Col) == block.Size:
		at.Row, at.Col = at.Row+1, 0
	}
	if int(at.Row) < block.Size {
		return
	}
	*at, d.square = sdlcp.Entry{Block: at.Block + 1}, d.square[:0]
	if int(at.Block) == len(d.problem.Blocks) {
		d.done = append(d.done, slices.Clone(d.current))
		at.Block, d.current = 0, d.current[:0]
	}
}

// fault says why the numbers added do not make all the symmetric matrices, or returns nil.
func (d *denseReader) fault() error {
	if d.isTotal(d.count) {
		return d.asymmetry
	}
	cause := fmt.Sprintf("the lines are not sparse entries, and dense data need %d matrices of %d numbers, but there are %d numbers",
		d.last-d.first+1, d.perMatrix, d.count)
	if len(d.done) > d.last {
		cause += "; a diagonal block is written as a vector, and a decimal comma splits a number in two"
	}
	return d.ErrorAt(d.lastLine, cause)
}
