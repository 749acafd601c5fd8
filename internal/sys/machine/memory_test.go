package machine

import (
	"testing"
	"testing/fstest"
)

func tree(pairs ...string) fstest.MapFS {
	root := fstest.MapFS{}
	for i := 0; i < len(pairs); i += 2 {
		root[pairs[i]] = &fstest.MapFile{Data: []byte(pairs[i+1])}
	}
	return root
}

const meminfo = "MemTotal:  9000 kB\nMemFree: 10 kB\nMemAvailable:    8000 kB\nBuffers: 1 kB\n"

func TestLinuxMemory(t *testing.T) {
	for _, c := range []struct {
		name string
		root fstest.MapFS
		want int64
	}{
		{"nothing known", tree(), 0},
		{"no limit", tree("proc/meminfo", meminfo, "proc/self/cgroup", "0::/a\n", "sys/fs/cgroup/a/memory.max", "max\n"), 8000 << 10},
		{"version 2, a parent", tree("proc/meminfo", meminfo, "proc/self/cgroup", "0::/a/b:c\n",
			"sys/fs/cgroup/a/b:c/memory.max", "7000\n", "sys/fs/cgroup/a/memory.max", "5000\n"), 5000},
		{"version 1, a container", tree("proc/self/cgroup", "5:cpu:/x\n4:blkio,memory:/docker/1\n0::/\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes", "6000\n"), 6000},
		{"version 2, high and in use", tree("proc/meminfo", meminfo, "proc/self/cgroup", "0::/a\n", "proc/self/status", "Name: x\nRssAnon:  1 kB\n",
			"sys/fs/cgroup/a/memory.max", "90000\n", "sys/fs/cgroup/a/memory.high", "70000\n", "sys/fs/cgroup/a/memory.current", "30000\n",
			"sys/fs/cgroup/a/memory.stat", "anon 9\ninactive_file 4000\nactive_file 1000\n"), 45000 + 1024},
		{"version 1, full", tree("proc/self/cgroup", "4:memory:/\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes", "6000\n", "sys/fs/cgroup/memory/memory.usage_in_bytes", "7000\n"), 1},
		{"address space", tree("proc/self/status", "VmSize:  1000 kB\n",
			"proc/self/limits", "Max data size  unlimited  unlimited  bytes\nMax address space  500000000  unlimited  bytes\n"), 500e6 - 1000<<10 - addressSlack},
		{"version 1, no limit", tree("proc/meminfo", meminfo, "proc/self/cgroup", "4:memory:/\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n"), 8000 << 10},
	} {
		if got := linuxMemory(c.root); got != c.want {
			t.Errorf("%s: %d bytes, want %d", c.name, got, c.want)
		}
	}
}

func FuzzLinuxMemory(f *testing.F) {
	f.Add(meminfo, "0::/../a\n4:memory:b\n", "5000\n")
	f.Fuzz(func(t *testing.T, info, groups, limit string) {
		if got := linuxMemory(tree("proc/meminfo", info, "proc/self/cgroup", groups, "sys/fs/cgroup/memory.max", limit)); got < 0 {
			t.Fatalf("%d bytes", got)
		}
	})
}
