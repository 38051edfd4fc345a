//go:build !amd64 || purego

package prefetch

import "unsafe"

// each reads the items, in a loop so short that many reads are under way at once.
// Returning their sum keeps the compiler from dropping them. The tables may be being
// written meanwhile, which is harmless since the sum is not used.
//
//go:noinline
//go:norace
func each(table unsafe.Pointer, length int, size uintptr, indexes []int, offset int, shift uint) (sum byte) {
	for _, i := range indexes {
		if at := uint(i+offset) >> (shift & 63); at < uint(length) {
			sum += *(*byte)(unsafe.Add(table, uintptr(at)*size))
		}
	}
	return sum
}
