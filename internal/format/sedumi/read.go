// Package sedumi reads and writes problems in SeDuMi's form, as MAT files hold them:
// minimise c'·x with A·x = b and x in the cones K.
package sedumi

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/matfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// Read reads the problem in a MAT file that is already unpacked. The name serves only in messages.
func Read(r io.Reader, name string, options textfile.Options) (*sdlcp.Triplets, error) {
	p := &problem{Diagnostics: textfile.Diagnostics{File: name}}
	model, err := p.read(r)
	inText, ok := errors.AsType[*matfile.LineError](err)
	if ok {
		return nil, p.ErrorAt(inText.Line, inText.Cause)
	}
	if err != nil {
		return nil, p.ErrorAt(0, err.Error())
	}
	p.Deliver(options.Warn)
	return model, nil
}

// problem is a file's variables, and what their sizes tell.
type problem struct {
	textfile.Diagnostics
	a, b, c matfile.Variable
	k       record
	x, y    *Vector
	// inRows tells that a has a row for each equation, as A has. Otherwise it is At.
	inRows bool
}

// partNames has the names that each of a problem's four variables may go by, the usual one first.
var partNames = [][]string{{"A", "At"}, {"b"}, {"c", "C"}, {"K"}}

func isWanted(name string) bool {
	name = strings.TrimPrefix(name, exactPrefix)
	return slices.ContainsFunc(partNames, func(names []string) bool { return slices.Contains(names, name) })
}

func (p *problem) read(r io.Reader) (*sdlcp.Triplets, error) {
	variables, err := matfile.Read(r, isWanted)
	if err != nil {
		return nil, err
	}
	variables, err = p.locate(variables)
	if err != nil {
		return nil, err
	}
	err = p.choose(variables)
	if err != nil {
		return nil, err
	}
	err = p.ruleOutSCS()
	if err != nil {
		return nil, err
	}
	err = p.measure()
	if err != nil {
		return nil, err
	}
	return p.model()
}

// findParts returns those of A, b, c and K that are among the variables, in that order, and the names of the rest.
func findParts(variables []matfile.Variable) (parts []matfile.Variable, missing []string) {
	for _, names := range partNames {
		i := slices.IndexFunc(names, func(name string) bool { return matfile.Find(variables, name) != nil })
		if i < 0 {
			missing = append(missing, names[0])
		} else {
			parts = append(parts, matfile.Variable{Name: names[i], Array: matfile.Find(variables, names[i])})
		}
	}
	return parts, missing
}

// locate returns the variables that state the problem: the file's own, or else the fields of one of its structs.
func (p *problem) locate(variables []matfile.Variable) ([]matfile.Variable, error) {
	loose, missing := findParts(variables)
	if missing == nil {
		return variables, nil
	}
	fault := missingError(missing, "its variables", variables)
	var holders []matfile.Variable
	for _, v := range variables {
		if v.Array == nil {
			continue
		}
		parts, lacking := findParts(v.Fields)
		if lacking == nil {
			holders = append(holders, v)
		} else if len(parts) > len(loose) {
			fault = missingError(lacking, "the fields of "+matfile.Names([]matfile.Variable{v}), v.Fields)
		}
	}
	switch {
	case holders == nil:
		return nil, fault
	case len(holders) > 1:
		return nil, fmt.Errorf("several structs hold a problem (%s); save one of them alone", matfile.Names(holders))
	case loose != nil:
		p.WarnAt(0, fmt.Sprintf("the problem is read from the struct %s, and not from %s beside it", matfile.Names(holders), matfile.Names(loose)))
	}
	return holders[0].Fields, nil
}

