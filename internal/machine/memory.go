// Package machine finds out how much memory this process can have.
package machine

import (
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// Memory returns the least of the physical memory available and the limits of
// the process's control groups, in bytes, or 0 if none is known. It looks only
// once, since later on the process's own heap would count as taken.
func Memory() int64 { return memory() }

var memory = sync.OnceValue(func() int64 { return least(installedMemory(), linuxMemory(os.DirFS("/"))) })

// least takes zero for no limit.
func least(a, b int64) int64 {
	if a <= 0 || 0 < b && b < a {
		return max(b, 0)
	}
	return a
}

// linuxMemory reads /proc and /sys under root. A file that is missing or odd sets no limit.
func linuxMemory(root fs.FS) int64 {
	_, available, _ := strings.Cut(read(root, "proc/meminfo"), "MemAvailable:")
	limit := max(leadingNumber(available)<<10, 0)
	for line := range strings.Lines(read(root, "proc/self/cgroup")) {
		parts := strings.SplitN(strings.TrimSpace(line), ":", 3)
		switch {
		case len(parts) < 3:
		case parts[1] == "":
			limit = least(limit, groupLimit(root, "sys/fs/cgroup", parts[2], "memory.max"))
		case slices.Contains(strings.Split(parts[1], ","), "memory"):
			limit = least(limit, groupLimit(root, "sys/fs/cgroup/memory", parts[2], "memory.limit_in_bytes"))
		}
	}
	return limit
}

// groupLimit goes from a group up to the mount, which in a container is the container's own group.
func groupLimit(root fs.FS, mount, group, file string) int64 {
	var limit int64
	group = path.Join("/", group)
	for {
		limit = least(limit, leadingNumber(read(root, path.Join(mount, group, file))))
		if group == "/" {
			return limit
		}
		group = path.Dir(group)
	}
}

func read(root fs.FS, name string) string {
	content, _ := fs.ReadFile(root, name)
	return string(content)
}

// leadingNumber returns 0 unless the first word is a number.
func leadingNumber(text string) int64 {
	for word := range strings.FieldsSeq(text) {
		n, _ := strconv.ParseInt(word, 10, 64)
		return n
	}
	return 0
}
