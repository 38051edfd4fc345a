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
		// What a group uses is its anonymous memory: its page cache gives way.
		mount, limitFile, usedKey := "sys/fs/cgroup", "memory.max", "anon "
		if strings.Contains(fields[1], "memory") {
			mount, limitFile, usedKey = "sys/fs/cgroup/memory", "memory.limit_in_bytes", "total_rss "
		} else if fields[1] != "" {
			continue
		}
		for dir := path.Join(mount, path.Clean("/"+fields[2])); len(dir) >= len(mount); dir = path.Dir(dir) {
			if limit, ok := readNumber(root, path.Join(dir, limitFile), ""); ok {
				used, _ := readNumber(root, path.Join(dir, "memory.stat"), usedKey)
				least = min(least, limit-used)
			}
		}
	}
	return least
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
