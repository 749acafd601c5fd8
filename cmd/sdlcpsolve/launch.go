//go:build !mpi

package main

import "context"

// launch runs the program in this process alone.
func launch(program func(context.Context) int) int { return program(context.Background()) }
