package main

import (
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/version"
)

// addMeta adds what the program says of itself: --version and the man page.
// Cobra's own Version is a string, which every run would have to work out.
func addMeta(root *cobra.Command) {
	wanted := root.Flags().Bool("version", false, "print the commit and the kernel in use")
	root.RunE = work(func(command *cobra.Command, _ []string) error {
		if !*wanted {
			return command.Help()
		}
		_, err := fmt.Fprintf(command.OutOrStdout(), "sdlcpsolve %s, kernel %s, %s %s/%s\n",
			version.Source(), kernel.Default(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
		return afterReport(err, exitSuccess)
	})
	root.AddCommand(newManCommand())
}
