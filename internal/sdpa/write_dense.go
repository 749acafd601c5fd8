package sdpa

import (
	"fmt"
	"io"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// WriteDense writes an SDP as a dense SDPA file, a row to a line.
func WriteDense(to io.Writer, p *sdlcp.Conic) error {
	// A zero and its separator are the least that a number takes.
	const leastBytes = 3
	if size := leastBytes * denseCount(p); size > textfile.MaxUnpackedBytes {
		return fmt.Errorf("a dense file would take %.0f GiB or more, and the limit is %d GiB", size/(1<<30), textfile.MaxUnpackedBytes>>30)
	}
	w := newWriter(to, &p.Decimals)
	w.sdpHeader(p)
	for _, f := range p.F {
		w.Put("{\n")
		for b, block := range p.Blocks {
			w.denseBlock(f, int32(b), block)
		}
		if _, err := w.WriteString("}\n"); err != nil {
			return err
		}
	}
	return w.Flush()
}

func (w writer) denseBlock(f sdlcp.Sparse, b int32, block sdlcp.Block) {
	n := int32(block.Size)
	line := func(place func(col int32) sdlcp.Entry) {
		before := "  {"
		for col := range n {
			w.Put(before, w.Text(valueAt(f, place(col))))
			before = ", "
		}
		w.Put("}\n")
	}
	if block.IsVector() {
		line(func(col int32) sdlcp.Entry { return sdlcp.Entry{Block: b, Row: col, Col: col} })
		return
	}
	w.Put(" {\n")
	for row := range n {
		line(func(col int32) sdlcp.Entry { return sdlcp.Entry{Block: b, Row: row, Col: col} })
	}
	w.Put(" }\n")
}

// valueAt returns what f has at the place of an entry.
func valueAt(f sdlcp.Sparse, at sdlcp.Entry) datum {
	i, found := slices.BinarySearchFunc(f, placeOf(at), func(e sdlcp.Entry, sought place) int { return placeOf(e).compare(sought) })
	if !found {
		return datum{}
	}
	return datumOf(f[i])
}

// denseCount returns how many numbers the matrices of a dense file have, which an integer might not hold.
func denseCount(p *sdlcp.Conic) float64 { return float64(numbersIn(p.Blocks)) * float64(len(p.F)) }

// numbersIn counts those of one matrix of a dense file.
func numbersIn(blocks []sdlcp.Block) (count int64) {
	for _, b := range blocks {
		if n := int64(b.Size); b.IsVector() {
			count += n
		} else {
			count += n * n
		}
	}
	return count
}
