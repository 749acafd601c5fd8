package proof

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// sealed reads the lines of a proof, with ";" between them, after the right heading and before the right seal.
func sealed(lines string) (*Proof, error) {
	var r Reader
	var err error
	for line := range strings.SplitSeq("sdlcpsolve-proof 1;"+lines, ";") {
		err = cmp.Or(err, r.Line(line))
	}
	return &r.proof, cmp.Or(err, r.Line(fmt.Sprint("seal ", r.seal)))
}

// problemOf reads sparse SDPA with ";" between its lines. A second-order cone is the first row of its arrow matrix.
func problemOf(t *testing.T, text string, cones []int) *Problem {
	t.Helper()
	rest := words(strings.ReplaceAll(text, ";", " "))
	whole := func() int32 { return int32(parsed(t, rest.next()).Rat().Num().Int64()) }
	m := whole()
	p := &Problem{Blocks: make([]Block, whole()), Cost: make([]Number, m), F: make([][]Entry, m+1)}
	for b := range p.Blocks {
		switch size := int(whole()); {
		case slices.Contains(cones, b):
			p.Blocks[b] = Block{SecondOrder, size}
		case size < 0:
			p.Blocks[b] = Block{Nonnegative, -size}
		default:
			p.Blocks[b] = Block{Semidefinite, size}
		}
	}
	for i := range p.Cost {
		p.Cost[i] = parsed(t, rest.next())
	}
	for rest.count() > 0 {
		k, e := whole(), Entry{whole() - 1, whole() - 1, whole() - 1, parsed(t, rest.next())}
		if p.Blocks[e.Block].Cone == SecondOrder {
			e.Row = e.Col
		}
		p.F[k] = append(p.F[k], e)
	}
	return p
}

// checker/test_checkers.py puts the same cases to the other checker.
func TestEachCondition(t *testing.T) {
	table, err := os.ReadFile("testdata/conditions.txt")
	if err != nil {
		t.Fatal(err)
	}
	faults := map[string]string{"cone": "in its cone", "equation": "meet equation", "objective": "not improve", "fingerprint": "other data", "refused": "has"}
	given := map[string]string{}
	for _, match := range regexp.MustCompile(`(?m)^(\w+) ?(\S*): (.*)`).FindAllStringSubmatch(string(table), -1) {
		line, verdict, bound, text := match[0], match[1], match[2], match[3]
		if verdict == "data" || verdict == "head" {
			given[verdict] = text
			continue
		}
		proof, err := sealed(given["head"] + ";" + text)
		if err != nil {
			t.Fatal(line, err)
		}
		p := problemOf(t, given["data"], proof.Cones)
		objectives, err := proof.Check(t.Context(), p)
		switch fault, isFalse := faults[verdict]; {
		case isFalse != IsFault(err) || isFalse && !strings.Contains(err.Error(), fault):
			t.Errorf("%s\ngives %v, on data with the fingerprint %d", line, err, p.fingerprint())
		case bound != "" && objectives[X].Rat().RatString() != bound && objectives[Y].Rat().RatString() != bound:
			t.Errorf("%s\ngives %v and %v", line, objectives[X].Rat(), objectives[Y].Rat())
		}
	}
}

// The margin covers the remainders only if no entry of the factor is above 2^b.
func TestTheScaledDiagonalIsBelowOne(t *testing.T) {
	const bits = 10
	for p := range int64(70) {
		for q := range int64(70) {
			s, _ := scaled(Matrix{{Fraction(big.NewInt(p+1), big.NewInt(q+1))}}, []int32{0})
			if got := s.entry(new(big.Int), 0, 0, bits); got.BitLen() > 2*bits {
				t.Fatalf("%d/%d is scaled to %v", p+1, q+1, got)
			}
		}
	}
}

func TestAStoppedCheckGivesNoVerdict(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	w := Witness{Variables: []Number{Integer(2)}, Bits: 99}
	if _, err := w.Check(ctx, sample(), X); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestAFileIsWholeAndUnaltered(t *testing.T) {
	var file strings.Builder
	if err := New(sample()).Write(&file); err != nil {
		t.Fatal(err)
	}
	whole := file.String()
	for text, want := range map[string]string{
		strings.Split(whole, "seal")[0]:                 "ends before its seal",
		whole + "point x 99":                            "goes on after its seal",
		strings.Replace(whole, "cones 3", "cones 2", 1): "has been altered",
		strings.Replace(whole, "proof 1", "proof 2", 1): "of version",
		whole[1:]: "not a proof",
	} {
		var r Reader
		var err error
		for line := range strings.Lines(text) {
			err = cmp.Or(err, r.Line(line))
		}
		_, errEnd := r.Proof()
		if err = cmp.Or(err, errEnd); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %q", text, err, want)
		}
	}
}

// A limit on memory can stop growth, but not one large allocation. So nothing may be allocated for words that are yet to be read.
func TestALongLineTakesMemoryOnlyAsItIsRead(t *testing.T) {
	many := " ?" + strings.Repeat(" 1", 1<<19+1)
	for _, start := range []string{"problem", "cones", "seal", "point", "point x 9;values", "point x 9;tie", "point Y 9;block;row", "point Y 9;other"} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := sealed(start + many)
		runtime.ReadMemStats(&after)
		// The test itself makes two copies of the line.
		if taken := after.TotalAlloc - before.TotalAlloc; err == nil || taken > 3*uint64(len(many)) {
			t.Errorf("%s: %d bytes for a line of %d, and the error %v", start, taken, len(many), err)
		}
	}
}
