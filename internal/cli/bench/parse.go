package bench

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

var (
	methods  = []solver.Method{solver.Auto, solver.AHO, solver.Fast, solver.Split}
	statuses = []solver.Status{
		solver.Optimal, solver.PrimalInfeasible, solver.DualInfeasible, solver.Inaccurate,
		solver.IterationLimit, solver.TimeLimit, solver.Interrupted, failed,
	}
	// grouped matches a number whose commas may set off thousands.
	grouped = regexp.MustCompile(`^-?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$`)
)

// isRun tells a run's line, however damaged, from an empty one, a note or a total.
func (s *sheet) isRun(cells []string) bool {
	return s.cell(cells, "status")+s.cell(cells, "variant")+s.cell(cells, "checksum") != ""
}

func (s *sheet) provesDecimalComma(r record) bool {
	return s.isRun(r.cells) && slices.ContainsFunc(decimalColumns, func(column string) bool {
		text := s.cell(r.cells, column)
		return strings.Contains(text, ",") && !grouped.MatchString(text)
	})
}

// parse undoes Row.fields. It returns no row for a line that is no run.
func (s *sheet) parse(cells []string) (*Row, error) {
	if !s.isRun(cells) {
		return nil, nil
	}
	c := cellReader{sheet: s, cells: cells}
	row := &Row{
		File: File{Name: c.text("problem")}, M: c.whole("m"), N: c.whole("n"),
		Method: solver.Method(c.text("method")), Order: c.whole("order"), Status: solver.Status(c.text("status")),
		Iterations: c.whole("iterations"), Factorizations: c.whole("factorizations"), Elapsed: c.duration("seconds"),
		PrimalObjective: c.number("primal_objective"), DIMACS: c.number("dimacs"),
		Reference: c.decimal("reference"), ObservedOrder: c.number("observed_order").Float64(),
		Variant: Variant(c.text("variant")), Settings: Settings(c.text("settings")), Checksum: c.text("checksum"),
	}
	c.number("reference")
	c.require(slices.Contains(methods, row.Method), "method", "a method")
	c.require(slices.Contains(statuses, row.Status), "status", "a status")
	c.require(row.Variant.valid(), "variant", "a method, alone or with an order")
	for _, column := range []string{"iterations", "factorizations", "seconds"} {
		c.require(row.Status == failed || c.text(column) != "", column, "a number")
	}
	if row.Settings != "" || row.Checksum != "" {
		c.require(strings.HasPrefix(string(row.Settings), "tol="), "settings", "a list that starts with tol=")
		c.require(isChecksum(row.Checksum) || row.Checksum == "" && !row.finished(), "checksum", "a checksum")
	}
	return row, c.err
}

func (v Variant) valid() bool {
	method, order, ordered := strings.Cut(string(v), "-")
	_, err := strconv.ParseUint(order, 10, 0)
	return slices.Contains(methods, solver.Method(method)) && (!ordered || err == nil)
}

func isChecksum(text string) bool {
	digits, ok := strings.CutPrefix(text, checksumPrefix)
	return ok && len(digits) == checksumDigits && strings.Trim(digits, "0123456789abcdef") == ""
}

type cellError struct{ column, text, want string }

func (e cellError) Error() string {
	return fmt.Sprintf("%.32q is not %s, in column %s", e.text, e.want, e.column)
}

// cellReader takes the cells of a line by their columns, and keeps its first error.
type cellReader struct {
	sheet *sheet
	cells []string
	err   error
}

func (c *cellReader) text(column string) string { return c.sheet.cell(c.cells, column) }

func (c *cellReader) require(ok bool, column, want string) {
	if !ok && c.err == nil {
		c.err = cellError{column, c.text(column), want}
	}
}

// whole takes 7.0 and 7,00 too, but not 7.000, which may be thousands.
func (c *cellReader) whole(column string) int {
	digits, fraction, _ := strings.Cut(strings.Replace(c.text(column), ",", ".", 1), ".")
	n, err := strconv.Atoi(cmp.Or(digits, "0"))
	c.require(err == nil && n >= 0 && slices.Contains([]string{"", "0", "00"}, fraction), column, "a whole number")
	return n
}

// decimal returns a cell with a point for its decimal mark. A file has one mark, and the other could group thousands.
func (c *cellReader) decimal(column string) string {
	text := c.text(column)
	if !c.sheet.decimalComma {
		return text
	}
	c.require(!strings.Contains(text, "."), column, "a number with a decimal comma, as others in the file are")
	return strings.Replace(text, ",", ".", 1)
}

func (c *cellReader) number(column string) number.Number {
	text := c.decimal(column)
	n, err := number.Parse(text)
	c.require(err == nil || text == "", column, "a plain number")
	return n
}

func (c *cellReader) duration(column string) time.Duration {
	nanoseconds := math.Round(c.number(column).Float64() * float64(time.Second))
	if math.IsNaN(nanoseconds) {
		return 0
	}
	c.require(nanoseconds >= 0 && nanoseconds < math.MaxInt64, column, "a length of time")
	return time.Duration(nanoseconds)
}
