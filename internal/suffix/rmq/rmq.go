// Package rmq answers range-minimum queries in constant time.
package rmq

import (
	"math"
	"math/bits"

	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
)

// blockShift makes a block 64 values. The sparse table then has fewer entries
// than there are values, so preprocessing is linear.
const blockShift = 6

// Table finds the minimum of any range of a fixed array.
type Table struct {
	values []uint32
	// levels[k][b] is the minimum of the 2^k blocks from block b on.
	levels [][]uint32
	// space holds all levels.
	space []uint32
}

// Plan states the memory that a table over up to n values adds to them.
func (t *Table) Plan(plan *memory.Plan, n int) {
	blocks := n >> blockShift
	memory.Array(plan, &t.space, blocks*bits.Len(uint(blocks)))
}

// Fill prepares values, which must not change afterwards.
func (t *Table) Fill(values []uint32, threads int) {
	const blocksPerTask = 1 << 12
	level := t.space[:len(values)>>blockShift]
	parallel.Split(threads, len(level), blocksPerTask, func(from, to int) {
		for b := from; b < to; b++ {
			level[b] = scan(values[b<<blockShift : (b+1)<<blockShift])
		}
	})
	t.values, t.levels = values, [][]uint32{level}
	unused := t.space[len(level):]
	for span := 1; span < len(level); span *= 2 {
		wider := unused[:len(level)-span]
		parallel.Split(threads, len(wider), blocksPerTask<<blockShift, func(from, to int) {
			for b := from; b < to; b++ {
				wider[b] = min(level[b], level[b+span])
			}
		})
		level, unused = wider, unused[len(wider):]
		t.levels = append(t.levels, level)
	}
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
