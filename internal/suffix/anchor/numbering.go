package anchor

import (
	"math"
	"math/bits"

	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/prefetch"
)

// MaxNumbered is the most members that can be numbered.
const MaxNumbered = math.MaxUint32

// Numbering numbers the members of a set in text order.
type Numbering struct {
	// cells has a cell for each 32 positions: their bits, above which is the number of
	// members before them. So a look-up misses the cache once.
	cells []uint64
}

// NumberingBytes returns the memory of a numbering over so many positions.
func NumberingBytes(positions int) int64 { return 2 * SetBytes(positions) }

// Number returns the numbering of s. The caller must Free it.
func (s *Set) Number() Numbering {
	cells := memory.Alloc[uint64](2 * len(s.words))
	before := uint64(0)
	for i, word := range s.words {
		low := word & math.MaxUint32
		cells[2*i] = before<<32 | low
		cells[2*i+1] = (before+uint64(bits.OnesCount64(low)))<<32 | word>>32
		before += uint64(bits.OnesCount64(word))
	}
	return Numbering{cells}
}

// Free releases the numbering's memory.
func (n Numbering) Free() { memory.Free(n.cells) }

// Has reports whether p is a member.
func (n Numbering) Has(p int) bool { return n.cells[p>>5]>>(p&31)&1 != 0 }

// Index returns the number of members before position p.
func (n Numbering) Index(p int) int {
	cell := n.cells[p>>5]
	return int(cell>>32) + bits.OnesCount64(cell&(1<<(p&31)-1))
}

// Ahead returns the distance from p to the nearest member at or after it. If that is
// 64 or more, it returns 64.
func (n Numbering) Ahead(p int) int {
	cells, shift := n.cells[p>>5:p>>5+3], uint(p)&31
	return bits.TrailingZeros64((cells[0]&math.MaxUint32|cells[1]<<32)>>shift | cells[2]<<32<<(32-shift))
}

// Prefetch asks for the cells of the positions offset after each of starts.
func (n Numbering) Prefetch(starts []int, offset int) { prefetch.Each(n.cells, starts, offset, 5) }
