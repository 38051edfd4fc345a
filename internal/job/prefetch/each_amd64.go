//go:build !purego

package prefetch

import "unsafe"

//go:noescape
func each(table unsafe.Pointer, length int, size uintptr, indexes []int, offset int, shift uint)
