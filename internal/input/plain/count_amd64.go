//go:build !purego

package plain

import "golang.org/x/sys/cpu"

// Count returns the number of plain letters that b starts with. It takes 32 at a time.
func Count(b []byte) int {
	n := 0
	if len(b) >= 32 && cpu.X86.HasAVX2 {
		n = countAVX2(&b[0], len(b)&^31)
	}
	return n + countPortable(b[n:])
}

// countAVX2 takes a positive multiple of 32 for n.
//
//go:noescape
func countAVX2(b *byte, n int) int
