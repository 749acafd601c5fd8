package bench

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// earlier holds the finished rows from before, and gives each to at most one run.
type earlier struct {
	// byChecksum has the rows that know their problem's content, and byName the rest.
	byChecksum, byName map[string][]Row
	// names are those of the whole batch, whichever shard runs them.
	names map[string]bool
}

func newEarlier(rows []Row, batch []File) earlier {
	e := earlier{map[string][]Row{}, map[string][]Row{}, map[string]bool{}}
	for _, file := range batch {
		e.names[nameInCell(file)] = true
	}
	seen := map[key]bool{} // a file may be given twice
	for _, row := range rows {
		switch {
		case !row.finished() || seen[row.key()]:
			continue
		case row.Checksum != "":
			e.byChecksum[row.Checksum] = append(e.byChecksum[row.Checksum], row)
		default:
			e.byName[row.name()] = append(e.byName[row.name()], row)
		}
		seen[row.key()] = true
	}
	return e
}

// take returns the row that stands for a run, if there is one.
func (e earlier) take(in *input, o solver.Options, settings Settings) (Row, bool) {
	name, variant := nameInCell(in.file), variantOf(o)
	fits := func(r Row) bool {
		return r.Variant == variant &&
			(r.Settings == settings || r.Settings.unlimited() == settings.unlimited() && r.solvedWithin(o))
	}
	if row, ok := takeFirst(e.byChecksum, in.checksum(), func(r Row) bool { return fits(r) && r.name() == name }); ok {
		return row, true
	}
	// The file may have been renamed. But copies of one problem in a batch each have their own row.
	if row, ok := takeFirst(e.byChecksum, in.checksum(), func(r Row) bool { return fits(r) && !e.names[r.name()] }); ok {
		return row, true
	}
	// A row without checksum and settings is believed, unless its other cells speak against it.
	return takeFirst(e.byName, name, func(r Row) bool {
		if r.Variant != variant || r.Status == solver.Optimal && r.DIMACS.Log() > toleranceOf(o).Log() {
			return false
		}
		_, now := in.load()
		return now.Err == nil && now.M == r.M && now.N == r.N
	})
}

func takeFirst(rows map[string][]Row, under string, wanted func(Row) bool) (Row, bool) {
	i := slices.IndexFunc(rows[under], wanted)
	if i < 0 {
		return Row{}, false
	}
	row := rows[under][i]
	rows[under] = slices.Delete(rows[under], i, i+1)
	return row, true
}
