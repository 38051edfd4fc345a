// Package dna holds sequences over the five-symbol alphabet: A, C, G, T and
// the break, which keeps its coordinate and matches nothing.
//
// All records share one coordinate space, in which a break follows each of
// them. Offsets in that space are called positions.
package dna

import (
	"encoding/binary"
	"iter"
	"math/bits"

	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/prefetch"
)

// The symbols. A base's complement is T minus the base.
const (
	A = iota
	C
	G
	T
	Break
)

// Letters spells each symbol.
const Letters = "ACGTN"

// SortOrder renumbers the symbols in the order in which they sort: the break first.
func SortOrder(symbol byte) byte { return (symbol + 1) % (Break + 1) }

// WindowBases is the number of bases that one Window is sure to hold.
const WindowBases = 28

// MaxPositions is the most bases and records, together, that a Text takes.
const MaxPositions = 1 << 35

const (
	// zoneShift sets the size of the zones for which nearBreak has a bit.
	zoneShift = 9
	// padding is the number of positions that may be read past the end.
	padding = 256
)

// Text is an immutable list of named sequences at two bits a base. It is safe
// for concurrent readers.
type Text struct {
	// bases holds four positions a byte, the first in the high bits, so that
	// big-endian words compare as the bases do. A break is stored as A.
	bases []byte
	// breaks has bit p%64 of word p/64 set if p is a break or past the end.
	breaks []uint64
	// nearBreak has a bit per zone, set if a break lies in the zone or in the
	// 64 positions after it. It stays in cache, which breaks would not.
	nearBreak []uint64
	size      int
	// mirrorEnd is where the forward range ends whose reverse complement
	// follows the records; see WithReverse.
	mirrorEnd int
	catalog
	// sorted and sortedBoth are the arrays of this text and of BothStrands.
	sorted, sortedBoth Sorted
}

// Len returns the number of positions, separators and reverse strand included.
func (t *Text) Len() int { return t.size }

// Bytes returns the memory that the text may occupy.
func (t *Text) Bytes() int64 {
	return int64(cap(t.bases)+8*cap(t.breaks)+8*len(t.nearBreak)) + t.catalogBytes()
}

// Discard gives the memory of the bases back at once, where the collector would
// take its time. The text must be the caller's own, and is of no further use.
func (t *Text) Discard() {
	memory.Discard(t.bases[:cap(t.bases)])
	memory.Discard(t.breaks[:cap(t.breaks)])
}

// PackedBytes returns the memory that so many positions take, without names.
func PackedBytes(positions int) int64 { return int64(positions+padding)*3/8 + int64(positions>>12) }

// IsBreak reports whether position p holds a break.
func (t *Text) IsBreak(p int) bool { return t.breaks[p>>6]>>(uint(p)&63)&1 != 0 }

// Symbol returns the symbol at p. The position before the text is a break.
func (t *Text) Symbol(p int) byte {
	if p < 0 || t.NearBreak(p) && t.IsBreak(p) {
		return Break
	}
	return t.bases[p>>2] >> (6 - 2*(uint(p)&3)) & 3
}

// Window returns the bases from p on, the first in the top two bits. The first
// WindowBases are valid; breaks among them read as A.
func (t *Text) Window(p int) uint64 {
	i := p >> 2
	return binary.BigEndian.Uint64(t.bases[i:i+8]) << (2 * (uint(p) & 3))
}

// Prefetch asks for the bases offset after each of starts.
func (t *Text) Prefetch(starts []int, offset int) { prefetch.Each(t.bases, starts, offset, 2) }

// Packed returns the bases from p on, four a byte, and the padding after them.
// p is a multiple of 4. The caller must not change them.
func (t *Text) Packed(p int) []byte { return t.bases[p>>2:] }

// NearBreak is a cheap filter: when it is false, no break lies in [p, p+64],
// nor in [p, p+n+64) if p is a multiple of n, a power of two up to 512.
func (t *Text) NearBreak(p int) bool {
	zone := uint(p) >> zoneShift
	return t.nearBreak[zone>>6]>>(zone&63)&1 != 0
}

// BreakBits returns a word whose bit i says whether p+i is a break.
func (t *Text) BreakBits(p int) uint64 {
	shift := uint(p) & 63
	return t.breaks[p>>6]>>shift | t.breaks[p>>6+1]<<1<<(63-shift)
}

// Reach returns the number of bases from p to the next break, at most 64.
func (t *Text) Reach(p int) int {
	if !t.NearBreak(p) {
		return 64
	}
	return bits.TrailingZeros64(t.BreakBits(p))
}

// NextBreak returns the first break in [p, limit), or limit.
func (t *Text) NextBreak(p, limit int) int {
	for ; p < limit; p += 64 {
		if reach := t.Reach(p); reach < 64 {
			return min(p+reach, limit)
		}
	}
	return limit
}

