package main

import (
	"context"
	"os"
	"os/signal"
	"slices"
	"time"
)

// Signals this close together are one request: a terminal's Ctrl-C also reaches a wrapper, which passes it on.
const sameRequest = 250 * time.Millisecond

// interruptible returns a context that the stopSignals, and any further ones, cancel. A second signal kills.
func interruptible(parent context.Context, further ...os.Signal) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(parent)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, slices.Concat(stopSignals, further)...)
	go func() {
		<-signals
		cancel()
		time.Sleep(sameRequest)
		signal.Stop(signals)
	}()
	return ctx, cancel
}
