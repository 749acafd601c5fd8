//go:build !linux

package memory

func adviseHugePages(_, _ uintptr) {}

// AvoidHugePages has nothing to do here.
func AvoidHugePages([]float64) {}
