package bench

import (
	"cmp"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/report/plot"
)

// Figure compares the variants in a picture.
func Figure(rows []Row) plot.Figure {
	summaries := summarise(rows)
	names := make([]string, len(summaries))
	for i, s := range summaries {
		names[i] = plot.Label(s.method, s.order) + s.distinction(summaries)
	}
	runs, first := make([]plot.Run, len(rows)), map[string]string{}
	for i, row := range rows {
		// A second problem of the same name must not compete with the first.
		problem := row.name()
		first[problem] = cmp.Or(first[problem], row.Checksum)
		if row.Checksum != "" && row.Checksum != first[problem] {
			problem += " " + row.Checksum
		}
		runs[i] = plot.Run{
			Problem: problem, Variant: slices.IndexFunc(summaries, row.belongsTo),
			Solved: row.solved(), Seconds: row.Elapsed.Seconds(), Log10Theta: row.log10Theta,
		}
	}
	return plot.Compare(names, runs)
}
