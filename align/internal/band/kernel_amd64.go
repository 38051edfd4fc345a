//go:build !purego

package band

import "golang.org/x/sys/cpu"

// fillRows is fillRowsPortable, 16 cells at a time.
func fillRows(t *table, s *sweep) int {
	if !cpu.X86.HasAVX2 {
		return fillRowsPortable(t, s)
	}
	return fillRowsAVX2(t, s)
}

//go:noescape
func fillRowsAVX2(t *table, s *sweep) int
