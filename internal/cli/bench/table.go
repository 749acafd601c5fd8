package bench

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
)

// tableLayout waits for the last row, to fit its columns to all of them.
type tableLayout struct {
	out   *report.Printer
	width int
}

func (tableLayout) begin() {}

func (tableLayout) row(Row, bool) {}

func (t tableLayout) end(rows []Row) {
	summaries := summarise(rows)
	all := table{{"problem", "m", "n", "method", "status", "iter", "fact", "seconds", "objective", "dimacs", "ref error", "observed"}}
	for _, row := range rows {
		all = append(all, row.cells())
	}
	for _, heading := range []string{"objective", "ref error", "observed"} {
		i := slices.Index(all[0], heading)
		if !slices.ContainsFunc(all[1:], func(cells []string) bool { return cells[i] != "" }) {
			all.drop(heading)
		}
	}
	// The columns that a narrow terminal goes without, the least missed first.
	spare := []string{"fact", "m", "n", "observed", "objective", "dimacs"}
	if len(summaries) == 1 {
		spare = slices.Insert(spare, 1, "method") // the summary names it
	}
	var dropped []string
	for _, heading := range spare {
		if report.GridWidth(all) > t.width && all.drop(heading) {
			dropped = append(dropped, heading)
		}
	}
	t.out.Grid(all[0], all[1:])
	if len(dropped) > 0 {
		t.out.Printf("(--format csv adds %s)\n", strings.Join(dropped, ", "))
	}
	printSummaries(t.out, summaries)
}

// cells is the row rounded for reading.
func (r Row) cells() []string {
	const objectiveDigits = 8
	read, ran := r.wasRead(), r.Err == nil
	return []string{
		report.Printable(r.File.Name),
		textIf(strconv.Itoa(r.M), read),
		textIf(strconv.Itoa(r.N), read),
		string(r.Method) + textIf(" "+strconv.Itoa(r.Order), r.Order > 0),
		string(r.Status),
		textIf(strconv.Itoa(r.Iterations), ran),
		textIf(strconv.Itoa(r.Factorizations), ran),
		textIf(report.Number(r.Elapsed.Seconds(), 'f', report.SecondsPlaces), ran),
		report.Rounded(r.PrimalObjective, report.SupportedDigits(r.PrimalObjective, r.DIMACS, objectiveDigits)),
		report.Rounded(r.DIMACS, report.ErrorDigits),
		report.Rounded(r.referenceError(), report.ErrorDigits),
		report.ObservedOrder(r.ObservedOrder),
	}
}

// table has its headings in the first row.
type table [][]string

// drop removes a column, and reports whether it was there.
func (t table) drop(heading string) bool {
	i := slices.Index(t[0], heading)
	if i < 0 {
		return false
	}
	for k := range t {
		t[k] = slices.Delete(t[k], i, i+1)
	}
	return true
}
