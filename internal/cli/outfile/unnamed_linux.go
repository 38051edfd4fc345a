package outfile

import (
	"fmt"
	"os"

	"golang.org/x/sys/unix"
)

// createUnnamed returns a file in dir that has no name yet, so that not even
// kill -9 leaves it behind. Not every file system can do that.
func createUnnamed(dir string) (*os.File, bool) {
	f, err := os.OpenFile(dir, os.O_WRONLY|unix.O_TMPFILE, 0o666)
	if err != nil {
		return nil, false
	}
	if _, err := os.Stat(procPath(f)); err != nil {
		_ = f.Close() // It is empty.
		return nil, false
	}
	return f, true
}

func procPath(f *os.File) string { return fmt.Sprint("/proc/self/fd/", f.Fd()) }

func giveName(f *os.File, path string) error {
	return unix.Linkat(unix.AT_FDCWD, procPath(f), unix.AT_FDCWD, path, unix.AT_SYMLINK_FOLLOW)
}

// startWriteback sets the disk to work on a part that is final, so that Commit has
// little left to wait for. Commit reports any failure.
func startWriteback(f *os.File, offset, length int64) {
	if length > 0 {
		_ = unix.SyncFileRange(int(f.Fd()), offset, length, unix.SYNC_FILE_RANGE_WRITE)
	}
}
