package main

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"strings"
)

// largestEntry keeps the entries of a chain to one digit.
const largestEntry = 9

// writeChain writes count random blocks of the given order, each in three
// variables, of which it shares one with either neighbour. X = Y = I is feasible.
func writeChain(w *bufio.Writer, count, order int) {
	rng, cost := rand.New(rand.NewPCG(uint64(count), uint64(order))), make([]int, 2*count+1)
	var entries strings.Builder
	for block := 1; block <= count; block++ {
		for i := 1; i <= order; i++ {
			fmt.Fprintln(&entries, 0, block, i, i, -1)
		}
		for variable := 2*block - 1; variable <= 2*block+1; variable++ {
			for i := 1; i <= order; i++ {
				for j := i; j <= order; j++ {
					value := rng.IntN(2*largestEntry+1) - largestEntry
					fmt.Fprintln(&entries, variable, block, i, j, value)
					if i == j {
						cost[variable-1] += value
					}
				}
			}
		}
	}
	_, _ = fmt.Fprintf(w, "%d\n%d\n%s\n%s\n%s", len(cost), count, strings.Repeat(fmt.Sprint(order, " "), count), strings.Trim(fmt.Sprint(cost), "[]"), &entries)
}