// choose takes the four variables, which are all there, and checks their classes.
func (p *problem) choose(variables []matfile.Variable) error {
	parts, _ := findParts(variables)
	p.a, p.b, p.c = parts[0], parts[1], parts[2]
	k := parts[3]
	switch {
	case k.Kind != matfile.Struct:
		return fmt.Errorf("the variable K is %s, but must be a struct", k.Describe())
	case !p.a.IsMatrix():
		return fmt.Errorf("%s is %s, but must be a matrix", p.a.Name, p.a.Describe())
	}
	p.k = k.Fields
	for _, v := range []matfile.Variable{p.b, p.c} {
		if !v.IsVector() {
			return fmt.Errorf("%s is %s, but must be a vector", v.Name, v.Describe())
		}
		if v.Imag != nil && v.Dims[1] > 1 {
			p.WarnAt(0, fmt.Sprintf("%[1]s is a complex row; it is read as %[1]s(:), and not as its conjugate %[1]s'", v.Name))
		}
	}
	if p.a.Name == "A" && matfile.Find(variables, "At") != nil {
		p.WarnAt(0, "the file has both A and At; At is ignored")
	}
	return errors.Join(attachExact(p.a, variables), attachExact(p.b, variables), attachExact(p.c, variables))
}

func missingError(missing []string, where string, variables []matfile.Variable) error {
	cause := fmt.Sprintf("found no %s among %s (%s); a SeDuMi problem has A or At, b, c and K", strings.Join(missing, ", "), where, matfile.Names(variables))
	has := func(name string) bool {
		return slices.ContainsFunc(variables, func(v matfile.Variable) bool { return v.Name == name })
	}
	switch {
	case has("blk"):
		cause += "; blk suggests SDPT3's form, which is not read"
	case slices.Equal(missing, []string{"K"}):
		cause += "; for a linear program set K.l = numel(c)"
	case slices.Equal(missing, []string{"c"}), slices.Equal(missing, []string{"b"}):
		cause += fmt.Sprintf("; for a feasibility problem set %s = 0", missing[0])
	}
	return errors.New(cause)
}

// ruleOutSCS refuses what may be a problem for the solver SCS, which has the same names with other meanings.
// Its data are real, and its K describes the rows of A. The sizes may fit both solvers by chance.
func (p *problem) ruleOutSCS() error {
	rows := p.k.scsRows()
	if rows == 0 || p.a.Name != "A" || p.a.Dims[0] != rows || p.b.Len() != rows || p.a.Imag != nil || p.c.Imag != nil {
		return nil
	}
	return errors.New("the sizes fit SCS's form, where K.z counts equations, and that is not read; " +
		"if K.z is the order of a Hermitian matrix, as in SeDuMi, save At = A' in place of A")
}

// measure lays x and y out, and finds which way round the matrix is.
func (p *problem) measure() (err error) {
	p.x, err = p.k.variables()
	if err != nil {
		return err
	}
	n, rows, cols := p.x.Len(), p.a.Dims[0], p.a.Dims[1]
	var aside string
	strangers := p.k.strangers()
	if strangers != nil {
		aside = fmt.Sprintf("SeDuMi has no K.%s, so that is ignored", strings.ReplaceAll(matfile.Names(strangers), ", ", " or K."))
		p.WarnAt(0, aside)
		aside = "; " + aside
	}
	if slices.ContainsFunc(p.x.shape, func(c sdlcp.Block) bool { return c.Cone == sdlcp.Hermitian }) && matfile.Find(p.k, "z") != nil {
		aside += "; K.z has the orders of Hermitian matrices, and is not SCS's zero cone"
	}
	switch {
	case n == 0:
		return errors.New("K has no cones: K.f, K.l, K.q, K.r, K.s and K.z are all missing, empty or zero" + aside)
	case rows != n && cols != n && rows+cols > 0:
		return fmt.Errorf("%s is %s, but K describes %d variables%s", p.a.Name, p.a.Describe(), n, aside)
	}
	p.inRows = rows != n || cols == n && p.a.Name == "A"
	m := cols
	if p.inRows {
		m = rows
	}
	switch {
	case !fits(p.b.Array, m):
		return fmt.Errorf("b has length %d, but %s is %s, and K describes %d variables%s", p.b.Len(), p.a.Name, p.a.Describe(), n, aside)
	case !fits(p.c.Array, n):
		return fmt.Errorf("%s has length %d, but K describes %d variables%s", p.c.Name, p.c.Len(), n, aside)
	}
	p.y, err = p.k.equations(m)
	return err
}

// fits lets 0 and [] stand for a zero vector of any length.
func fits(vector *matfile.Array, length int) bool {
	return vector.Len() == length || vector.Len() <= 1 && isZero(vector)
}