// Stretches yields the start and end of each break-free stretch of [from, to).
func (t *Text) Stretches(from, to int) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for p := from; p < to; {
			if breaks := bits.TrailingZeros64(^t.BreakBits(p)); breaks > 0 {
				p += breaks
				continue
			}
			end := t.NextBreak(p, to)
			if !yield(p, end) {
				return
			}
			p = end
		}
	}
}

// CommonPrefix returns how many bases agree from p and q on, at most limit.
// It takes one step per WindowBases that agree.
func (t *Text) CommonPrefix(p, q, limit int) int { return CommonPrefix(t, p, t, q, limit) }

// CommonPrefix is Text.CommonPrefix across two texts.
func CommonPrefix(a *Text, p int, b *Text, q, limit int) int {
	for n := 0; n < limit; n += WindowBases {
		same := bits.LeadingZeros64(a.Window(p+n)^b.Window(q+n)) >> 1
		if a.NearBreak(p+n) || b.NearBreak(q+n) {
			same = min(same, bits.TrailingZeros64(a.BreakBits(p+n)|b.BreakBits(q+n)))
		}
		if same < WindowBases {
			return min(n+same, limit)
		}
		if n == 2*WindowBases {
			return n + longCommonPrefix(a, p+n, b, q+n, limit-n)
		}
	}
	return limit
}

// A lap is so many windows, which are a whole number of bytes, and no longer than a zone.
const (
	lapWindows  = 16
	lapBases    = lapWindows * WindowBases
	windowBytes = WindowBases / 4
)

// lapAt returns the bytes of the lap at p, if no break is near it.
func (t *Text) lapAt(p int) (_ *[lapWindows*windowBytes + 1]byte, isClear bool) {
	if p+lapBases >= t.size || t.NearBreak(p) || t.NearBreak(p+lapBases) {
		return nil, false
	}
	return (*[lapWindows*windowBytes + 1]byte)(t.bases[p>>2:]), true
}

// longCommonPrefix is CommonPrefix for a match that is likely long. It looks for breaks once a lap.
func longCommonPrefix(a *Text, p int, b *Text, q, limit int) (n int) {
	shiftA, shiftB := 2*(uint(p)&3), 2*(uint(q)&3)
	for n < limit {
		x, isClearInA := a.lapAt(p + n)
		y, isClearInB := b.lapAt(q + n)
		if !isClearInA || !isClearInB {
			same := CommonPrefix(a, p+n, b, q+n, 2*WindowBases)
			if n += same; same < 2*WindowBases {
				break
			}
			continue
		}
		for i := 0; i < lapWindows*windowBytes; i += windowBytes {
			differing := binary.BigEndian.Uint64(x[i:i+8])<<shiftA ^ binary.BigEndian.Uint64(y[i:i+8])<<shiftB
			if differing>>(64-2*WindowBases) != 0 {
				return min(n+4*i+bits.LeadingZeros64(differing)>>1, limit)
			}
		}
		n += lapBases
	}
	return min(n, limit)
}

// CommonSuffix returns how many bases agree before p in a and before q in b,
// at most limit.
func CommonSuffix(a *Text, p int, b *Text, q, limit int) int {
	limit = min(limit, p, q)
	for n := 0; n < limit; n += WindowBases {
		step := min(WindowBases, limit-n)
		i, j := p-n-step, q-n-step
		same := bits.TrailingZeros64((a.Window(i)^b.Window(j))>>(64-2*step)) >> 1
		if a.NearBreak(i) || b.NearBreak(j) {
			same = min(same, bits.LeadingZeros64((a.BreakBits(i)|b.BreakBits(j))<<(64-step)))
		}
		if same < step {
			return n + same
		}
	}
	return limit
}

// AppendLetters appends the symbols of [from, to) to dst, breaks as N.
func (t *Text) AppendLetters(dst []byte, from, to int) []byte {
	for p := from; p < to; p++ {
		dst = append(dst, Letters[t.Symbol(p)])
	}
	return dst
}

// Bases returns the number of positions that are no break, and so start a suffix.
func (t *Text) Bases() int {
	n := 0
	for _, word := range t.breaks {
		n += bits.OnesCount64(^word)
	}
	return n
}

// Composition counts the bases of [from, to), and those that are G or C.
func (t *Text) Composition(from, to int) (acgt, gc int) {
	const lowBits = 0x5555555555555555
	for start, end := range t.Stretches(from, to) {
		acgt += end - start
		for p := start; p < end; p += WindowBases {
			// The two bits of a base differ just for C and G.
			w := t.Window(p) >> (64 - 2*min(WindowBases, end-p))
			gc += bits.OnesCount64((w ^ w>>1) & lowBits)
		}
	}
	return acgt, gc
}
