package matfile

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// The lines that begin a range. One of equal numbers has a length in place of its limit.
const rangeByLimit, rangeByLength = "base, limit, increment", "base, length, increment"

// elementWords are those in the name of a type that tell its elements, and not its layout.
var elementWords = []string{"float", "complex", "bool", "int8", "int16", "int32", "int64", "uint8", "uint16", "uint32", "uint64"}

// numbers reads arrays of one type of element.
type numbers struct {
	*lines
	single, complex, long bool
}

// numbersOf returns what reads a numeric type, such as "float complex diagonal matrix", or nil.
func (l *lines) numbersOf(class string) func() (*Array, error) {
	words := strings.Fields(class)
	n := numbers{l, slices.Contains(words, "float"), slices.Contains(words, "complex"), strings.Contains(class, "int64")}
	layout := strings.Join(slices.DeleteFunc(words, func(word string) bool { return slices.Contains(elementWords, word) }), " ")
	switch {
	case layout == "scalar", class == "bool":
		return func() (*Array, error) { return n.block([]int{1, 1}, 1) }
	case layout == "matrix", class == "null_matrix":
		return n.dense
	case layout == "sparse matrix":
		return n.sparse
	case layout == "diagonal matrix":
		return n.diagonal
	case class == "permutation matrix":
		return n.permutation
	case class == "range", class == "double_range":
		return n.progression
	default:
		return nil
	}
}

// number reads a field such as 1.5 or (1.5,-2).
func (n numbers) number(field []byte) (complex128, error) {
	pair, opens := bytes.CutPrefix(field, []byte("("))
	pair, closes := bytes.CutSuffix(pair, []byte(")"))
	if !n.complex || !opens || !closes {
		re, err := n.part(field)
		return complex(re, 0), err
	}
	first, second, _ := bytes.Cut(pair, []byte(","))
	re, err := n.part(first)
	if err != nil {
		return 0, err
	}
	im, err := n.part(second)
	return complex(re, im), err
}

func (n numbers) part(field []byte) (float64, error) {
	switch string(field) {
	case "Inf":
		return math.Inf(1), nil
	case "-Inf":
		return math.Inf(-1), nil
	case "NaN", "NA":
		return math.NaN(), nil
	}
	value, ok := textfile.ParseDecimal(field)
	if n.single {
		value = float64(float32(value))
	}
	switch {
	case !ok:
		return 0, n.errorf("%s is not a decimal number", textfile.Quote(field))
	case math.IsInf(value, 0):
		return 0, n.errorf("%s is too large for its type", textfile.Quote(field))
	case n.long && math.Abs(value) >= 1<<53:
		return 0, n.errorf("the integer %s would be rounded; save it with -v7, which keeps it exact", textfile.Quote(field))
	}
	return value, nil
}

// block reads the elements of an array in the file's order, so many to a line. Its memory grows with the data that arrive.
func (n numbers) block(dims []int, perLine int) (*Array, error) {
	a := &Array{Dims: dims}
	for count := a.Len(); len(a.Real) < count; n.next() {
		err := n.expectFields(perLine)
		if err != nil {
			return nil, err
		}
		for field := range bytes.FieldsSeq(n.raw) {
			value, err := n.number(field)
			if err != nil {
				return nil, err
			}
			a.Real = append(memory.Reserve(a.Real, 1), real(value))
			if n.complex {
				a.Imag = append(memory.Reserve(a.Imag, 1), imag(value))
			}
		}
	}
	return a, nil
}

// dense reads a row from each line, or after "# ndims:" one element, by columns.
func (n numbers) dense() (*Array, error) {
	byColumns := n.at("ndims")
	dims, err := n.dimensions()
	if err != nil {
		return nil, err
	}
	if byColumns {
		return n.block(dims, 1)
	}
	a, err := n.block(dims, dims[1])
	if err == nil {
		a.Real, a.Imag = transposed(a.Real, dims[0], dims[1]), transposed(a.Imag, dims[0], dims[1])
	}
	return a, err
}

func transposed(byRows []float64, rows, cols int) []float64 {
	if byRows == nil {
		return nil
	}
	byColumns := memory.Make[float64](len(byRows))
	for k, value := range byRows {
		byColumns[k%cols*rows+k/cols] = value
	}
	return byColumns
}

