package matfile

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// maxTextDepth bounds the nesting in a file of text, where nothing can be skipped without walking through it.
const maxTextDepth = 256

// isOctaveText looks for the two lines that begin a variable, after nothing but comments.
// Other formats have such comments too, so it wants Octave's heading or one of its types.
func isOctaveText(head []byte) bool {
	l := lines{in: bufio.NewReader(bytes.NewReader(head))}
	l.next()
	_, err := l.word("name")
	if err != nil || !l.at("type") {
		return false
	}
	_, class := l.keyword()
	return bytes.HasPrefix(head, []byte("# Created by Octave")) || l.readerOf(string(class)) != nil
}

// readText is Read for the text that Octave's save writes by default.
func readText(in *bufio.Reader, wanted func(name string) bool) (variables []Variable, err error) {
	l := lines{in: in}
	for l.next(); !l.ended() && err == nil; {
		var v Variable
		v, err = l.variable(0, func(name, class string) choice {
			switch {
			case wanted(name):
				return all
			case strings.HasSuffix(class, "struct"):
				return wanted
			default:
				return nil
			}
		})
		variables = append(memory.Reserve(variables, 1), v)
		fault, ok := errors.AsType[*LineError](err)
		if ok && v.Name != "" {
			fault.Cause = fmt.Sprintf("variable %.*q: %s", longestName, v.Name, fault.Cause)
		}
	}
	err = cmp.Or(l.damage(), err)
	if err != nil {
		return nil, err
	}
	return variables, nil
}

// choice tells which fields of a value to keep, if it has any. It is nil for a value that is skipped.
type choice func(name string) bool

// member keeps all or nothing of a value within the one that c is for.
func (c choice) member(name, _ string) choice {
	if c != nil && c(name) {
		return all
	}
	return nil
}

// variable reads a name, a type and a value. With an error it has its name, if that was reached.
func (l *lines) variable(depth int, choose func(name, class string) choice) (v Variable, err error) {
	memory.Poll()
	if depth > maxTextDepth {
		return v, l.errorf("values are nested more than %d deep", maxTextDepth)
	}
	v.Name, err = l.word("name")
	if err != nil {
		return v, err
	}
	line := l.line
	class, err := l.word("type")
	if err != nil {
		return v, err
	}
	read, keep := l.readerOf(class), choose(v.Name, class)
	if read == nil {
		return v, &LineError{line, fmt.Sprintf("the type %.*q is not read; save the file without it", longestName, class)}
	}
	a, err := read(depth+1, keep)
	if err != nil {
		return v, err
	}
	if !l.ended() && !l.at("name") {
		return v, l.unexpected("the end of the value")
	}
	if keep != nil {
		v.Array = a
	}
	return v, nil
}

// readerOf returns what reads a value of one of Octave's types, or nil.
func (l *lines) readerOf(class string) func(depth int, keep choice) (*Array, error) {
	class = strings.TrimPrefix(class, "global ")
	switch class {
	case "string", "sq_string", "null_string", "null_sq_string":
		return l.chars
	case "cell":
		return l.cells
	case "scalar struct":
		return l.record
	case "struct":
		return l.records
	case "lazy_index":
		return l.index
	case "function handle", "class", "object", "onCleanup":
		return l.opaque
	}
	read := l.numbersOf(class)
	if read == nil {
		return nil
	}
	return func(_ int, keep choice) (*Array, error) {
		if keep == nil {
			l.skipTo("name")
			return nil, nil
		}
		return read()
	}
}

// dimensions reads either form of a size.
func (l *lines) dimensions() (dims []int, err error) {
	if !l.at("ndims") {
		return l.counts("rows", "columns")
	}
	dims, err = l.peekDimensions()
	l.next()
	return dims, err
}

// peekDimensions reads "# ndims:" and the sizes below it, and stays on their line.
func (l *lines) peekDimensions() (dims []int, err error) {
	count, err := l.counts("ndims")
	if err == nil {
		err = l.expectFields(max(count[0], 2))
	}
	if err != nil {
		return nil, err
	}
	for field := range bytes.FieldsSeq(l.raw) {
		size, err := l.whole(field, "a size", 0, math.MaxInt32)
		if err != nil {
			return nil, err
		}
		dims = append(memory.Reserve(dims, 1), size)
	}
	return dims, nil
}

// chars reads an array of characters, and joins its rows.
func (l *lines) chars(int, choice) (*Array, error) {
	a := &Array{Kind: Text}
	if l.at("ndims") {
		var err error
		a.Dims, err = l.peekDimensions()
		if err != nil {
			return nil, err
		}
		text, err := l.characters(a.Len())
		a.Text = string(text)
		return a, err
	}
	rows, err := l.counts("elements")
	if err != nil {
		return nil, err
	}
	var joined []byte
	a.Dims = []int{rows[0], 0}
	for range rows[0] {
		a.Dims[1], err = l.peekCount("length")
		if err != nil {
			return nil, err
		}
		row, err := l.characters(a.Dims[1])
		if err != nil {
			return nil, err
		}
		joined = append(memory.Reserve(joined, len(row)), row...)
	}
	a.Text = string(joined)
	return a, nil
}

// members reads the variables within a value.
func (l *lines) members(count, depth int, keep choice) (members []Variable, err error) {
	for range count {
		v, err := l.variable(depth, keep.member)
		if err != nil {
			return nil, err
		}
		if keep != nil {
			members = append(memory.Reserve(members, 1), v)
		}
	}
	return members, nil
}

func (l *lines) cells(depth int, keep choice) (a *Array, err error) {
	a = &Array{Kind: Cell}
	a.Dims, err = l.dimensions()
	if err != nil {
		return nil, err
	}
	members, err := l.members(a.Len(), depth, keep)
	a.Cells = memory.Make[*Array](len(members))
	for i, member := range members {
		a.Cells[i] = member.Array
	}
	return a, err
}

func (l *lines) record(depth int, keep choice) (a *Array, err error) {
	a = Record()
	if l.at("ndims") {
		a.Dims, err = l.dimensions()
		if err != nil {
			return nil, err
		}
	}
	count, err := l.counts("length")
	if err != nil {
		return nil, err
	}
	a.Fields, err = l.members(count[0], depth, keep)
	return a, err
}

// records reads an array of structs, whose fields are cells with a value for each struct.
func (l *lines) records(depth int, keep choice) (*Array, error) {
	a, err := l.record(depth, keep)
	if err != nil {
		return nil, err
	}
	if a.Len() != 1 || slices.ContainsFunc(a.Fields, func(v Variable) bool { return v.Array != nil && len(v.Cells) != 1 }) {
		return &Array{Kind: Opaque, Dims: a.Dims}, nil
	}
	for i, field := range a.Fields {
		if field.Array != nil {
			a.Fields[i].Array = field.Cells[0]
		}
	}
	return a, nil
}

// index reads a result of find or sort, which Octave wraps in a second variable.
func (l *lines) index(depth int, keep choice) (*Array, error) {
	v, err := l.variable(depth, keep.member)
	return v.Array, err
}

// opaque passes over a function or an object. The variables within it must not be taken for the file's own.
func (l *lines) opaque(depth int, _ choice) (a *Array, err error) {
	l.skipTo("name", "length", "rows")
	switch {
	case l.at("length"):
		_, err = l.record(depth, nil)
	case l.at("rows"):
		_, err = l.cells(depth, nil)
	}
	return &Array{Kind: Opaque, Dims: []int{1, 1}}, err
}
