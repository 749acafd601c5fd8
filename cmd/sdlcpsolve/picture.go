package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/sdlcpsolve/sdlcpsolve/internal/report/plot"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/output"
)

// picture is the file that --plot names.
type picture struct {
	path   string
	format plot.Format
	// file is nil without a path.
	file output.File
}

func (p *picture) addFlag(command *cobra.Command, help string) {
	command.Flags().Var(newValue(&p.path, "FILE", func(path string) (string, error) {
		var ok bool
		p.format, ok = plot.FormatOf(path)
		if !ok {
			return "", errors.New("want a name that ends in .svg or .png")
		}
		return path, nil
	}), "plot", help)
}

func (p *picture) prepare(inputPath string) (err error) {
	if p.path != "" {
		p.file, err = output.Prepare(p.path, inputPath)
	}
	return err
}

func (p *picture) write(figure plot.Figure) error {
	if err := p.file.Write(func(w io.Writer) error { return figure.Write(w, p.format) }); err != nil {
		return fmt.Errorf("cannot write the plot to %s: %w", p.path, err)
	}
	return nil
}
