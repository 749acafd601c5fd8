package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/version"
)

func newManCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "man",
		Short:   "Write the man page",
		Example: `  sdlcpsolve man > sdlcpsolve.1`,
		Args:    takes(0, "no arguments"),
		RunE: work(func(command *cobra.Command, _ []string) error {
			_, err := fmt.Fprint(command.OutOrStdout(), manPage(command.Root()))
			return afterReport(err, exitSuccess)
		}),
	}
}

// manPage sets the help of every command in roff.
func manPage(root *cobra.Command) string {
	var page roff
	page.request("TH", fmt.Sprintf(`SDLCPSOLVE 1 "" %q`, version.Source()))
	page.request("SH", "NAME")
	page.text(root.Name() + " - " + root.Short)
	page.request("SH", "SYNOPSIS")
	page.text(root.Name() + " COMMAND [ARGUMENT...] [flags]")
	page.request("SH", "DESCRIPTION")
	page.describe(root)
	page.request("SH", "COMMANDS")
	page.commands(root)
	page.request("SH", "ENVIRONMENT")
	page.item("SDLCPSOLVE_KERNEL", "portable, avx2, avx512 or neon: use this kernel, if the processor runs it, and not the fastest")
	return page.String()
}

type roff struct{ strings.Builder }

func (r *roff) commands(parent *cobra.Command) {
	for _, command := range parent.Commands() {
		if command.IsAvailableCommand() {
			r.request("SS", escapeRoff(command.UseLine()))
			r.describe(command)
		}
	}
}

func (r *roff) describe(command *cobra.Command) {
	for paragraph := range strings.SplitSeq(strings.TrimSpace(cmp.Or(command.Long, command.Short)), "\n\n") {
		r.paragraph(paragraph)
	}
	if command.HasParent() {
		for _, child := range command.Commands() {
			r.item(child.Name(), child.Short)
		}
	}
	for line := range strings.Lines(command.LocalFlags().FlagUsages()) {
		flag, meaning, _ := strings.Cut(strings.TrimSpace(line), "  ")
		r.item(flag, strings.TrimSpace(meaning))
	}
	if command.HasExample() {
		r.paragraph(command.Example)
	}
}

// paragraph keeps the line breaks of text that is laid out with spaces.
func (r *roff) paragraph(text string) {
	r.request("PP")
	if strings.Contains(text, "  ") {
		r.request("nf")
		defer r.request("fi")
	}
	r.text(text)
}

func (r *roff) item(term, meaning string) {
	r.request("TP")
	r.request("B", escapeRoff(term))
	r.text(meaning)
}

func (r *roff) request(words ...string) { r.WriteString("." + strings.Join(words, " ") + "\n") }

// text starts each line with an empty character, so that none is taken for a request.
func (r *roff) text(text string) {
	for line := range strings.SplitSeq(text, "\n") {
		r.WriteString(`\&` + escapeRoff(line) + "\n")
	}
}

// escapeRoff gives ASCII, which every formatter reads alike.
func escapeRoff(text string) string {
	var escaped strings.Builder
	for _, c := range text {
		switch {
		case c == '-':
			escaped.WriteString(`\-`)
		case c == '\\':
			escaped.WriteString(`\e`)
		case c > '~':
			fmt.Fprintf(&escaped, `\[u%04X]`, c)
		default:
			escaped.WriteRune(c)
		}
	}
	return escaped.String()
}
