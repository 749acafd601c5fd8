package proof

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// Recognises reports whether a file begins as a proof does.
func Recognises(head []byte) bool {
	return bytes.HasPrefix(bytes.TrimSpace(bytes.TrimPrefix(head, []byte(byteOrderMark))), []byte(heading))
}

const byteOrderMark = "\ufeff"

// Reader builds a proof from the lines of a file. The zero value is ready to use.
type Reader struct {
	proof Proof
	seal  seal
	// begun and sealed tell that the first line has been read, and the last.
	begun, sealed bool
	// witness is the one that the lines belong to.
	witness *Witness
	side    Side
}

// words is what is left of a line. They are taken one at a time, since a list of them
// all could take many times the line's memory in one step, before any limit can act.
type words string

// next removes the first word and returns it, or "" if there is none.
func (w *words) next() string {
	text := strings.TrimLeftFunc(string(*w), unicode.IsSpace)
	end := strings.IndexFunc(text, unicode.IsSpace)
	if end < 0 {
		end = len(text)
	}
	*w = words(text[end:])
	return text[:end]
}

func (w words) count() (n int) {
	for w.next() != "" {
		n++
	}
	return n
}

// Line takes the next line of the file.
func (r *Reader) Line(text string) error {
	text = strings.TrimPrefix(text, byteOrderMark)
	rest := words(text)
	keyword := rest.next()
	if keyword == "" {
		return nil
	}
	err := r.take(keyword, rest)
	for word := range strings.FieldsSeq(text) {
		r.seal.add([]byte(word))
	}
	return err
}

// Proof returns the proof, once the lines have ended.
func (r *Reader) Proof() (*Proof, error) {
	if !r.sealed {
		return nil, errors.New("the file ends before its seal")
	}
	return &r.proof, nil
}

func (r *Reader) take(keyword string, rest words) (err error) {
	whole := strings.TrimSpace(string(rest))
	switch {
	case r.sealed:
		return errors.New("the file goes on after its seal")
	case !r.begun && keyword != heading:
		return errors.New("this is not a proof, which begins with " + heading)
	case !r.begun && whole != strconv.Itoa(version):
		return fmt.Errorf("the proof is of version %.20q, and this release reads version %d", whole, version)
	case !r.begun:
		r.begun = true
	case keyword == wordSeal && whole != strconv.FormatUint(uint64(r.seal), 10):
		return errors.New("the seal does not match, so the file has been altered")
	case keyword == wordSeal:
		r.sealed = true
	case keyword == wordProblem:
		r.proof.Problem, err = strconv.ParseUint(rest.next(), 10, 64)
		if err != nil || rest.next() != "" {
			return fmt.Errorf("%.40q is no fingerprint", whole)
		}
	case keyword == wordCones:
		return r.cones(rest)
	case keyword == wordPoint || keyword == wordRay:
		return r.begin(keyword == wordRay, rest)
	case r.witness == nil:
		return fmt.Errorf("found %.40q before any point or ray", keyword)
	default:
		return r.extend(keyword, rest)
	}
	return nil
}

func (r *Reader) cones(rest words) error {
	for word := range strings.FieldsSeq(string(rest)) {
		block, err := index(word)
		if err != nil {
			return err
		}
		r.proof.Cones = append(r.proof.Cones, int(block))
	}
	return nil
}

func (r *Reader) begin(ray bool, rest words) error {
	side, bitsText := rest.next(), rest.next()
	if side != X.String() && side != Y.String() || bitsText == "" || rest.next() != "" {
		return errors.New("a point or ray is followed by x or Y, and a number of bits")
	}
	r.side = X
	if side == Y.String() {
		r.side = Y
	}
	bits, err := strconv.Atoi(bitsText)
	switch {
	case err != nil || bits < 1 || bits > MostBits:
		return fmt.Errorf("the bits must be from 1 to %d, not %.40q", MostBits, bitsText)
	case r.proof.Witnesses[r.side] != nil:
		return fmt.Errorf("%v is given twice", r.side)
	}
	r.witness = &Witness{Ray: ray, Bits: bits}
	r.proof.Witnesses[r.side] = r.witness
	return nil
}

func (r *Reader) extend(keyword string, rest words) (err error) {
	w, count := r.witness, rest.count()
	switch last := len(w.Blocks) - 1; {
	case keyword == wordTie && (count < 2 || count%2 != 0):
		return errors.New("a tie has a block and a row, and then pairs of a row and a factor")
	case keyword == wordTie:
		return r.tie(rest)
	case keyword == wordValues && r.side == X && w.Variables == nil:
		// Nothing here bounds their count, so the list grows only as they are read.
		w.Variables, err = appendNumbers([]Number{}, rest)
	case keyword == wordBlock && r.side == Y && count == 0:
		w.Blocks = append(w.Blocks, nil)
	case keyword == wordRow && last >= 0 && count <= len(w.Blocks[last])+1:
		var row []Number
		row, err = appendNumbers(make([]Number, 0, count), rest)
		w.Blocks[last] = append(w.Blocks[last], row)
	default:
		err = fmt.Errorf("a line %.40q with %d values has no place here", keyword, count)
	}
	return err
}

func (r *Reader) tie(rest words) error {
	block, errBlock := index(rest.next())
	row, errRow := index(rest.next())
	tie, err := Tie{Block: block, Row: row}, cmp.Or(errBlock, errRow)
	for word := rest.next(); word != "" && err == nil; word = rest.next() {
		row, errRow := index(word)
		factor, errFactor := number(rest.next())
		err = cmp.Or(errRow, errFactor)
		tie.Terms = append(tie.Terms, Term{row, factor})
	}
	r.witness.Ties = append(r.witness.Ties, tie)
	return err
}

func appendNumbers(values []Number, rest words) ([]Number, error) {
	for word := range strings.FieldsSeq(string(rest)) {
		value, err := number(word)
		if err != nil {
			return values, err
		}
		values = append(values, value)
	}
	return values, nil
}

func number(word string) (Number, error) {
	value, err := Parse(word)
	if err != nil {
		return value, fmt.Errorf("%.40q is %w", word, err)
	}
	return value, nil
}

// index reads an index that counts from 1, and returns it counting from 0.
func index(word string) (int32, error) {
	n, err := strconv.Atoi(word)
	if err != nil || n < 1 || n > math.MaxInt32 {
		return 0, fmt.Errorf("%.40q is no index", word)
	}
	return int32(n - 1), nil
}
