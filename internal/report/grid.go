package report

import (
	"slices"
	"strings"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"
)

// Grid writes a finished table whose columns fit their contents. The first
// column names the row; the others are aligned on the right.
func (p *Printer) Grid(header []string, rows [][]string) {
	alignment := slices.Repeat(tw.Alignment{tw.AlignRight}, len(header))
	alignment[0] = tw.AlignLeft
	var text strings.Builder
	table := tablewriter.NewTable(&text,
		tablewriter.WithRenderer(renderer.NewBlueprint(tw.Rendition{
			Borders:  tw.BorderNone,
			Settings: tw.Settings{Separators: tw.SeparatorsNone, Lines: tw.LinesNone},
		})),
		tablewriter.WithPadding(tw.Padding{Right: "  ", Overwrite: true}),
		tablewriter.WithAlignment(alignment),
		tablewriter.WithHeaderAutoFormat(tw.Off),
	)
	table.Header(header)
	if p.err == nil {
		p.err = table.Bulk(rows)
	}
	if p.err == nil {
		p.err = table.Render()
	}
	for line := range strings.Lines(text.String()) {
		p.Printf("%s\n", strings.TrimRight(line, " \n"))
	}
}
