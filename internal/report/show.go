package report

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/answer"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

const (
	// mostShown bounds the values of x, and the blocks of a group, that get a line each.
	mostShown = 20
	// leastShownDigits is for a loose tolerance.
	leastShownDigits = 4
)

// Show writes the variables to so many digits, and the rank and extreme eigenvalues of the blocks.
func Show(w io.Writer, summary answer.Summary, digits int) error {
	p := NewPrinter(w)
	showVariables(p, summary, max(digits, leastShownDigits))
	for _, group := range summary.Groups {
		header := []string{"block", "size"}
		for _, name := range group.Names {
			header = append(header, "rank "+name, "λ min", "λ max")
		}
		p.Printf("\n")
		p.Grid(header, blockRows(group.Blocks))
	}
	return p.Err()
}

func showVariables(p *Printer, summary answer.Summary, digits int) {
	if summary.Length > 0 {
		p.Printf("\n")
	}
	for k := range min(summary.Length, mostShown) {
		re, im := summary.Variable(k)
		label, text, imaginary := fmt.Sprintf("%s(%d)", summary.Name, k+1), signed(re, digits, " "), signed(im, digits, "+")+"i"
		switch {
		case im.IsZero():
			p.folded(label, text)
		case labelWidth+len(text+imaginary) <= Width:
			p.Printf(labelled, label, text+imaginary)
		default:
			p.folded(label, text)
			p.folded("", imaginary)
		}
	}
	if summary.Length > mostShown {
		p.Printf(labelled, "…", fmt.Sprintf("%d more; --solution writes them all", summary.Length-mostShown))
	}
}

func signed(x number.Number, digits int, plus string) string {
	if x.IsZero() {
		return plus + "0"
	}
	text := cmp.Or(Rounded(x, digits), none)
	if !math.Signbit(x.Float64()) {
		return plus + text
	}
	return text
}

// blockRows sums the later blocks up, in a row for each kind.
func blockRows(blocks []answer.Block) (rows [][]string) {
	shown := min(len(blocks), mostShown)
	for _, b := range blocks[:shown] {
		rows = append(rows, blockRow(fmt.Sprint(b.Index+1, " ", sdlcp.ConeName(b.Cone)), b))
	}
	var (
		totals []answer.Block
		counts []int
	)
	for _, b := range blocks[shown:] {
		i := slices.IndexFunc(totals, func(total answer.Block) bool { return total.Cone == b.Cone })
		if i < 0 {
			totals, counts = append(totals, b), append(counts, 1)
		} else {
			totals[i], counts[i] = joined(totals[i], b), counts[i]+1
		}
	}
	for i, total := range totals {
		rows = append(rows, blockRow(fmt.Sprint("+", counts[i], " ", sdlcp.ConeName(total.Cone)), total))
	}
	return rows
}

func joined(a, b answer.Block) answer.Block {
	less := func(x, y number.Number) bool { return math.Signbit(x.Sub(y).Float64()) }
	a.Size += b.Size
	for side, s := range b.Spectra {
		total := &a.Spectra[side]
		total.Rank += s.Rank
		if less(s.Least, total.Least) {
			total.Least = s.Least
		}
		if less(total.Greatest, s.Greatest) {
			total.Greatest = s.Greatest
		}
	}
	return a
}

func blockRow(label string, b answer.Block) []string {
	const digits = 3
	row := []string{label, strconv.Itoa(b.Size)}
	for _, s := range b.Spectra {
		row = append(row, strconv.Itoa(s.Rank), signed(s.Least, digits, ""), signed(s.Greatest, digits, ""))
	}
	return row
}
