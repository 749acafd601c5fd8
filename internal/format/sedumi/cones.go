package sedumi

import (
	"fmt"
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/matfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// coneField is a field of K that gives sizes.
type coneField struct {
	name string
	kind sdlcp.Cone
	// single tells that it is one count, and no list.
	single          bool
	least, greatest int
}

// coneFields are in the order of x.
var coneFields = [...]coneField{
	{"f", sdlcp.Free, true, 1, sdlcp.MaxOrder},
	{"l", sdlcp.Nonnegative, true, 1, sdlcp.MaxOrder},
	{"q", sdlcp.SecondOrder, false, 1, sdlcp.MaxOrder},
	{"r", sdlcp.Rotated, false, 2, sdlcp.MaxOrder},
	{"s", sdlcp.Semidefinite, false, 1, sdlcp.MaxDenseOrder},
}

// readFields adds K.z, whose matrices come last. It is never written, since K.scomplex says the same to every version of SeDuMi.
var readFields = append(coneFields[:], coneField{"z", sdlcp.Hermitian, false, 1, sdlcp.MaxDenseOrder})

// The fields of K that list what is complex.
const complexX, complexY, complexS = "xcomplex", "ycomplex", "scomplex"

// record is the struct K.
type record []matfile.Variable

// listed is a nonzero member of a list.
type listed struct{ position, value int }

// list returns the nonzero members of a field, which may be missing or empty.
func (k record) list(name string, least, greatest int) ([]listed, error) {
	field := matfile.Find(k, name)
	if field == nil || field.Len() == 0 {
		return nil, nil
	}
	if !field.IsVector() {
		return nil, fmt.Errorf("the field K.%s is %s, but must be a number or a vector", name, field.Describe())
	}
	var members []listed
	for e := range field.Nonzeros() {
		value := real(e.Value)
		if imag(e.Value) != 0 {
			return nil, fmt.Errorf("K.%s(%d) is complex, but must be a whole number", name, e.Row+e.Col+1)
		}
		if value != math.Floor(value) || value < float64(least) || value > float64(greatest) {
			return nil, fmt.Errorf("K.%s(%d) is %v, but must be 0 or a whole number from %d to %d", name, e.Row+e.Col+1, value, least, greatest)
		}
		members = append(memory.Reserve(members, 1), listed{e.Row + e.Col, int(value)})
	}
	return members, nil
}

// indices returns the members of a field that lists some of so many things: from 0, in order and once each.
func (k record) indices(name string, count int, things string) ([]int, error) {
	members, err := k.list(name, 1, math.MaxInt32)
	indices := make([]int, len(members))
	for i, member := range members {
		if member.value > count {
			return nil, fmt.Errorf("K.%s(%d) is %d, but the number of %s is %d", name, member.position+1, member.value, things, count)
		}
		indices[i] = member.value - 1
	}
	slices.Sort(indices)
	return slices.Compact(indices), err
}

// variables returns the layout of x.
func (k record) variables() (*Vector, error) {
	var blocks int
	s := matfile.Find(k, "s")
	if s != nil {
		blocks = s.Len()
	}
	hermitian, err := k.indices(complexS, blocks, "blocks in K.s")
	if err != nil {
		return nil, err
	}
	var (
		shape   []sdlcp.Block
		scalars int
	)
	for _, field := range readFields {
		cones, err := k.cones(field, hermitian)
		if err != nil {
			return nil, err
		}
		shape = append(memory.Reserve(shape, len(cones)), cones...)
	}
	if len(shape) > sdlcp.MaxBlocks {
		return nil, fmt.Errorf("the struct K has %d cones, and the limit is %d", len(shape), sdlcp.MaxBlocks)
	}
	for _, cone := range shape {
		if !cone.Cone.IsMatrix() {
			scalars += cone.Size
		}
	}
	if scalars > sdlcp.MaxOrder {
		return nil, fmt.Errorf("the struct K has %d entries outside K.s and K.z, and the limit is %d", scalars, sdlcp.MaxOrder)
	}
	complexEntries, err := k.indices(complexX, scalars, "entries of x outside K.s and K.z")
	return newVector(shape, complexEntries), err
}

func (k record) cones(field coneField, hermitian []int) ([]sdlcp.Block, error) {
	sizes, err := k.list(field.name, field.least, field.greatest)
	if field.single && len(sizes) > 1 {
		return nil, fmt.Errorf("the field K.%s has %d numbers, but must be one", field.name, len(sizes))
	}
	cones := make([]sdlcp.Block, len(sizes))
	for i, size := range sizes {
		cones[i] = sdlcp.Block{Cone: field.kind, Size: size.value}
		_, isHermitian := slices.BinarySearch(hermitian, size.position)
		if isHermitian && field.kind == sdlcp.Semidefinite {
			cones[i].Cone = sdlcp.Hermitian
		}
	}
	return cones, err
}

// equations returns the layout of y.
func (k record) equations(count int) (*Vector, error) {
	if count > sdlcp.MaxVariables {
		return nil, fmt.Errorf("there are %d equations, and the limit is %d", count, sdlcp.MaxVariables)
	}
	var shape []sdlcp.Block
	if count > 0 {
		shape = []sdlcp.Block{{Cone: sdlcp.Zero, Size: count}}
	}
	complexEntries, err := k.indices(complexY, count, "equations")
	return newVector(shape, complexEntries), err
}

// strangers returns the fields that SeDuMi does not have, unless they hold only zeros.
func (k record) strangers() (fields []matfile.Variable) {
	for _, field := range k {
		known := slices.Contains([]string{complexX, complexY, complexS}, field.Name) ||
			slices.ContainsFunc(readFields, func(f coneField) bool { return f.name == field.Name })
		if !known && field.IsMatrix() && !isZero(field.Array) {
			fields = append(fields, field)
		}
	}
	return fields
}

// scsRows returns the number of rows that K would describe to the solver SCS, whose K.z counts equations.
// It is 0 if K has no such K.z, or has a field that only SeDuMi knows.
func (k record) scsRows() (rows int) {
	members := func(name string) []listed {
		// A field that cannot be read is reported when x is laid out.
		list, _ := k.list(name, 1, math.MaxInt32)
		return list
	}
	if len(members("z")) != 1 || len(slices.Concat(members("r"), members(complexX), members(complexY), members(complexS))) > 0 {
		return 0
	}
	for _, size := range slices.Concat(members("z"), members("f"), members("l"), members("q")) {
		rows += size.value
	}
	for _, order := range members("s") {
		rows += order.value * (order.value + 1) / 2
	}
	return rows
}

func isZero(a *matfile.Array) bool {
	for range a.Nonzeros() {
		return false
	}
	return true
}
