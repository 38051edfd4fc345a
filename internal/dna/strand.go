package dna

import (
	"context"
	"math/bits"

	"github.com/sufseq/sufseq/internal/job/memory"
)

// ReverseComplement returns the reverse complement of the first n bases of w,
// aligned to the top like w, with zeros below. n is 1 to 32.
func ReverseComplement(w uint64, n int) uint64 {
	w = bits.ReverseBytes64(^w)
	w = w>>4&0x0f0f0f0f0f0f0f0f | w&0x0f0f0f0f0f0f0f0f<<4
	w = w>>2&0x3333333333333333 | w&0x3333333333333333<<2
	return w << (uint(64-2*n) & 63)
}

// reversedWindow returns the reverse complement of the n symbols at p, up to WindowBases of them,
// as Window and BreakBits would.
func (t *Text) reversedWindow(p, n int) (bases, breaks uint64) {
	bases = ReverseComplement(t.Window(p), n)
	if t.NearBreak(p) {
		breaks = bits.Reverse64(t.BreakBits(p)) >> (64 - n)
		for rest := breaks; rest != 0; rest &= rest - 1 {
			bases &^= 3 << (62 - 2*bits.TrailingZeros64(rest))
		}
	}
	return bases, breaks
}

// Reversed returns the reverse complement of the positions [from, to), as one record.
func (t *Text) Reversed(from, to int) *Text {
	var b Builder
	b.Grow(to - from + 1)
	b.BeginRecord("")
	b.packer.copyReversed(t, from, to)
	return b.Finish()
}

// Strands returns what a job sorts: the text itself, or the text with the reverse
// complement of the records in [first, end). The copy is on the budget of ctx
// until release, which discards it.
func (t *Text) Strands(ctx context.Context, forwardOnly bool, first, end int) (_ *Text, release func(), err error) {
	if forwardOnly {
		return t, func() {}, nil
	}
	copied := memory.Allowance(PackedBytes(t.ForwardLen() + t.Start(end) - t.Start(first)))
	if err := copied.Take(ctx); err != nil {
		return nil, nil, err
	}
	both := t.WithReverse(first, end)
	return both, func() {
		both.Discard()
		copied.Free()
	}, nil
}

// CopyForward returns a copy of the forward strand.
func (t *Text) CopyForward() *Text { return t.WithReverse(0, 0) }

// HasReverse reports whether a reverse strand follows the records.
func (t *Text) HasReverse() bool { return t.size > t.ForwardLen() }

// BothStrands returns the text followed by its whole reverse complement.
func (t *Text) BothStrands() *Text { return t.WithReverse(0, t.Records()) }

// WithReverse returns a copy of the forward strand, followed by the reverse
// complement of the records in [first, end), last record first. The added
// positions belong to no record; Forward maps them back.
func (t *Text) WithReverse(first, end int) *Text {
	from, to := t.Start(first), t.Start(end)
	var p packer
	p.grow(t.ForwardLen() + to - from)
	p.copyRange(t, 0, t.ForwardLen())
	if from < to {
		p.copyReversed(t, from, to-1)
		p.putBreak()
	}
	both := p.finish(t.catalog)
	both.mirrorEnd = to - 1
	if first == 0 && end == t.Records() {
		both.sorted = t.sortedBoth
	}
	return both
}

// Forward returns where the length bases at p start on the forward strand, and
// whether p lies on the reverse strand.
func (t *Text) Forward(p, length int) (start int, reverse bool) {
	if past := p - t.ForwardLen(); past >= 0 {
		return t.mirrorEnd - past - length, true
	}
	return p, false
}

// Mirror returns the position on the other strand at which the reverse
// complement of the length bases at p starts. The text must hold that strand.
func (t *Text) Mirror(p, length int) int { return t.ForwardLen() + t.mirrorEnd - p - length }
