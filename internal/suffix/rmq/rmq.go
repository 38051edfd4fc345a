// Package rmq answers range-minimum queries in constant time.
package rmq

import (
	"math"
	"math/bits"
)

// blockShift makes a block 64 values. The sparse table then has fewer entries
// than there are values, so preprocessing is linear.
const blockShift = 6

// Table finds the minimum of any range of a fixed array.
type Table struct {
	values []uint32
	// levels[k][b] is the minimum of the 2^k blocks from block b on.
	levels [][]uint32
}

// Bytes returns the memory that a table over n values adds to them.
func Bytes(n int) int64 {
	blocks := n >> blockShift
	return 4 * int64(blocks) * int64(bits.Len(uint(blocks)))
}

// New prepares values, which must not change afterwards.
func New(values []uint32) *Table {
	level := make([]uint32, len(values)>>blockShift)
	for b := range level {
		level[b] = scan(values[b<<blockShift : (b+1)<<blockShift])
	}
	t := &Table{values: values, levels: [][]uint32{level}}
	for span := 1; span < len(level); span *= 2 {
		wider := make([]uint32, len(level)-span)
		for b := range wider {
			wider[b] = min(level[b], level[b+span])
		}
		level = wider
		t.levels = append(t.levels, level)
	}
	return t
}

// Min returns the least of values[from:to], which must not be empty. It reads
// two table entries and at most two blocks.
func (t *Table) Min(from, to int) uint32 {
	if to-from < 2<<blockShift {
		return scan(t.values[from:to])
	}
	first, end := (from+1<<blockShift-1)>>blockShift, to>>blockShift
	k := bits.Len(uint(end-first)) - 1
	return min(t.levels[k][first], t.levels[k][end-1<<k],
		scan(t.values[from:first<<blockShift]), scan(t.values[end<<blockShift:to]))
}

func scan(values []uint32) uint32 {
	least := uint32(math.MaxUint32)
	for _, v := range values {
		least = min(least, v)
	}
	return least
}
