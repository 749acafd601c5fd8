package sdpa

import (
	"fmt"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// unknown is what an entry of an SDLCP file multiplies.
type unknown int

const (
	inX unknown = iota
	inY
	inZ
	// unknownNames has a letter for each.
	unknownNames = "XYz"
	unknowns     = len(unknownNames)
)

// matrix numbers P_k, Q_k and B_k in one sequence from zero, for k from one.
func (u unknown) matrix(k int) int { return unknowns*(k-1) + int(u) }

// parseUnknown takes either case.
func parseUnknown(field []byte) (unknown, bool) {
	if len(field) != 1 {
		return 0, false
	}
	u := unknown(field[0]|textfile.LowerCase) - 'x'
	return u, inX <= u && u <= inZ
}

// isTerm reports whether a line starts as an entry of an SDLCP file does, and as no line of an SDPA file can.
func isTerm(f fields) bool {
	k := f.next()
	if _, named := parseUnknown(f.next()); !named {
		return false
	}
	_, numbered := textfile.ParseDecimal(k)
	_, indexed := textfile.ParseDecimal(f.next())
	return numbered && indexed
}

// plainTerm is the fast path, as plainEntry is. Every other line is left to anyTerm.
func (p *parser) plainTerm(text []byte) (entry, bool) {
	var k [1]int
	i, ok := plainIndices(text, 0, k[:])
	if !ok || k[0] < 1 || k[0] > p.last || i+1 >= len(text) || skipBlanks(text, i+1) == i+1 {
		return entry{}, false
	}
	u, ok := parseUnknown(text[i : i+1])
	if !ok {
		return entry{}, false
	}
	at := [...]int{1, 1, 1} // block, row and column
	if u == inZ {
		i, ok = plainIndices(text, i+1, at[2:])
		ok = ok && 1 <= at[2] && at[2] <= p.free
	} else {
		i, ok = plainIndices(text, i+1, at[:])
		ok = ok && p.isPlace(at[0], at[1], at[2])
	}
	if !ok {
		return entry{}, false
	}
	value, ok := p.plainValue(text, i)
	return newEntry(u.matrix(k[0]), at[0], at[1], at[2], value), ok
}

// anyTerm reads the fields of the current line as an entry of an SDLCP file.
func (p *parser) anyTerm(f fields) (entry, error) {
	rest := f
	k, err := p.Whole(rest.next(), "the equation number", 1, p.last)
	if err != nil {
		return entry{}, err
	}
	name := rest.next()
	u, ok := parseUnknown(name)
	if !ok {
		return entry{}, p.Errorf("expected X, Y or z after the equation number but found %s", textfile.Quote(name))
	}
	if u == inZ {
		return p.freeTerm(k, f)
	}
	var words [6][]byte
	if err := p.exactly(words[:], f, "equation, X or Y, block, row, column, value"); err != nil {
		return entry{}, err
	}
	return p.entryOf(u.matrix(k), words[2:])
}

func (p *parser) freeTerm(k int, f fields) (entry, error) {
	if p.free == 0 {
		return entry{}, p.Errorf("an entry for z, but the header declares no free variables")
	}
	var words [4][]byte
	if err := p.exactly(words[:], f, "equation, z, index, value"); err != nil {
		return entry{}, err
	}
	j, err := p.Whole(words[2], "the index of z", 1, p.free)
	if err != nil {
		return entry{}, err
	}
	value, err := p.Datum(words[3])
	return newEntry(inZ.matrix(k), 1, 1, j, value), err
}

func describeTerm(matrix int, e sdlcp.Entry) string {
	k, u := matrix/unknowns+1, unknown(matrix%unknowns)
	if u == inZ {
		return fmt.Sprintf("the entry for z %d in equation %d", e.Col+1, k)
	}
	return fmt.Sprintf("entry (%d, %d) in block %d for %c in equation %d", e.Row+1, e.Col+1, e.Block+1, unknownNames[u], k)
}
