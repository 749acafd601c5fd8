//go:build !darwin

package machine

func installedMemory() int64 { return 0 }
