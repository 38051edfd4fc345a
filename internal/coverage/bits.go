package coverage

import (
	"iter"
	"math/bits"
	"slices"
	"sync/atomic"
)

// Bits has bit p%64 of word p/64 for position p.
type Bits []uint64

// Words returns the length of Bits for so many positions.
func Words(positions int) int { return positions/64 + 1 }

// Set sets the bits of [from, to).
func (b Bits) Set(from, to int) {
	if from >= to {
		return
	}
	first, last, head, tail := edges(from, to)
	b[first] |= head
	b[last] |= tail
	for inner := b[min(first+1, last):last]; len(inner) > 0; {
		inner = inner[copy(inner, allSet[:]):]
	}
}

var allSet = [256]uint64(slices.Repeat([]uint64{^uint64(0)}, 256))

// edges returns the first and the last word of [from, to), which is not empty, and its bits in each.
func edges(from, to int) (first, last int, head, tail uint64) {
	first, last = from>>6, (to-1)>>6
	head, tail = ^uint64(0)<<(from&63), ^uint64(0)>>(63-(to-1)&63)
	if first == last {
		return first, last, head & tail, head & tail
	}
	return first, last, head, tail
}

// SetShared is Set for bits that several threads set at once. It writes only words that change.
func (b Bits) SetShared(from, to int) {
	for from < to {
		n := min(to-from, 64-from&63)
		if word, mask := &b[from>>6], uint64(1<<n-1)<<(from&63); atomic.LoadUint64(word)&mask != mask {
			atomic.OrUint64(word, mask)
		}
		from += n
	}
}

// Clear clears the bits of [from, to).
func (b Bits) Clear(from, to int) {
	if from >= to {
		return
	}
	first, last, head, tail := edges(from, to)
	b[first] &^= head
	b[last] &^= tail
	clear(b[min(first+1, last):last])
}

// NextSet returns the first set position in [from, to), or to.
func (b Bits) NextSet(from, to int) int { return b.skip(from, to, 0) }

// NextClear returns the first clear position in [from, to), or to.
func (b Bits) NextClear(from, to int) int { return b.skip(from, to, ^uint64(0)) }

// skip returns the first position in [p, end) whose bit differs from those of same, or end.
func (b Bits) skip(p, end int, same uint64) int {
	for p < end {
		if other := (b[p>>6] ^ same) >> (p & 63); other != 0 {
			return min(p+bits.TrailingZeros64(other), end)
		}
		p += 64 - p&63
	}
	return end
}

// ClearAfter counts the clear positions from p on, up to limit. A set one must follow p.
func (b Bits) ClearAfter(p, limit int) int { return b.NextSet(p, p+limit) - p }

// ClearBefore counts the clear positions just before p, up to limit.
func (b Bits) ClearBefore(p, limit int) int {
	limit = min(limit, p)
	for n := 0; n < limit; {
		last := p - n - 1
		if word := b[last>>6] << (63 - last&63); word != 0 {
			return min(n+bits.LeadingZeros64(word), limit)
		}
		n += last&63 + 1
	}
	return limit
}

// ClearRuns yields the start and end of each longest clear run within [from, to).
func (b Bits) ClearRuns(from, to int) iter.Seq2[int, int] { return b.runs(from, to, 0) }

// SetRuns is ClearRuns for the set ones.
func (b Bits) SetRuns(from, to int) iter.Seq2[int, int] { return b.runs(from, to, ^uint64(0)) }

func (b Bits) runs(from, to int, same uint64) iter.Seq2[int, int] {
	return func(yield func(start, end int) bool) {
		for start := b.skip(from, to, ^same); start < to; {
			end := b.skip(start, to, same)
			if !yield(start, end) {
				return
			}
			start = b.skip(end, to, ^same)
		}
	}
}

// Count returns the number of set bits.
func (b Bits) Count() (n int) {
	for _, word := range b {
		n += bits.OnesCount64(word)
	}
	return n
}
