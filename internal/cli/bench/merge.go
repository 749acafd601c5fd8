package bench

import (
	"fmt"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
)

// Merge returns the rows of several CSV files, in the order of their problems.
// A run that was finished replaces any attempt that was not.
func Merge(paths []string, warn func(textfile.Warning)) ([]Row, error) {
	type origin struct {
		index int
		path  string
	}
	var merged []Row
	origins := map[key]origin{}
	for _, path := range paths {
		rows, err := ReadRows(path, warn)
		if err != nil {
			return nil, err
		}
		for _, row := range rows {
			before, seen := origins[row.key()]
			switch {
			case !seen:
				origins[row.key()], merged = origin{len(merged), path}, append(merged, row)
			case !merged[before.index].finished():
				origins[row.key()], merged[before.index] = origin{before.index, path}, row
			case row.finished():
				return nil, fmt.Errorf("the run of %s on %s is finished in both %s and %s", row.Variant, row.File.Name, before.path, path)
			}
		}
	}
	all := slices.Clone(merged)
	merged = slices.DeleteFunc(merged, func(row Row) bool { return !row.finished() && slices.ContainsFunc(all, row.completedBy) })
	slices.SortStableFunc(merged, func(a, b Row) int { return compareNatural(a.File.Name, b.File.Name) })

	alike := map[key]int{}
	for _, row := range merged {
		label := key{problem: row.name(), variant: row.Variant}
		alike[label]++
		if alike[label] == 2 {
			warn(textfile.Warning{File: origins[row.key()].path, Message: fmt.Sprintf(
				"%s has several rows for %s, which differ in checksum or settings; all are kept", row.File.Name, row.Variant)})
		}
	}
	return merged, nil
}

// completedBy reports whether other finishes what r tried, perhaps under another name or other limits.
func (r Row) completedBy(other Row) bool {
	switch {
	case !other.finished() || other.Variant != r.Variant:
		return false
	case r.Checksum == "": // as when the file could not be read
		return other.name() == r.name()
	default:
		return other.Checksum == r.Checksum && other.Settings.unlimited() == r.Settings.unlimited()
	}
}
