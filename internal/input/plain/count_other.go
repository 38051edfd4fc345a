//go:build !amd64 || purego

package plain

// Count returns the number of plain letters that b starts with.
func Count(b []byte) int { return countPortable(b) }
