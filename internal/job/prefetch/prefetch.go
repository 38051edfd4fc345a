// Package prefetch asks for memory before it is needed. A cache miss costs ten
// times less when it overlaps with others, and misses are most of what sorting and
// searching a genome costs. Prefetching never changes a result.
package prefetch

import "unsafe"

// Each asks for table[(i+offset)>>shift] for each i of indexes. An index outside the
// table does no harm.
func Each[T any](table []T, indexes []int, offset int, shift uint) {
	if len(table) > 0 && len(indexes) > 0 {
		each(unsafe.Pointer(&table[0]), len(table), unsafe.Sizeof(table[0]), indexes, offset, shift)
	}
}
