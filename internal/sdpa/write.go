package sdpa

import (
	"io"
	"strconv"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// WriteSparse writes an SDP as a sparse SDPA file. Like the other writers of problems, it keeps every decimal exact.
func WriteSparse(to io.Writer, p *sdlcp.Conic) error {
	w := newWriter(to, &p.Decimals)
	w.sdpHeader(p)
	for k, f := range p.F {
		w.entries(strconv.Itoa(k), f)
	}
	if denseCount(p) == entryFields*float64(p.Nonzeros()) {
		// The numbers would also fill a dense file. One more entry removes the doubt.
		k, zero := firstZero(p)
		w.entries(strconv.Itoa(k), sdlcp.Sparse{zero})
	}
	return w.Flush()
}

// firstZero finds a place with no entry, in a problem that has one.
func firstZero(p *sdlcp.Conic) (matrix int, zero sdlcp.Entry) {
	for k, f := range p.F {
		for e := range sdlcp.Positions[float64](p.Blocks) {
			if valueAt(f, e).IsZero() {
				return k, e
			}
		}
	}
	panic("sdpa: every matrix is full")
}

// WriteGeneral writes an SDLCP file.
func WriteGeneral(to io.Writer, p *sdlcp.General) error {
	w := newWriter(to, &p.Decimals)
	w.Put(strconv.Itoa(p.K()), " = equations\n", strconv.Itoa(p.Free), " = free variables\n")
	w.structure(p.Blocks)
	w.vector(p.RHS, p.RHSDecimals)
	for k := range p.K() {
		equation := strconv.Itoa(k + 1)
		w.entries(equation+" X", p.P[k])
		w.entries(equation+" Y", p.Q[k])
		for _, e := range p.B[k] {
			w.Put(equation, " z ", index(e.Col), " ", w.Text(datumOf(e)), "\n")
		}
	}
	if p.Nonzeros() == 0 {
		w.entries("1 X", sdlcp.Sparse{{}}) // only an entry marks the kind of the file
	}
	return w.Flush()
}

// writer writes the parts of a problem.
type writer struct{ textfile.Writer }

func newWriter(to io.Writer, decimals *sdlcp.Decimals) writer {
	return writer{textfile.NewWriter(to, decimals)}
}

func index(i int32) string { return strconv.Itoa(int(i) + 1) }

func (w writer) sdpHeader(p *sdlcp.Conic) {
	w.Put(strconv.Itoa(p.M()), " = variables\n")
	w.structure(p.Blocks)
	w.vector(p.Cost, p.CostDecimals)
}

func (w writer) structure(blocks []sdlcp.Block) {
	sizes := make([]string, len(blocks))
	for i, b := range blocks {
		sizes[i] = strconv.Itoa(b.Size)
		if b.IsVector() {
			sizes[i] = "-" + sizes[i]
		}
	}
	w.Put(strconv.Itoa(len(blocks)), " = blocks\n", strings.Join(sizes, " "), "\n")
}

func (w writer) vector(values []float64, decimals []sdlcp.Decimal) {
	separator := ""
	for i, value := range values {
		w.Put(separator, w.Text(datum{Float: value, Decimal: sdlcp.DecimalAt(decimals, i)}))
		separator = " "
	}
	w.Put("\n")
}

func (w writer) entries(prefix string, f sdlcp.Sparse) {
	for _, e := range f {
		w.entry(prefix, e, w.Text(datumOf(e)))
	}
}

func (w writer) entry(prefix string, at sdlcp.Entry, value string) {
	w.Put(prefix, " ", index(at.Block), " ", index(at.Row), " ", index(at.Col), " ", value, "\n")
}
