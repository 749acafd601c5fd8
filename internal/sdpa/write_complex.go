package sdpa

import (
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// WriteComplex writes an SDP as a complex SDPA file. A block that has the form [A, −B; B, A]
// in every matrix, with B not always zero, is written as the Hermitian A + iB of half its order.
func WriteComplex(to io.Writer, p *sdlcp.Conic) error {
	w := newWriter(to, &p.Decimals)
	folded, header := w.embeddings(p), *p
	if !slices.Contains(folded, true) {
		return WriteSparse(to, p)
	}
	header.Blocks = slices.Clone(p.Blocks)
	for b := range folded {
		if folded[b] {
			header.Blocks[b].Size /= 2
		}
	}
	w.sdpHeader(&header)
	for k, f := range p.F {
		prefix := strconv.Itoa(k)
		for i, e := range f {
			if folded[e.Block] {
				w.foldedEntry(prefix, f, e, int32(header.Blocks[e.Block].Size))
			} else {
				w.entries(prefix, f[i:i+1])
			}
		}
	}
	return w.Flush()
}

// embeddings tells for each block whether it is the real form of a Hermitian one.
func (w writer) embeddings(p *sdlcp.Conic) []bool {
	hasB, broken := make([]bool, len(p.Blocks)), make([]bool, len(p.Blocks))
	for _, f := range p.F {
		for _, e := range f {
			block := p.Blocks[e.Block]
			if broken[e.Block] || block.IsVector() || block.Size%2 != 0 {
				continue
			}
			n := int32(block.Size / 2)
			twin, value := e, w.Text(datumOf(e))
			switch {
			case e.Col < n:
				twin.Row, twin.Col = e.Row+n, e.Col+n
			case e.Row >= n:
				twin.Row, twin.Col = e.Row-n, e.Col-n
			default:
				twin.Row, twin.Col, value = e.Col-n, e.Row+n, sdlcp.NegatedText(value)
				hasB[e.Block] = true
			}
			other := w.Text(valueAt(f, twin))
			broken[e.Block] = other != value && sdlcp.ExactSum(other).Cmp(sdlcp.ExactSum(value)) != 0
		}
	}
	for b := range hasB {
		hasB[b] = hasB[b] && !broken[b]
	}
	return hasB
}

// foldedEntry writes the line that e gives rise to, if any: each place of A + iB takes one, from A or else from −B.
func (w writer) foldedEntry(prefix string, f sdlcp.Sparse, e sdlcp.Entry, n int32) {
	at := sdlcp.Entry{Block: e.Block, Row: e.Row, Col: e.Col % n}
	if at.Row > at.Col {
		return
	}
	re, im := valueAt(f, at), valueAt(f, sdlcp.Entry{Block: at.Block, Row: at.Col, Col: at.Row + n})
	if e.Col >= n && !re.IsZero() {
		return
	}
	imaginary := w.Text(im)
	if !strings.ContainsAny(imaginary[:1], "+-") {
		imaginary = "+" + imaginary
	}
	w.entry(prefix, at, w.Text(re)+imaginary+"j")
}
