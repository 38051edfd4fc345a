// Package anchor samples positions by the bases that follow them, so that equal
// stretches are sampled at equal offsets.
//
// A position is an anchor if no break lies in the Span bases from there and
// the leftmost smallest seed among them, by a hash, is the first or the last. These
// are closed syncmers (Edgar 2021): minimizers that need no context. Two facts
// carry every use of them:
//
//   - Whether p is an anchor depends on the Span bases at p alone.
//   - A break-free stretch of Context bases has an anchor among its first Gap
//     positions, since its leftmost smallest seed is the first or last of some span.
//
// About 2 in Gap+1 positions of ordinary DNA are anchors.
package anchor

import (
	"context"
	"iter"
	"math/bits"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/prefetch"
)

// seedBases is the length of a seed: 16 bits.
const seedBases = 8

// MaxGap keeps a span, and the distance between anchors, within one word of
// a bit vector.
const MaxGap = 64 - seedBases

// Shape is a way to choose anchors. The zero Shape takes every base.
type Shape struct {
	// Gap bounds the distance between anchors. It is 0, or 2 to MaxGap.
	Gap int
}

// Span returns the number of bases that decide on an anchor.
func (s Shape) Span() int { return s.Gap + seedBases }

// Context returns the length from which a stretch is sure to hold an anchor.
func (s Shape) Context() int { return 2*s.Gap + seedBases - 1 }

// Slack returns the most bases that can precede the first anchor of a stretch.
func (s Shape) Slack() int { return max(s.Gap-1, 0) }

// ForSpan returns the shape whose anchors are decided by span bases.
func ForSpan(span int) Shape { return Shape{span - seedBases} }

// ForLength returns the sparsest shape that anchors every stretch of length
// bases, in a text of so many positions, with enough bases from the anchor on
// that few anchors agree by chance.
func ForLength(length, positions int) Shape {
	distinctive := (bits.Len(uint(positions))+1)/2 + 1
	gap := min((length-seedBases+1)/2, length-distinctive+1, MaxGap)
	// Below this, sampling saves less than it costs.
	const leastGap = 4
	if gap < leastGap {
		return Shape{}
	}
	return Shape{gap}
}

// Set holds positions of a text as a bit vector.
type Set struct {
	words []uint64
	plan  memory.Plan
	shape Shape
}

// Shape returns the one that Find was given. A set from Choose has the zero Shape.
func (s *Set) Shape() Shape { return s.shape }

// newSet returns a set over so many positions, whose plan is yet to be taken.
func newSet(positions int) *Set {
	s := new(Set)
	memory.Array(&s.plan, &s.words, positions/64+2)
	return s
}

// SetBytes returns the memory of a set over so many positions.
func SetBytes(positions int) int64 { return newSet(positions).plan.Bytes() }

// Find returns the anchors of text. They are on the budget of ctx until the caller Frees them.
func Find(ctx context.Context, text *dna.Text, shape Shape, threads int) (*Set, error) {
	set, err := Choose(ctx, text, threads, func(words []uint64, start int) { Mark(words, text, start, shape) })
	if err != nil {
		return nil, err
	}
	set.shape = shape
	return set, nil
}

// Choose returns the positions of text that mark sets, which is called in
// parallel as Mark is. The caller must Free them.
func Choose(ctx context.Context, text *dna.Text, threads int, mark func(words []uint64, start int)) (*Set, error) {
	set := newSet(text.Len())
	if err := set.plan.Take(ctx); err != nil {
		return nil, err
	}
	words := set.words[:(text.Len()+63)/64]
	err := parallel.Ranges(ctx, threads, len(words), 1<<12, func(_, first, end int) error {
		mark(words[first:end], 64*first)
		return nil
	})
	if err != nil {
		set.Free()
		return nil, err
	}
	return set, nil
}

// Mark fills words with a bit for each position from start on, set if it is an
// anchor. start is a multiple of 64, and each word begins within the text.
func Mark(words []uint64, text *dna.Text, start int, shape Shape) {
	if shape.Gap == 0 {
		for i := range words {
			words[i] = ^text.BreakBits(start + 64*i)
		}
		return
	}
	var work workspace
	for first := 0; first < len(words); first += batchWords {
		markSyncmers(words[first:min(first+batchWords, len(words))], text.Packed(start+64*first), shape.Gap, &work)
	}
	for i := range words {
		if p := start + 64*i; text.NearBreak(p) {
			words[i] &^= text.BreakWithin(p, shape.Span())
		}
	}
}

// Free releases the set's memory. Calling it again does nothing.
func (s *Set) Free() {
	s.plan.Free()
	s.words = nil
}

// Remove takes the positions in [from, to) out of the set.
func (s *Set) Remove(from, to int) { Clear(s.words, from, to) }

// Clear clears the bits [from, to) of words.
func Clear(words []uint64, from, to int) {
	for from < to {
		n := min(to-from, 64-from&63)
		words[from>>6] &^= (1<<n - 1) << (from & 63)
		from += n
	}
}

// Between yields the members in [from, to), in order. Later ones may be removed
// meanwhile.
func (s *Set) Between(from, to int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for start := from &^ 63; start < to; start += 64 {
			for rest := s.words[start>>6]; rest != 0; rest &= (rest - 1) & s.words[start>>6] {
				if p := start + bits.TrailingZeros64(rest); p >= from && (p >= to || !yield(p)) {
					return
				}
			}
		}
	}
}

// Prefetch asks for the bits of the positions offset after each of starts.
func (s *Set) Prefetch(starts []int, offset int) { prefetch.Each(s.words, starts, offset, 6) }

// Words returns the bit vector: bit p%64 of word p/64 stands for position p.
func (s *Set) Words() []uint64 { return s.words }

// Behind returns the distance from p back to the nearest member at or before
// it, or 64 if there is none closer.
func (s *Set) Behind(p int) int {
	shift := uint(p) & 63
	near := s.words[p>>6] << (63 - shift)
	if p >= 64 {
		near |= s.words[p>>6-1] >> 1 >> shift
	}
	return bits.LeadingZeros64(near)
}

// Previous returns the distance from member p back to the member before it, or
// more than MaxGap if there is none that near.
func (s *Set) Previous(p int) int {
	if p == 0 {
		return 65
	}
	return 1 + s.Behind(p-1)
}

// Count returns the number of members.
func (s *Set) Count() int { return countBits(s.words) }

func countBits(words []uint64) (n int) {
	for _, word := range words {
		n += bits.OnesCount64(word)
	}
	return n
}
