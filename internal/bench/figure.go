package bench

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/plot"
)

// Figure compares the variants in a picture.
func Figure(rows []Row) plot.Figure {
	summaries := summarise(rows)
	names := make([]string, len(summaries))
	for i, s := range summaries {
		names[i] = plot.Label(s.method, s.order)
	}
	runs := make([]plot.Run, len(rows))
	for i, row := range rows {
		runs[i] = plot.Run{
			Problem: row.key().problem, Variant: slices.IndexFunc(summaries, row.belongsTo),
			Solved: row.solved(), Seconds: row.Elapsed.Seconds(), Log10Theta: row.log10Theta,
		}
	}
	return plot.Compare(names, runs)
}
