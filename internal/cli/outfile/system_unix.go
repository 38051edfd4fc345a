//go:build unix

package outfile

import (
	"io/fs"
	"os"
	"regexp"
	"strconv"
	"syscall"

	"golang.org/x/sys/unix"
)

var descriptorPath = regexp.MustCompile(`^/(?:dev|proc/(?:self|thread-self|` + strconv.Itoa(os.Getpid()) + `))/fd/(\d+)$`)

// descriptorNamed returns the open descriptor that a path stands for, or -1.
func descriptorNamed(path string) int {
	if found := descriptorPath.FindStringSubmatch(path); found != nil {
		if descriptor, err := strconv.Atoi(found[1]); err == nil {
			return descriptor
		}
	}
	if descriptor, isStandard := map[string]int{"/dev/stdout": 1, "/dev/stderr": 2}[path]; isStandard {
		return descriptor
	}
	return -1
}

// duplicate returns a file that writes where the descriptor does, at its offset.
func duplicate(descriptor int, name string) (*os.File, error) {
	twin, err := unix.FcntlInt(uintptr(descriptor), unix.F_DUPFD_CLOEXEC, 0)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(twin), name), nil
}

func mayWrite(path string) bool { return unix.Access(path, unix.W_OK) == nil }

// keepOwner gives f the owner and the group of old, as far as this user may.
func keepOwner(f *os.File, old fs.FileInfo) {
	if stat, ok := old.Sys().(*syscall.Stat_t); ok && f.Chown(int(stat.Uid), int(stat.Gid)) != nil {
		_ = f.Chown(-1, int(stat.Gid)) // The user may not be in that group either.
	}
}
