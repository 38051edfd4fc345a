//go:build !amd64 || purego

package band

func fillRows(t *table, s *sweep) int { return fillRowsPortable(t, s) }
