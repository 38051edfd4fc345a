package sufsort

import (
	"context"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/prefetch"
)

const (
	// A scan marks scanWords words of 64 positions at a time, and lists the marks of
	// groupWords: as many as a byte can number.
	scanWords  = 32
	groupWords = 4
	// queued is the most entries that wait to be placed.
	queued = 512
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
		out := placer{next: b.next[part], space: space, base: batch[0].rank}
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
						b.addNearBreak(&out, at, b.chosen(at)&(marked|b.text.BreakWithin(at, maxPrefix)), first, last, format)
					}
				} else {
					b.add(&out, p, group, format)
				}
				p += 64 * len(group)
				if out.filled >= 64 {
					out.flush()
				}
			}
		}
		out.flush()
		return ctx.Err()
	})
}

// bitsOf lists the set bits of each byte, one to a byte, and counts them.
var bitsOf = func() (table [256]struct{ list, count uint64 }) {
	for b := range table {
		for rest := uint(b); rest != 0; rest &= rest - 1 {
			table[b].list |= uint64(bits.TrailingZeros(rest)) << (8 * table[b].count)
			table[b].count++
		}
	}
	return table
}()

// listBits returns the places of the set bits of up to groupWords words. It takes the same
// steps for any bits, since a loop over each word's would be mispredicted once a word.
// Inlined, it would run out of registers.
//
//go:noinline
func listBits(list *[256 + 8]uint8, words []uint64) []uint8 {
	const eightEach = 0x0808080808080808
	var n, base uint64
	for _, word := range words {
		for range 4 {
			low, high := &bitsOf[uint8(word)], &bitsOf[uint8(word>>8)]
			binary.LittleEndian.PutUint64(list[uint8(n):], low.list+base)
			binary.LittleEndian.PutUint64(list[uint8(n+low.count):], high.list+base+eightEach)
			n += low.count + high.count
			base += 2 * eightEach
			word >>= 16
		}
	}
	return list[:n]
}

// add queues the chosen suffixes among the marked ones from p on, which are far from any
// break.
func (b *buckets) add(out *placer, p int, marked []uint64, format entryFormat) {
	if b.subset != nil {
		for i, chosen := range b.subset.Words()[p>>6:][:len(marked)] {
			marked[i] &= chosen
		}
	}
	offsets := listBits(&out.offsets, marked)
	entries, slots := out.entries[out.filled:][:len(offsets)], out.slots[out.filled:][:len(offsets)]
	out.filled += len(offsets)
	gatherWindows(entries, offsets, (*[64 + 8]byte)(b.text.Packed(p)))
	splitWindows(entries, slots, firstSlot(b.prefix), 1<<(2*b.prefix), format.keyMask, format.fullBit+uint64(p))
}

// gatherWindows writes the bases at each offset, with the offset in place of the last four.
//
//go:noinline
func gatherWindows(windows []uint64, offsets []uint8, packed *[64 + 8]byte) {
	windows = windows[:len(offsets)]
	for i, offset := range offsets {
		windows[i] = binary.BigEndian.Uint64(packed[offset/4:])<<(2*(offset%4))&^0xff | uint64(offset)
	}
}

// splitWindows turns windows into entries and their slots. Multiplying by the number of
// prefixes moves a window's prefix into the high word, and leaves its key in the low one.
//
//go:noinline
func splitWindows(entries []uint64, slots []int, firstSlot int, prefixes, keyMask, base uint64) {
	slots = slots[:len(entries)]
	for i, window := range entries {
		prefix, key := bits.Mul64(window, prefixes)
		slots[i] = firstSlot + int(prefix)
		entries[i] = key&keyMask + base + window&0xff
	}
}

// addNearBreak queues those of the marked suffixes whose labels lie from first to last.
func (b *buckets) addNearBreak(out *placer, p int, marked uint64, first, last uint32, format entryFormat) {
	for ; marked != 0; marked &= marked - 1 {
		start := p + bits.TrailingZeros64(marked)
		slot, label := b.slotAt(start)
		if label < first || label > last {
			continue
		}
		reach := b.text.Reach(start)
		entry := b.text.Window(start)&^(^uint64(0)>>(2*reach))<<(2*b.prefix)&format.keyMask | uint64(start)
		if reach >= format.depth {
			entry |= format.fullBit
		}
		out.slots[out.filled], out.entries[out.filled] = slot, entry
		out.filled++
	}
}

// placer queues entries on the way to their buckets, so that it can prefetch the place of
// each: there are more buckets than the processor's own prefetcher can follow.
type placer struct {
	next    []int
	space   []uint64
	base    int
	slots   [queued]int
	entries [queued]uint64
	offsets [256 + 8]uint8
	filled  int
}

func (q *placer) flush() {
	places, next, space := q.slots[:q.filled], q.next, q.space
	for i, slot := range places {
		places[i] = next[slot] - q.base
		next[slot]++
	}
	prefetch.Each(space, places, 8, 0)
	for i, place := range places {
		space[place] = q.entries[uint(i)%queued]
	}
	q.filled = 0
}
