// Package machine finds out how much memory this process can have.
package machine

import (
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
)

// addressSlack is the address space that the Go runtime may reserve beyond what it uses: two arenas.
const addressSlack = 128 << 20

// Memory returns the most bytes that the process can take in all, or 0 if that is not known: the least of what the
// machine, the process's control groups and its own resource limits leave.
func Memory() int64 { return least(installedMemory(), linuxMemory(os.DirFS("/"))) }

// least takes zero for no limit.
func least(a, b int64) int64 {
	if a <= 0 || 0 < b && b < a {
		return max(b, 0)
	}
	return a
}

// hierarchy names the files of one version of control groups.
type hierarchy struct {
	mount  string
	limits []string
	usage  string
	// cache has the keys in memory.stat of the part of the usage that can be reclaimed.
	cache []string
}

var (
	version1 = hierarchy{"sys/fs/cgroup/memory", []string{"memory.limit_in_bytes"}, "memory.usage_in_bytes", []string{"total_inactive_file ", "total_active_file "}}
	version2 = hierarchy{"sys/fs/cgroup", []string{"memory.max", "memory.high"}, "memory.current", []string{"inactive_file ", "active_file "}}
)

// linuxMemory reads /proc and /sys under root. A file that is missing or odd sets no limit.
func linuxMemory(root fs.FS) int64 {
	status, limits := read(root, "proc/self/status"), read(root, "proc/self/limits")
	room := max(0, sizeField(read(root, "proc/meminfo"), "MemAvailable:"))
	room = least(room, left(field(limits, "Max address space"), sizeField(status, "VmSize:")+addressSlack))
	room = least(room, left(field(limits, "Max data size"), sizeField(status, "VmData:")))
	for line := range strings.Lines(read(root, "proc/self/cgroup")) {
		parts := strings.SplitN(strings.TrimSpace(line), ":", 3)
		switch {
		case len(parts) < 3:
		case parts[1] == "":
			room = least(room, version2.room(root, parts[2]))
		case slices.Contains(strings.Split(parts[1], ","), "memory"):
			room = least(room, version1.room(root, parts[2]))
		}
	}
	if room == 0 {
		return 0
	}
	// All of them count what the process has already as taken.
	return max(room, room+sizeField(status, "RssAnon:"))
}

// left returns what is left of a limit, which is 0 only for none.
func left(limit, used int64) int64 {
	if limit <= 0 {
		return 0
	}
	return max(1, limit-max(0, used))
}

// room goes from a group up to the mount, which in a container is the container's own group.
func (h hierarchy) room(root fs.FS, group string) (room int64) {
	for group = path.Join("/", group); ; group = path.Dir(group) {
		file := func(name string) string { return read(root, path.Join(h.mount, group, name)) }
		var limit int64
		for _, name := range h.limits {
			limit = least(limit, leadingNumber(file(name)))
		}
		if limit > 0 {
			used, stat := leadingNumber(file(h.usage)), file("memory.stat")
			for _, key := range h.cache {
				used -= field(stat, key)
			}
			room = least(room, left(limit, used))
		}
		if group == "/" {
			return room
		}
	}
}

func read(root fs.FS, name string) string {
	content, _ := fs.ReadFile(root, name)
	return string(content)
}

// field returns the number after the key that a line begins with, or 0.
func field(text, key string) int64 {
	_, rest, _ := strings.Cut("\n"+text, "\n"+key)
	return leadingNumber(rest)
}

// sizeField returns, in bytes, a field that /proc gives in kibibytes.
func sizeField(text, key string) int64 { return field(text, key) << 10 }

// leadingNumber returns 0 unless the first word is a number.
func leadingNumber(text string) int64 {
	for word := range strings.FieldsSeq(text) {
		n, _ := strconv.ParseInt(word, 10, 64)
		return n
	}
	return 0
}
