package tally

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/sufseq/sufseq/internal/dna"
)

// Short k-mers are counted a page at a time, in passes without a branch that depends on the data.
// A mispredicted branch for each strip and each collision would cost more than all the rest.

// mostPageWindows bounds the windows of a page of short k-mers: four to a byte.
const mostPageWindows = 4 * leastPageBytes

// spellSlack is how many keys past the last the kernel may write.
const spellSlack = 12

// A spelling says how to turn strips into keys.
type spelling struct {
	k int
	// hideReverse is all ones if only the forward strand counts.
	hideReverse uint64
	// source is that of the strips to take, and placeBytes the length of their positions.
	source, placeBytes int
}

func (t *table) spellingOf(source Source) *spelling {
	t.spelling = spelling{k: t.K, source: int(source)}
	if t.ForwardOnly {
		t.spelling.hideReverse = math.MaxUint64
	}
	if t.hasPlace(source) {
		t.spelling.placeBytes = 8
	}
	return &t.spelling
}

// spellPortable writes the keys of the strips at the start of page, as far as they are of one source.
// It returns their number, and the bytes that they took. A short strip's varint is one byte.
func spellPortable(keys []uint64, page []byte, s *spelling) (n, taken int) {
	unused := uint(64-2*s.k) & 63
	mask := uint64(math.MaxUint64) << unused
	for taken < len(page) && int(page[taken]&1) == s.source {
		windows, bases := int(page[taken+2]), page[taken+3+s.placeBytes:cap(page)]
		first := binary.BigEndian.Uint64(bases)
		// Both strands lie at the top of their words, with zeros below.
		forward, reverse := first&mask, dna.ReverseComplement(first, s.k)
		for done := 0; done < windows; done += dna.WindowBases {
			next := s.k + done
			coming := binary.BigEndian.Uint64(bases[next>>2:]) << (2 * (next & 3))
			own := keys[n+done:][:min(windows-done, dna.WindowBases)]
			for i := range own {
				own[i] = min(forward, reverse|s.hideReverse) >> unused
				forward = forward<<2 | coming>>62<<unused
				reverse = (reverse>>2 | ^coming>>62<<62) & mask
				coming <<= 2
			}
		}
		n, taken = n+windows, taken+3+s.placeBytes+(s.k+windows+2)>>2
	}
	return n, taken
}

// findShort is find for the first strips of page, as far as they are of one source.
func (t *table) findShort(page []byte, source Source) (found []uint32, taken int) {
	n, taken := spell(t.batch, page, t.spellingOf(source))
	keys, found := t.batch[:n], t.found[:n]
	for pending := t.firstProbes(keys, found); len(pending) > 0; {
		pending = t.probe(pending, keys, found)
	}
	return found, taken
}

// firstProbes returns a probe for each key of the table's part: its index, above its first slot.
func (t *table) firstProbes(keys []uint64, found []uint32) []uint64 {
	probes, n := t.probes[:len(keys)], 0
	slotShift, own := uint(bits.LeadingZeros64(uint64(len(t.slots)-1)))&63, t.part
	if own.mask == 0 {
		for i, key := range keys {
			probes[i] = uint64(i)<<32 | key*spreadFactor>>slotShift
		}
		return probes
	}
	clear(found)
	for i, key := range keys {
		if hash := spread(key); hash&own.mask == own.value {
			probes[n] = uint64(i)<<32 | hash>>slotShift
			n++
		}
	}
	return probes[:n]
}

// probePortable tries one slot for each of pending, and returns the probes that met another key, moved on
// by one. Every probe writes its key as the next entry, which counts only if the slot was empty.
func (t *table) probePortable(pending, keys []uint64, found []uint32) []uint64 {
	slots, entryKeys, next, again := t.slots, t.keys, uint64(t.used+1), 0
	for _, probe := range pending {
		i, slot := probe>>32, probe&uint64(len(slots)-1)
		key, entry := keys[i], uint64(slots[slot])
		isEmpty := (entry - 1) >> 63
		entryKeys[next] = key
		entry |= next & -isEmpty
		next += isEmpty
		slots[slot], found[i] = uint32(entry), uint32(entry)
		pending[again] = probe + 1
		differs := entryKeys[entry] ^ key
		again += int((differs | -differs) >> 63)
	}
	t.used = int(next - 1)
	return pending[:again]
}
