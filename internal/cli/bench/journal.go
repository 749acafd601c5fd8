package bench

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/output"
)

// Journal is a CSV file that takes each row as its run ends.
type Journal struct {
	path  string
	file  output.File
	sheet *sheet
	// unfinished has the indices of the records from before that another try will replace.
	unfinished []int
	// written tells that the file is as the sheet would write it, with no torn or unended line.
	written bool
	err     error
}

// OpenJournal starts the file at path afresh or, to resume, reads it. It then stays untouched until there is a new row.
func OpenJournal(path string, resume bool, warn func(textfile.Warning)) (*Journal, error) {
	file, err := output.PrepareDurable(path, "")
	if err != nil {
		return nil, err
	}
	j := &Journal{path: path, file: file}
	if resume {
		j.sheet, err = readSheet(path, warn)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
	}
	if j.sheet == nil {
		j.sheet = newSheet()
		j.err = j.rewrite()
	}
	j.sheet.widen()
	for i, record := range j.sheet.records {
		if record.row != nil && !record.row.finished() {
			j.unfinished = append(j.unfinished, i)
		}
	}
	return j, j.Err()
}

// Rows returns those that the file has.
func (j *Journal) Rows() []Row { return j.sheet.rows() }

// Record passes the rows on, each once it is on record. A failed write ends them, and Err reports it.
func (j *Journal) Record(rows iter.Seq[Row]) iter.Seq[Row] {
	return func(yield func(Row) bool) {
		for row := range rows {
			if !row.doneBefore {
				j.err = j.add(row)
			}
			if !yield(row) || j.err != nil {
				return
			}
		}
	}
}

// Err returns the error in writing, if any.
func (j *Journal) Err() error {
	if j.err == nil {
		return nil
	}
	return fmt.Errorf("cannot write the rows to %s: %w", j.path, j.err)
}

// add puts the row in the place of an unfinished try, whose line may have the user's notes, or else at the end.
func (j *Journal) add(row Row) error {
	s := j.sheet
	at := len(s.records)
	retry := slices.IndexFunc(j.unfinished, func(i int) bool {
		tried := s.records[i].row
		return tried.name() == row.name() && tried.Variant == row.Variant
	})
	if retry >= 0 {
		at = j.unfinished[retry]
		j.unfinished = slices.Delete(j.unfinished, retry, retry+1)
	} else {
		s.records = append(s.records, record{})
	}
	if err := s.fill(&s.records[at], row); err != nil {
		return err
	}
	if retry < 0 && j.written && s.appendable() {
		return j.append(s.line(s.records[at].cells))
	}
	return j.rewrite()
}

// rewrite replaces the file, which holds either all of its old content or all of the new.
func (j *Journal) rewrite() error {
	j.written = true
	return j.file.Write(func(w io.Writer) error { return j.write(w, j.sheet.text()) })
}

func (j *Journal) append(line string) error {
	file, err := os.OpenFile(j.path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	err = j.write(file, line)
	_ = file.Sync() // not every file can be
	return cmp.Or(err, file.Close())
}

func (j *Journal) write(w io.Writer, text string) error {
	content, err := j.sheet.encode(text)
	if err == nil {
		_, err = w.Write(content)
	}
	return err
}
