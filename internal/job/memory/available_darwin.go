package memory

import (
	"math"

	"golang.org/x/sys/unix"
)

// Available returns three quarters of the installed memory, or math.MaxInt64 if
// nothing tells.
func Available() int64 {
	installed, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return math.MaxInt64
	}
	return int64(installed / 4 * 3)
}
