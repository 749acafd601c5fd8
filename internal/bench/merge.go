package bench

import (
	"fmt"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve"
)

// Merge returns the rows of several CSV files, in the order of their problems.
// A run that was finished replaces any attempt that was not.
func Merge(paths []string, warn func(sdlcpsolve.Warning)) ([]Row, error) {
	type origin struct {
		index int
		path  string
	}
	var merged []Row
	origins := map[key]origin{}
	for _, path := range paths {
		rows, torn, err := readRows(path)
		if err != nil {
			return nil, err
		}
		if torn {
			warn(sdlcpsolve.Warning{File: path, Message: "the last line is incomplete, and is left out"})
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
	slices.SortStableFunc(merged, func(a, b Row) int { return compareNatural(a.File.Name, b.File.Name) })
	return merged, nil
}
