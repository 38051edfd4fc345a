//go:build !linux && !darwin && !windows

package memory

import "math"

// Available returns math.MaxInt64, since nothing tells on this system.
func Available() int64 { return math.MaxInt64 }
