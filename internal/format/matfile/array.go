// Package matfile reads and writes MATLAB's files of version 5, which save -v6 and save -v7 make.
// It also reads the text that Octave's save writes by default.
// Its errors are worded for the user, and leave it to the caller to name the file.
package matfile

import (
	"fmt"
	"iter"
	"math"
	"math/big"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Variable is an array with a name, in a file or in a struct.
type Variable struct {
	Name string
	// Array is nil in a variable that was skipped.
	*Array
}

// Find returns the last of the variables with this name, as load would keep it, or nil.
func Find(variables []Variable, name string) *Array {
	var found *Array
	for _, v := range variables {
		if v.Name == name {
			found = v.Array
		}
	}
	return found
}

// Names lists the first few names, in a way that is safe to print.
func Names(variables []Variable) string {
	const most = 10
	if len(variables) == 0 {
		return "none"
	}
	var names []string
	for _, v := range variables[:min(len(variables), most)] {
		names = append(names, strings.Trim(fmt.Sprintf("%.*q", longestName, v.Name), `"`))
	}
	if len(variables) > most {
		names = append(names, "…")
	}
	return strings.Join(names, ", ")
}

// Kind is a kind of array.
type Kind uint8

// The kinds. Integers, singles and logical values are held as float64.
const (
	Dense Kind = iota
	Sparse
	Text
	Cell
	// Struct is one struct. An array of several is Opaque.
	Struct
	// Opaque is anything else, whose content is not read.
	Opaque
)

// Array is a value of MATLAB. Its elements are in the order of its columns.
type Array struct {
	Kind Kind
	// Dims has at least two members.
	Dims []int
	// Real has all the elements of a Dense array, or the stored ones of a Sparse one. Imag is nil unless they are complex.
	Real, Imag []float64
	// Exact has the value of each element that its float64 only approximates, by its index in Real followed by Imag.
	Exact map[int]*big.Rat
	// A Sparse array's column j is stored from Starts[j] to Starts[j+1], in these Rows.
	Starts, Rows []int32
	Text         string
	Cells        []*Array
	Fields       []Variable
}

// Row returns a row vector, or a scalar.
func Row(values ...float64) *Array { return &Array{Dims: []int{1, len(values)}, Real: values} }

// String returns a row of characters, which must be ASCII.
func String(text string) *Array { return &Array{Kind: Text, Dims: []int{1, len(text)}, Text: text} }

// Record returns a struct.
func Record(fields ...Variable) *Array {
	return &Array{Kind: Struct, Dims: []int{1, 1}, Fields: fields}
}

// SetExact adds a value to Exact.
func (a *Array) SetExact(index int, value *big.Rat) {
	memory.Poll()
	if a.Exact == nil {
		a.Exact = map[int]*big.Rat{}
	}
	a.Exact[index] = value
}

// Len returns the number of elements, or the largest int if there are more.
func (a *Array) Len() int {
	count := 1
	for _, size := range a.Dims {
		if size > 0 && count > math.MaxInt/size {
			count = math.MaxInt
		} else {
			count *= size
		}
	}
	return count
}

// IsMatrix reports whether the array has numbers, in two dimensions.
func (a *Array) IsMatrix() bool { return (a.Kind == Dense || a.Kind == Sparse) && len(a.Dims) == 2 }

// IsVector reports whether the array is a row or a column of numbers, or an empty matrix.
func (a *Array) IsVector() bool { return a.IsMatrix() && min(a.Dims[0], a.Dims[1]) <= 1 }

// Entry is an element of a matrix.
type Entry struct {
	Row, Col int
	Value    complex128
	// Exact has the real and the imaginary part, where Value only approximates them.
	Exact [2]*big.Rat
}

// Nonzeros yields those of a matrix, by columns. A Sparse one may have a place more than once, and means the sum.
func (a *Array) Nonzeros() iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		col := 0
		for k, re := range a.Real {
			e := Entry{Value: complex(re, 0)}
			if a.Imag != nil {
				e.Value = complex(re, a.Imag[k])
			}
			if a.Exact != nil {
				e.Exact = [2]*big.Rat{a.Exact[k], a.Exact[len(a.Real)+k]}
			}
			if e == (Entry{}) {
				continue
			}
			if a.Kind == Sparse {
				for k >= int(a.Starts[col+1]) {
					col++
				}
				e.Row, e.Col = int(a.Rows[k]), col
			} else {
				e.Row, e.Col = k%a.Dims[0], k/a.Dims[0]
			}
			if !yield(e) {
				return
			}
		}
	}
}

// Describe says what the array is, as in "a matrix of size 3×4".
func (a *Array) Describe() string {
	shape := strings.ReplaceAll(strings.Trim(fmt.Sprint(a.Dims), "[]"), " ", "×")
	switch {
	case a.IsMatrix():
		return "a matrix of size " + shape
	case a.Kind == Dense:
		return "an array of size " + shape
	case a.Kind == Cell:
		return "a cell array of size " + shape
	case a.Kind == Text:
		return "text"
	case a.Kind == Struct:
		return "a struct"
	default:
		return "an object, or an array of structs"
	}
}
