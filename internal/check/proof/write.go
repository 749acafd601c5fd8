package proof

import (
	"bufio"
	"io"
	"strconv"
)

// The first line of a file is its heading and version.
const heading, version = "sdlcpsolve-proof", 1

// The words that lines begin with.
const (
	wordProblem, wordCones, wordSeal = "problem", "cones", "seal"
	wordPoint, wordRay, wordTie      = "point", "ray", "tie"
	wordValues, wordBlock, wordRow   = "values", "block", "row"
)

// writer leaves its first error in out.
type writer struct {
	out  *bufio.Writer
	seal seal
	text []byte
}

// Write writes the file.
func (proof *Proof) Write(out io.Writer) error {
	w := &writer{out: bufio.NewWriter(out)}
	w.seal.add([]byte(heading))
	_, _ = w.out.WriteString(heading)
	w.count(version)
	w.line(wordProblem)
	w.word(strconv.AppendUint(nil, proof.Problem, 10))
	if len(proof.Cones) > 0 {
		w.line(wordCones)
	}
	for _, block := range proof.Cones {
		w.count(block + 1)
	}
	for side, witness := range proof.Witnesses {
		if witness != nil {
			w.witness(Side(side), witness)
		}
	}
	sum := strconv.AppendUint(nil, uint64(w.seal), 10)
	w.line(wordSeal)
	w.word(sum)
	_ = w.out.WriteByte('\n')
	return w.out.Flush()
}

func (w *writer) witness(side Side, witness *Witness) {
	kind := wordPoint
	if witness.Ray {
		kind = wordRay
	}
	w.line(kind)
	w.word([]byte(side.String()))
	w.count(witness.Bits)
	if side == X {
		w.numbers(wordValues, witness.Variables)
	}
	for _, block := range witness.Blocks {
		w.line(wordBlock)
		for _, row := range block {
			w.numbers(wordRow, row)
		}
	}
	for _, tie := range witness.Ties {
		w.line(wordTie)
		w.count(int(tie.Block) + 1)
		w.count(int(tie.Row) + 1)
		for _, t := range tie.Terms {
			w.count(int(t.Row) + 1)
			w.number(t.Factor)
		}
	}
}

func (w *writer) numbers(keyword string, values []Number) {
	w.line(keyword)
	for _, value := range values {
		w.number(value)
	}
}

func (w *writer) number(n Number) {
	w.text = n.Append(w.text[:0])
	w.word(w.text)
}

func (w *writer) count(n int)         { w.word(strconv.AppendInt(w.text[:0], int64(n), 10)) }
func (w *writer) line(keyword string) { w.put('\n', []byte(keyword)) }
func (w *writer) word(word []byte)    { w.put(' ', word) }

func (w *writer) put(before byte, word []byte) {
	w.seal.add(word)
	_ = w.out.WriteByte(before)
	_, _ = w.out.Write(word)
}
