//go:build !linux

package parallel

func yieldProcessor() {}
