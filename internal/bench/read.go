package bench

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/number"
)

// readRows reads bench's own CSV. A last line with no end was torn by a kill, and is left out.
func readRows(path string) (rows []Row, torn bool, err error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, false, err
	}
	text, header := strings.TrimPrefix(string(content), "\ufeff"), Row{}.fields().CSVHeader()
	end := strings.LastIndexByte(text, '\n') + 1
	if !strings.HasPrefix(text, header) && !strings.HasPrefix(header, text) {
		return nil, false, fmt.Errorf("%s: line 1: this is not the header of bench's CSV", path)
	}
	reader := csv.NewReader(strings.NewReader(text[:end]))
	reader.FieldsPerRecord = len(Row{}.fields())
	for {
		cells, err := reader.Read()
		switch {
		case errors.Is(err, io.EOF):
			return rows, end < len(text), nil
		case err != nil:
			return nil, false, fmt.Errorf("%s: %w", path, err)
		case strings.Join(cells, ",") == header: // again, where files were joined
			continue
		}
		row, err := parseRow(cells)
		if err != nil {
			line, _ := reader.FieldPos(0)
			return nil, false, fmt.Errorf("%s: line %d: %w", path, line, err)
		}
		if row.Status == failed {
			row.Err = fmt.Errorf("%s: the run of %s on %s had failed", path, row.Variant, row.File.Name)
		}
		rows = append(rows, row)
	}
}

// parseRow undoes Row.fields.
func parseRow(cells []string) (Row, error) {
	c := cellReader{cells: cells}
	row := Row{
		File: File{Name: c.text()}, M: c.whole(), N: c.whole(), Method: sdlcpsolve.Method(c.text()), Order: c.whole(),
		Status: sdlcpsolve.Status(c.text()), Iterations: c.whole(), Factorizations: c.whole(),
	}
	seconds := c.number().Float()
	if seconds > 0 {
		row.Elapsed = time.Duration(math.Round(seconds * float64(time.Second)))
	}
	row.PrimalObjective, row.DIMACS = c.number(), c.number()
	row.Reference = c.cells[0]
	c.number() // the reference, which must be one
	c.number() // its error, which follows from the rest
	row.ObservedOrder, row.Variant = c.number().Float(), Variant(c.text())
	if !slices.Contains([]sdlcpsolve.Status{
		sdlcpsolve.Optimal, sdlcpsolve.PrimalInfeasible, sdlcpsolve.DualInfeasible, sdlcpsolve.Inaccurate,
		sdlcpsolve.IterationLimit, sdlcpsolve.TimeLimit, sdlcpsolve.Interrupted, failed,
	}, row.Status) {
		c.refuse(string(row.Status), "a status")
	}
	if !slices.Contains([]sdlcpsolve.Method{sdlcpsolve.Auto, sdlcpsolve.AHO, sdlcpsolve.Fast}, row.Method) {
		c.refuse(string(row.Method), "a method")
	}
	return row, c.err
}

// cellReader takes the cells of a row in turn, and keeps its first error.
type cellReader struct {
	cells []string
	err   error
}

func (c *cellReader) text() (text string) {
	text, c.cells = c.cells[0], c.cells[1:]
	return text
}

func (c *cellReader) refuse(text, want string) {
	c.err = cmp.Or(c.err, fmt.Errorf("%.32q is not %s", text, want))
}

func (c *cellReader) whole() int {
	text := c.text()
	n, err := strconv.Atoi(cmp.Or(text, "0"))
	if err != nil {
		c.refuse(text, "a whole number")
	}
	return n
}

func (c *cellReader) number() number.Number {
	text := c.text()
	n, err := number.Parse(text)
	if err == nil {
		return n
	}
	if text != "" {
		c.refuse(text, "a number")
	}
	return number.NaN()
}