func (n numbers) sparse() (*Array, error) {
	sizes, err := n.counts("nnz", "rows", "columns")
	if err != nil {
		return nil, err
	}
	count, rows, cols := sizes[0], sizes[1], sizes[2]
	var entries []Entry
	for last := (Entry{Col: -1}); len(entries) < count; n.next() {
		e, err := n.entry(rows, cols)
		if err != nil {
			return nil, err
		}
		if e.Col < last.Col || e.Col == last.Col && e.Row <= last.Row {
			return nil, n.errorf("entry (%d, %d) follows (%d, %d), but entries must come once each, by columns", e.Row+1, e.Col+1, last.Row+1, last.Col+1)
		}
		entries, last = append(memory.Reserve(entries, 1), e), e
	}
	return NewSparse(rows, cols, entries), nil
}

func (n numbers) entry(rows, cols int) (e Entry, err error) {
	err = n.expectFields(3)
	if err != nil {
		return e, err
	}
	fields := bytes.Fields(n.raw)
	row, rowErr := n.whole(fields[0], "a row", 1, rows)
	col, colErr := n.whole(fields[1], "a column", 1, cols)
	value, err := n.number(fields[2])
	return Entry{Row: row - 1, Col: col - 1, Value: value}, cmp.Or(rowErr, colErr, err)
}

func (n numbers) diagonal() (*Array, error) {
	dims, err := n.counts("rows", "columns")
	if err != nil {
		return nil, err
	}
	values, err := n.block([]int{slices.Min(dims), 1}, 1)
	if err != nil {
		return nil, err
	}
	entries := memory.Make[Entry](values.Len())[:0]
	for e := range values.Nonzeros() {
		entries = append(entries, Entry{Row: e.Row, Col: e.Row, Value: e.Value})
	}
	return NewSparse(dims[0], dims[1], entries), nil
}

// permutation reads the row of the 1 in each column, or with the orientation r the column of that in each row.
func (n numbers) permutation() (*Array, error) {
	size, err := n.counts("size")
	if err != nil {
		return nil, err
	}
	orientation, err := n.word("orient")
	if err != nil {
		return nil, err
	}
	var entries []Entry
	for k := range size[0] {
		err := n.expectFields(1)
		if err != nil {
			return nil, err
		}
		place, err := n.whole(n.text(), "an index", 1, size[0])
		if err != nil {
			return nil, err
		}
		e := Entry{Row: place - 1, Col: k, Value: 1}
		if orientation == "r" {
			e.Row, e.Col = e.Col, e.Row
		}
		entries = append(memory.Reserve(entries, 1), e)
		n.next()
	}
	return NewSparse(size[0], size[0], entries), nil
}

// progression reads a range, base:increment:limit.
func (n numbers) progression() (*Array, error) {
	byLength := n.at(rangeByLength)
	if byLength || n.at(rangeByLimit) {
		n.next()
	}
	line := n.line
	given, err := n.block([]int{1, 3}, 3)
	if err != nil {
		return nil, err
	}
	base, limit, increment := given.Real[0], given.Real[1], given.Real[2]
	count := limit
	if !byLength {
		count = rangeLength(base, limit, increment)
	}
	if count != math.Floor(count) || count < 0 || count > math.MaxInt32 {
		return nil, &LineError{line, fmt.Sprintf("a range cannot have %v elements", count)}
	}
	values := memory.Make[float64](int(count))
	for k := range values {
		// The conversion keeps the product from being fused with the sum, which would round otherwise than Octave.
		values[k] = base + float64(float64(k)*increment)
		// Rounding may take the last element beyond the limit. Octave moves it back, unless the range is of whole numbers.
		if !byLength && (values[k]-limit)*increment > 0 && (base != math.Floor(base) || increment != math.Floor(increment)) {
			values[k] = limit
		}
	}
	return Row(values...), nil
}

// rangeLength counts a last element that only rounding takes beyond the limit, as in 0:0.1:0.3.
func rangeLength(base, limit, increment float64) float64 {
	const rounding = 3 * 0x1p-52
	if increment == 0 || (limit-base)/increment < 0 {
		return 0
	}
	exact := (limit - base + increment) / increment
	count := math.Floor(exact + float64(rounding*(math.Floor(exact)+1)))
	if math.Abs(base+float64(count*increment)-limit) < rounding*math.Abs(limit) {
		count++
	}
	return count
}
