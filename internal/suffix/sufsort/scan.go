package sufsort

import (
	"context"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/parallel"
)

const (
	// A scan marks scanWords words of 64 positions at a time. Of those, groupWords are near
	// a break or far from one together.
	scanWords  = 32
	groupWords = 8
)

// chosen returns the bits of the suffixes to sort among the 64 positions from p on.
func (b *buckets) chosen(p int) uint64 {
	switch {
	case b.subset != nil:
		return b.subset.Words()[p>>6]
	case b.text.NearBreak(p):
		return ^b.text.BreakBits(p)
	}
	return ^uint64(0)
}

// slotAt returns the slot of the suffix at p, and its label.
func (b *buckets) slotAt(p int) (slot int, label uint32) {
	length := min(b.prefix, b.text.Reach(p))
	bases := int(b.text.Window(p) >> (64 - 2*length))
	return firstSlot(length) + bases, uint32(bases<<(2*(b.prefix-length))<<lengthBits | length)
}

// count returns the number of a part's suffixes in each slot.
func (b *buckets) count(ctx context.Context, part int) ([]int, error) {
	counts := make([]int, firstSlot(b.prefix+1))
	full, shift := counts[firstSlot(b.prefix):], uint(62-2*b.prefix)&63
	for p, end := b.partRange(part); p < end; p += 64 {
		switch chosen := b.chosen(p); {
		case b.text.NearBreak(p):
			for ; chosen != 0; chosen &= chosen - 1 {
				slot, _ := b.slotAt(p + bits.TrailingZeros64(chosen))
				counts[slot]++
			}
		case chosen == ^uint64(0):
			countAll(full, b.text, p, shift)
		default:
			for ; chosen != 0; chosen &= chosen - 1 {
				full[b.text.Window(p+bits.TrailingZeros64(chosen))>>2>>shift]++
			}
		}
		if p%(1<<20) == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	return counts, nil
}

// countAll counts the 64 suffixes from p on, which are far from any break.
func countAll(counts []int, text *dna.Text, p int, shift uint) {
	for end := p + 64; p < end; p += 16 {
		window := text.Window(p)
		for range 8 {
			counts[window>>2>>(shift&63)]++
			counts[window<<2>>2>>(shift&63)]++
			window <<= 4
		}
	}
}

// scatter fills space with the entries of batch, a run of b.list, each bucket in text
// order. Since a scan of the text brings the keys along, sorting a bucket need not go
// back to the text. Each bucket can be scattered once.
func (b *buckets) scatter(ctx context.Context, batch []bucket, space []uint64, format entryFormat, threads int) error {
	first, last := batch[0].label, batch[len(batch)-1].label
	// A suffix that is far from a break is in the batch if its first maxPrefix bases, as a number,
	// lie from low to high. If the last label is cut short by a break, the suffixes that have its
	// bases in full belong to the next batch.
	spare, end := 2*(maxPrefix-b.prefix), last>>lengthBits+1
	if batch[len(batch)-1].length() < b.prefix {
		end--
	}
	low, high := uint16(first>>lengthBits<<spare), uint16(end<<spare-1)
	return parallel.Each(ctx, threads, len(b.next), func(_, part int) error {
		var marks [scanWords]uint64
		out := placer{format, b.next[part], space, batch[0].rank}
		for p, to := b.partRange(part); p < to && ctx.Err() == nil; {
			inRange := marks[:min(scanWords, (to-p+63)/64)]
			clear(inRange)
			if end > first>>lengthBits {
				b.text.MarkRange(inRange, p, low, high)
			}
			for group := range slices.Chunk(inRange, groupWords) {
				if b.text.NearBreak(p) {
					for i, marked := range group {
						at := p + 64*i
						b.addNearBreak(&out, at, b.chosen(at)&(marked|b.text.BreakWithin(at, maxPrefix)), first, last)
					}
				} else {
					b.keepChosen(group, p)
					out.place(b.text.Packed(p), group, p)
				}
				p += 64 * len(group)
			}
		}
		return ctx.Err()
	})
}

// keepChosen clears the marks, from p on, of the suffixes that are not to be sorted.
func (b *buckets) keepChosen(marks []uint64, p int) {
	if b.subset == nil {
		return
	}
	for i, chosen := range b.subset.Words()[p>>6:][:len(marks)] {
		marks[i] &= chosen
	}
}

// addNearBreak places those of the marked suffixes whose labels lie from first to last.
func (b *buckets) addNearBreak(out *placer, p int, marked uint64, first, last uint32) {
	for ; marked != 0; marked &= marked - 1 {
		start := p + bits.TrailingZeros64(marked)
		slot, label := b.slotAt(start)
		if label < first || label > last {
			continue
		}
		reach := b.text.Reach(start)
		entry := b.text.Window(start)&^(^uint64(0)>>(2*reach))<<(2*b.prefix)&out.keyMask | uint64(start)
		if reach >= out.depth {
			entry |= out.fullBit
		}
		out.space[out.next[slot]-out.firstRank] = entry
		out.next[slot]++
	}
}

// A placer writes the entries of one part of the text to their buckets.
type placer struct {
	entryFormat
	// next is the part's rank for each slot, and space starts at firstRank.
	next      []int
	space     []uint64
	firstRank int
}

// placePortable places the marked suffixes from p on, which are far from any break. packed has their
// bases. Multiplying by the number of prefixes moves a window's prefix into the high word, and leaves
// its key in the low one.
func (q *placer) placePortable(packed []byte, marks []uint64, p int) {
	next, space, prefixes := q.next[firstSlot(q.prefix):], q.space, uint64(1)<<(2*q.prefix)
	for i, marked := range marks {
		bases, first := (*[16 + 8]byte)(packed[16*i:]), q.fullBit+uint64(p+64*i)
		for ; marked != 0; marked &= marked - 1 {
			offset := uint64(bits.TrailingZeros64(marked)) & 63
			window := binary.BigEndian.Uint64(bases[offset/4:]) << (2 * (offset % 4))
			slot, key := bits.Mul64(window, prefixes)
			rank := next[slot]
			next[slot] = rank + 1
			space[rank-q.firstRank] = key&q.keyMask + first + offset
		}
	}
}
