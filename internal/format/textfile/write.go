package textfile

import (
	"bufio"
	"io"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// Writer writes a problem's file, with every decimal exact. It keeps its first error for Flush.
type Writer struct {
	*bufio.Writer
	decimals *sdlcp.Decimals
}

// NewWriter takes the texts that the problem's numbers name.
func NewWriter(to io.Writer, decimals *sdlcp.Decimals) Writer {
	return Writer{bufio.NewWriterSize(to, BufferBytes), decimals}
}

// Put writes texts with nothing between them.
func (w Writer) Put(texts ...string) {
	for _, text := range texts {
		_, _ = w.WriteString(text)
	}
}

// Text spells a number.
func (w Writer) Text(d Datum) string { return d.Text(w.decimals) }

// Text spells a number as one decimal or fraction, though what is stored is a sum where duplicates were added.
func (d Datum) Text(decimals *sdlcp.Decimals) string {
	text := decimals.Text(d.Decimal, d.Float)
	if !strings.Contains(text, " ") {
		return text
	}
	return number.ExactText(sdlcp.ExactSum(text))
}
