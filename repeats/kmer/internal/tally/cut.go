package tally

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
)

// A cutter is one worker's scratch for cutting texts into strips, and its bins.
type cutter struct {
	*Counter
	store  *store
	digest Digest

	text   *dna.Text
	source Source
	// firstPlace is the place of the text's position 0.
	firstPlace int
	// minima[i] is the minimizer of the window at position first+i, and bit i of changes says
	// that the next window has another.
	first           int
	minima, scratch []uint32
	changes         []uint64
}

// cut stores the windows that start in [from, to), a cacheful at a time.
func (c *cutter) cut(text *dna.Text, from, to int, source Source, firstPlace int) error {
	const cacheful = 4096
	c.text, c.source, c.firstPlace = text, source, firstPlace
	to = min(to, text.ForwardLen()-c.K)
	for ; from < to && c.store.err == nil; from += max(cacheful, 4*c.K) {
		end := min(from+max(cacheful, 4*c.K), to)
		c.findMinimizers(from&^3, end)
		for start, stop := range text.Stretches(from, end+c.K-1) {
			if c.Shards > 0 {
				c.cutOwnWindows(start, stop-c.K+1)
			} else {
				c.cutWindows(start, stop-c.K+1)
			}
		}
	}
	return c.store.err
}

// findMinimizers takes breaks for bases. The windows that hold one are never asked for.
func (c *cutter) findMinimizers(from, to int) {
	windows, words := to-from, to-from+c.K-c.wordBases()
	c.first = from
	c.minima = slices.Grow(c.minima[:0], words+2*vectorSlack)[:words+2*vectorSlack]
	c.changes = slices.Grow(c.changes[:0], windows/64+1)[:windows/64+1]
	if c.wordBases() == 0 {
		clear(c.minima)
		clear(c.changes)
		return
	}
	width := c.K - c.wordBases() + 1
	c.scratch = slices.Grow(c.scratch[:0], width)
	hashWords(c.minima[:(words+7)&^7], c.text.Packed(from), c.wordBases())
	slideMinima(c.minima, windows, width, c.scratch)
	markChanges(c.changes, c.minima)
}

// cutWindows stores the windows at [from, to), which hold no break.
func (c *cutter) cutWindows(from, to int) {
	i, end := from-c.first, to-c.first
	if i >= end {
		return
	}
	word := i >> 6
	for rest := c.changes[word] >> (i & 63) << (i & 63); i < end; rest &= rest - 1 {
		for rest == 0 && (word+1)<<6 < end {
			word++
			rest = c.changes[word]
		}
		next := min(word<<6+bits.TrailingZeros64(rest)+1, end)
		for most := c.mostWindows(); next-i > most; i += most {
			c.put(i, most)
		}
		c.put(i, next-i)
		i = next
	}
}

// put stores so many windows, from index i of minima on, as one strip.
func (c *cutter) put(i, windows int) {
	// A minimizer is a low number, so it is hashed again.
	const oddFactor = 0x9e3779b97f4a7c15
	hash := uint64(c.minima[i]) * oddFactor
	bin, fine := hash>>1>>((63-c.binBits)&63), hash<<(c.binBits&63)>>(64-fineBits)
	size, p := c.basesBytes(windows), c.first+i
	open := c.store.room(int(bin), headBytes+size)
	free := open.free()
	binary.LittleEndian.PutUint16(free, uint16(fine<<1)|uint16(c.source))
	at := 2 + binary.PutUvarint(free[2:], uint64(windows))
	if c.hasPlace(c.source) {
		binary.LittleEndian.PutUint64(free[at:], uint64(c.firstPlace+p))
		at += 8
	}
	// Writing two windows in any case spares most strips a branch that cannot be predicted.
	const windowBytes = dna.WindowBases / 4
	binary.BigEndian.PutUint64(free[at:], c.text.Window(p))
	binary.BigEndian.PutUint64(free[at+windowBytes:], c.text.Window(p+dna.WindowBases))
	for done := 2 * windowBytes; done < size; done += windowBytes {
		binary.BigEndian.PutUint64(free[at+done:], c.text.Window(p+4*done))
	}
	open.keep(at+size, windows)
}

// cutOwnWindows is cutWindows for a shard. It adds every window to the digest.
func (c *cutter) cutOwnWindows(from, to int) {
	runStart := from
	for p := from; p < to; p++ {
		if !c.owns(c.leadingBases(p)) {
			c.cutWindows(runStart, p)
			runStart = p + 1
		}
	}
	c.cutWindows(runStart, to)
}

// leadingBases returns up to 32 of the first bases of the k-mer at p, as it is spelled.
func (c *cutter) leadingBases(p int) uint64 {
	whole := func(p int) uint64 { return c.text.Window(p)>>32<<32 | c.text.Window(p+16)>>32 }
	n := min(c.K, keyBases)
	forward := whole(p) >> (64 - 2*n)
	if c.ForwardOnly {
		return forward
	}
	return min(forward, dna.ReverseComplement(whole(p+c.K-n), n)>>(64-2*n))
}

// owns adds a k-mer to the digest, and reports whether it is the shard's. Shards are equal ranges
// of hashed k-mers, which keeps them balanced for any base composition. The hash is part of the
// shard format.
func (c *cutter) owns(leadingBases uint64) bool {
	const golden = 0x9e3779b97f4a7c15
	hash := (leadingBases + 1) * golden
	hash = (hash ^ hash>>32) * golden
	c.digest.Windows++
	c.digest.Sum += hash
	shard, _ := bits.Mul64(hash, uint64(c.Shards))
	return int(shard) == c.Shard
}
