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

	"github.com/sdlcpsolve/sdlcpsolve/internal/output"
	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
)

// Journal is a CSV file that takes each row as its run ends.
type Journal struct {
	// Finished holds the rows that were kept from before.
	Finished []Row
	path     string
	file     *os.File
	err      error
}

// OpenJournal starts the file at path afresh or, to resume, with the finished rows that it has.
func OpenJournal(path string, resume bool) (*Journal, error) {
	j := &Journal{path: path}
	replacement, err := output.PrepareDurable(path, "")
	if err != nil {
		return nil, err
	}
	if resume {
		rows, _, err := readRows(path)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		j.Finished = slices.DeleteFunc(rows, func(r Row) bool { return !r.finished() })
	}
	j.err = replacement.Write(func(w io.Writer) error {
		layout := csvLayout{out: report.NewPrinter(w)}
		layout.begin()
		for _, row := range j.Finished {
			layout.row(row, false)
		}
		return layout.out.Err()
	})
	if j.err == nil {
		j.file, j.err = os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	}
	return j, j.fault()
}

// Record passes the rows on, each once it is in the file. A failed write ends them, and Close reports it.
func (j *Journal) Record(rows iter.Seq[Row]) iter.Seq[Row] {
	kept := map[key]bool{}
	for _, row := range j.Finished {
		kept[row.key()] = true
	}
	return func(yield func(Row) bool) {
		for row := range rows {
			if !kept[row.key()] {
				_, j.err = io.WriteString(j.file, row.fields().CSVRow()+"\n")
				_ = j.file.Sync() // not every file can be
			}
			if !yield(row) || j.err != nil {
				return
			}
		}
	}
}

// Close returns the first error in writing.
func (j *Journal) Close() error {
	j.err = cmp.Or(j.err, j.file.Close())
	return j.fault()
}

func (j *Journal) fault() error {
	if j.err == nil {
		return nil
	}
	return fmt.Errorf("cannot write the rows to %s: %w", j.path, j.err)
}
