package proof

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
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

// Line takes the next line of the file.
func (r *Reader) Line(text string) error {
	words := strings.Fields(strings.TrimPrefix(text, byteOrderMark))
	if len(words) == 0 {
		return nil
	}
	err := r.take(words[0], words[1:])
	for _, word := range words {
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

func (r *Reader) take(keyword string, rest []string) (err error) {
	whole := strings.Join(rest[:min(len(rest), 2)], " ")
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
		r.proof.Problem, err = strconv.ParseUint(whole, 10, 64)
		if err != nil {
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

func (r *Reader) cones(words []string) error {
	for _, word := range words {
		block, err := index(word)
		if err != nil {
			return err
		}
		r.proof.Cones = append(r.proof.Cones, int(block))
	}
	return nil
}

func (r *Reader) begin(ray bool, words []string) error {
	if len(words) != 2 || words[0] != X.String() && words[0] != Y.String() {
		return errors.New("a point or ray is followed by x or Y, and a number of bits")
	}
	r.side = X
	if words[0] == Y.String() {
		r.side = Y
	}
	bits, err := strconv.Atoi(words[1])
	switch {
	case err != nil || bits < 1 || bits > MostBits:
		return fmt.Errorf("the bits must be from 1 to %d, not %.40q", MostBits, words[1])
	case r.proof.Witnesses[r.side] != nil:
		return fmt.Errorf("%v is given twice", r.side)
	}
	r.witness = &Witness{Ray: ray, Bits: bits}
	r.proof.Witnesses[r.side] = r.witness
	return nil
}

func (r *Reader) extend(keyword string, words []string) (err error) {
	w := r.witness
	switch last := len(w.Blocks) - 1; {
	case keyword == wordTie:
		return r.tie(words)
	case keyword == wordValues && r.side == X && w.Variables == nil:
		w.Variables, err = numbers(words)
	case keyword == wordBlock && r.side == Y && len(words) == 0:
		w.Blocks = append(w.Blocks, nil)
	case keyword == wordRow && last >= 0 && len(words) <= len(w.Blocks[last])+1:
		var row []Number
		row, err = numbers(words)
		w.Blocks[last] = append(w.Blocks[last], row)
	default:
		err = fmt.Errorf("a line %.40q with %d values has no place here", keyword, len(words))
	}
	return err
}

func (r *Reader) tie(words []string) error {
	if len(words) < 2 || len(words)%2 != 0 {
		return errors.New("a tie has a block and a row, and then pairs of a row and a factor")
	}
	block, errBlock := index(words[0])
	row, errRow := index(words[1])
	tie, err := Tie{Block: block, Row: row}, cmp.Or(errBlock, errRow)
	for pair := range slices.Chunk(words[2:], 2) {
		row, errRow := index(pair[0])
		factor, errFactor := numbers(pair[1:])
		err = cmp.Or(err, errRow, errFactor)
		tie.Terms = append(tie.Terms, Term{row, factor[0]})
	}
	r.witness.Ties = append(r.witness.Ties, tie)
	return err
}

func numbers(words []string) (values []Number, err error) {
	values = make([]Number, len(words))
	for i, word := range words {
		values[i], err = Parse(word)
		if err != nil {
			return values, fmt.Errorf("%.40q is %w", word, err)
		}
	}
	return values, nil
}

// index reads an index that counts from 1, and returns it counting from 0.
func index(word string) (int32, error) {
	n, err := strconv.Atoi(word)
	if err != nil || n < 1 || n > math.MaxInt32 {
		return 0, fmt.Errorf("%.40q is no index", word)
	}
	return int32(n - 1), nil
}
