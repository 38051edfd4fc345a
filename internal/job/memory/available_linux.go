package memory

import (
	"io/fs"
	"math"
	"os"
	"path"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// availableIn returns the least of what the kernel has available and what
// each control group around the process has left. root is the file system.
func availableIn(root fs.FS) int64 {
	least := int64(math.MaxInt64)
	if kibibytes, ok := readNumber(root, "proc/meminfo", "MemAvailable:"); ok {
		least = kibibytes << 10
	}
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // No file means no groups.
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 {
			continue
		}
		files := unifiedGroups
		if strings.Contains(fields[1], "memory") {
			files = legacyGroups
		} else if fields[1] != "" {
			continue
		}
		for dir := path.Join(files.mount, path.Clean("/"+fields[2])); len(dir) >= len(files.mount); dir = path.Dir(dir) {
			least = min(least, files.leftIn(root, dir))
		}
	}
	return least
}

// groupFiles say where one version of control groups keeps its figures. A group is throttled at
// memory.high and killed at memory.max. It uses its anonymous memory and its files in tmpfs; the
// rest of its page cache gives way.
type groupFiles struct {
	mount        string
	limits, used []string
}

var (
	unifiedGroups = groupFiles{"sys/fs/cgroup", []string{"memory.max", "memory.high"}, []string{"anon ", "shmem "}}
	legacyGroups  = groupFiles{"sys/fs/cgroup/memory", []string{"memory.limit_in_bytes"}, []string{"total_rss ", "total_shmem "}}
)

func (g groupFiles) leftIn(root fs.FS, dir string) int64 {
	left := int64(math.MaxInt64)
	for _, file := range g.limits {
		if limit, ok := readNumber(root, path.Join(dir, file), ""); ok {
			left = min(left, limit)
		}
	}
	for _, key := range g.used {
		used, _ := readNumber(root, path.Join(dir, "memory.stat"), key)
		left -= used
	}
	return left
}

// readNumber returns the number after key on the first line that starts with it.
func readNumber(root fs.FS, file, key string) (int64, bool) {
	content, _ := fs.ReadFile(root, file) // No file means no number.
	for line := range strings.Lines(string(content)) {
		if rest, ok := strings.CutPrefix(line, key); ok {
			word, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
			n, err := strconv.ParseInt(word, 10, 64)
			return n, err == nil
		}
	}
	return 0, false
}

// Available returns the memory that the process can take without being killed, or
// math.MaxInt64 if nothing tells.
func Available() int64 {
	root := os.DirFS("/")
	available := availableIn(root)
	// Some schedulers limit the address space instead, of which the Go runtime has
	// reserved a part, and reserves more in large steps.
	var limit unix.Rlimit
	if unix.Getrlimit(unix.RLIMIT_AS, &limit) == nil && limit.Cur < math.MaxInt64 {
		kibibytes, _ := readNumber(root, "proc/self/status", "VmSize:")
		available = min(available, (int64(limit.Cur)-kibibytes<<10)/2)
	}
	return available
}
