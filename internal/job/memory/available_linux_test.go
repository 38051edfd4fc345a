package memory

import (
	"testing"
	"testing/fstest"
)

func TestAvailableIsTheTightestLimit(t *testing.T) {
	t.Parallel()
	for want, files := range map[int64]map[string]string{
		8 << 20: {},
		700: {
			"proc/self/cgroup":                   "0::/job/step\n",
			"sys/fs/cgroup/job/step/memory.max":  "max\n",
			"sys/fs/cgroup/job/memory.max":       "1000\n",
			"sys/fs/cgroup/job/memory.stat":      "anon_thp 9\nanon 300\nfile 600\n",
			"sys/fs/cgroup/elsewhere/memory.max": "5\n",
		},
		450: {
			"proc/self/cgroup":              "0::/job\n",
			"sys/fs/cgroup/job/memory.max":  "1000\n",
			"sys/fs/cgroup/job/memory.high": "800\n",
			"sys/fs/cgroup/job/memory.stat": "anon 300\nshmem_thp 7\nshmem 50\n",
		},
		// In a container, the group's path need not exist below the mount.
		4000: {
			"proc/self/cgroup":                           "5:cpu:/x\n4:memory:/docker/abc\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "4000\n",
		},
	} {
		root := fstest.MapFS{"proc/meminfo": {Data: []byte("MemTotal: 99999 kB\nMemAvailable:   8192 kB\n")}}
		for name, content := range files {
			root[name] = &fstest.MapFile{Data: []byte(content)}
		}
		if got := availableIn(root); got != want {
			t.Errorf("got %d, want %d", got, want)
		}
	}
}
