package sdpa

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// matrices reads F_0 to F_m, or X and Y, in whichever layout the file has. No one line can
// tell: a dense row may look just like a sparse entry. So lines are taken as
// entries for as long as they are valid ones, and as the log keeps them whole,
// they can be read again as dense without a second pass over the input.
func (p *parser) matrices() error {
	log, nested := entryLog{header: p.Progress()}, false
	for p.Scan() {
		e, ok := p.plainEntry(p.Text)
		if !ok {
			f, isData := p.bodyLine(&nested)
			if !isData {
				continue
			}
			var notEntry error
			e, notEntry = p.anyEntry(f)
			if notEntry != nil && endsInComplex(f) {
				return p.complexMatrices(&log)
			}
			if notEntry != nil {
				return p.denseMatrices(&log, nested, notEntry)
			}
		}
		log.add(e, p.Scanner)
	}
	if err := p.Err(); err != nil {
		return err
	}
	return p.allEntries(&log, nested)
}

// allEntries finishes a file whose every line is a valid entry. It is sparse,
// unless it also happens to be a complete, symmetric dense file.
func (p *parser) allEntries(log *entryLog, nested bool) (err error) {
	if p.Line == 0 {
		return p.EndsBefore("the matrices")
	}
	if len(log.entries) == 0 {
		p.WarnAt(p.Line, "the file ends without any matrix entry")
	}
	dense := newDenseReader(p)
	if dense.isTotal(entryFields * int64(len(log.entries))) {
		log.replay(dense)
	}
	alsoDense := dense.fault() == nil
	p.problem.F, err = p.assemble(log, p.last+1)
	switch {
	case !alsoDense:
		return err
	case nested, err != nil && dense.hasFiveALine():
		p.problem.F = dense.done
	case err != nil, p.isPoint(): // solvers write their points sparse
		return err
	case dense.hasFiveALine():
		return p.ErrorAt(0, "the matrices can be read both as sparse and as dense; "+
			"if dense, put them in nested braces, and if sparse, add an entry of value 0")
	default:
		p.WarnAt(0, "read as sparse, though the numbers would also fill dense matrices")
	}
	return nil
}

// denseMatrices takes over at the current line, which notEntry says is no
// entry. If the file is not dense either, the layout that it resembles words the error.
func (p *parser) denseMatrices(log *entryLog, nested bool, notEntry error) error {
	dense := newDenseReader(p)
	log.replay(dense)
	lines, entryLike := len(log.entries), len(log.entries)
	var notNumber error
	for more := true; more; more = notNumber == nil && p.Scan() {
		if f, isData := p.bodyLine(&nested); isData {
			lines++
			if resemblesEntry(f) {
				entryLike++
			}
			notNumber = dense.addLine(f)
		}
	}
	if notNumber == nil {
		if err := p.Err(); err != nil {
			return err
		}
	}
	switch {
	case !nested && 2*entryLike >= lines && !dense.isTotal(dense.count):
		return notEntry
	case notNumber != nil:
		return notNumber
	case !nested && entryLike == lines && len(log.entries) > 0 && !dense.hasFiveALine():
		return notEntry
	}
	if err := dense.fault(); err != nil {
		return err
	}
	if !nested && entryLike == lines && dense.count == entryFields*int64(lines) {
		p.WarnAt(0, "read as dense, though every line has five numbers; nested braces would remove the doubt")
	}
	p.problem.F = dense.done
	return nil
}

// resemblesEntry allows for a value that a decimal comma has split in two.
func resemblesEntry(f fields) bool {
	for range entryFields - 1 {
		if index, ok := textfile.ParseWhole(f.next()); !ok || index < 0 {
			return false
		}
	}
	rest := f.count()
	return rest == 1 || rest == 2
}

// hasFiveALine reports whether a program that writes a row or a matrix to a line would put five numbers on each.
func (d *denseReader) hasFiveALine() bool {
	return d.perMatrix == entryFields ||
		!slices.ContainsFunc(d.problem.Blocks, func(b sdlcp.Block) bool { return b.Size != entryFields })
}
