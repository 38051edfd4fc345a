package anchor

import (
	"math"
	"math/bits"

	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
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

// Plan states the memory of a numbering of s.
func (n *Numbering) Plan(plan *memory.Plan, s *Set) { memory.Array(plan, &n.cells, 2*len(s.words)) }

// Fill numbers the members of s.
func (n Numbering) Fill(s *Set, threads int) {
	const partWords = 1 << 15
	beforePart := make([]uint64, len(s.words)/partWords+2)
	parallel.Split(threads, len(s.words), partWords, func(from, to int) {
		beforePart[from/partWords+1] = uint64(countBits(s.words[from:to]))
	})
	for part := 1; part < len(beforePart); part++ {
		beforePart[part] += beforePart[part-1]
	}
	parallel.Split(threads, len(s.words), partWords, func(from, to int) {
		cells, before := n.cells[2*from:], beforePart[from/partWords]
		for i, word := range s.words[from:to] {
			low := word & math.MaxUint32
			cells[2*i] = before<<32 | low
			cells[2*i+1] = (before+uint64(bits.OnesCount64(low)))<<32 | word>>32
			before += uint64(bits.OnesCount64(word))
		}
	})
}

// Discard gives the memory back before the plan does.
func (n Numbering) Discard() { memory.Discard(n.cells) }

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
