package main

import (
	"context"
	"os"
	"os/signal"
	"slices"
)

// interruptible returns a context that the stopSignals, and any further ones, cancel. A second signal kills.
func interruptible(parent context.Context, further ...os.Signal) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(parent)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, slices.Concat(stopSignals, further)...)
	go func() {
		<-signals
		signal.Stop(signals)
		cancel()
	}()
	return ctx, cancel
}
