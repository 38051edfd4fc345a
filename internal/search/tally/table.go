package tally

import (
	"encoding/binary"
	"errors"
	"math"
	"math/bits"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
)

// keyBases is the longest k-mer that is its own key. A longer one is kept as letters (long.go).
const keyBases = 32

// A part is the k-mers whose hash has value in the bits of mask. The zero part is all.
type part struct{ mask, value uint64 }

// elsewhere is the entry of all k-mers outside the table's part, and marks an empty slot.
const elsewhere = 0

var errTableFull = errors.New("too many k-mers have one hash")

// A table counts the k-mers of one bin at a time. Its entries are numbered from 1 as they come,
// and slots leads to them by linear probing. So the slots can be sparse and still small, and the
// counts need no gathering.
type table struct {
	*Job
	plan memory.Plan
	// most is the number of entries that memory allows, and used the number so far.
	most, used int
	part       part

	slots, allSlots []uint32
	keys            []uint64
	counts          [2][]uint64
	// found has the entry of each window of a strip.
	found []uint32
	long  longKeys
}

func newTable(job *Job, bytes int64, most int) *table {
	// Four slots, a key and two counts, and for a long k-mer its place and its share of letters.
	perEntry := int64(40)
	if job.K > keyBases {
		perEntry += 8 + lettersPerEntry
	}
	return &table{Job: job, most: min(int(bytes/perEntry), most)}
}

func (t *table) free() { t.plan.Free() }

// begin empties the table, for a bin of so many windows.
func (t *table) begin(windows int, p part) {
	clear(t.counts[First][:min(t.used+1, len(t.keys))])
	clear(t.counts[Second][:min(t.used+1, len(t.keys))])
	entries := min(windows, t.most)
	// One strip may come on top of a table that is full.
	strip := min(t.mostWindows(), windows)
	if entries+strip >= len(t.keys) {
		t.allocate(min(2*entries, t.most) + strip + 1)
	}
	t.used, t.part, t.long.letters = 0, p, t.long.letters[:0]
	t.slots = t.allSlots[:slotsFor(entries+strip)]
	clear(t.slots)
	if len(t.found) < strip {
		t.found = make([]uint32, strip)
	}
}

func slotsFor(entries int) int { return 1 << bits.Len(uint(2*entries)) }

func (t *table) allocate(entries int) {
	t.plan.Free()
	t.plan = memory.Plan{}
	memory.Array(&t.plan, &t.allSlots, slotsFor(entries))
	memory.Array(&t.plan, &t.keys, entries)
	memory.Array(&t.plan, &t.counts[First], entries)
	memory.Array(&t.plan, &t.counts[Second], entries)
	if t.K > keyBases {
		t.long.plan(&t.plan, t.Job, entries)
	}
	t.plan.Open(0)
}

func (t *table) group() [2][]uint64 {
	return [2][]uint64{t.counts[First][1 : t.used+1], t.counts[Second][1 : t.used+1]}
}

// add counts the strips of a page.
func (t *table) add(page []byte) error {
	var s strip
	for len(page) > 0 {
		page = page[t.parse(&s, page):]
		counts := t.counts[s.source&1]
		for _, entry := range t.find(&s) {
			counts[entry]++
		}
		if t.used > t.most || t.long.isFull() {
			return errTableFull
		}
	}
	return nil
}

// find returns the entry of each window of a strip, which it adds if there is none.
func (t *table) find(s *strip) []uint32 {
	found := t.found[:s.windows]
	if t.K > keyBases {
		t.findLong(s, found)
	} else {
		t.findShort(s, found)
	}
	return found
}

// spread hashes a key. The high bits choose a slot, and the low ones a part.
func spread(key uint64) uint64 {
	const oddFactor = 0xd6e8feb86659fd93
	hash := key * oddFactor
	return hash ^ hash>>32
}

// findShort slides a k-mer and its reverse complement along the strip.
func (t *table) findShort(s *strip, found []uint32) {
	slots, keys, used := t.slots, t.keys, uint32(t.used)
	slotShift, unused := uint(bits.LeadingZeros64(uint64(len(slots)-1)))&63, uint(64-2*t.K)&63
	var hideReverse uint64
	if t.ForwardOnly {
		hideReverse = math.MaxUint64
	}
	first := binary.BigEndian.Uint64(s.bases)
	// Both strands lie at the top of their words, with zeros below.
	forward, reverse, mask := first>>unused<<unused, dna.ReverseComplement(first, t.K), uint64(math.MaxUint64)<<unused
	var coming uint64
	for i := range found {
		key := min(forward, reverse|hideReverse) >> unused
		hash, entry := spread(key), uint32(elsewhere)
		for slot := hash >> slotShift; hash&t.part.mask == t.part.value; slot = (slot + 1) & uint64(len(slots)-1) {
			entry = slots[slot]
			if entry == elsewhere {
				used++
				entry, slots[slot], keys[used] = used, used, key
				break
			}
			if keys[entry] == key {
				break
			}
		}
		found[i] = entry

		if i&15 == 0 {
			next := t.K + i
			coming = binary.BigEndian.Uint64(s.bases[next>>2:]) << (2 * (next & 3))
		}
		forward = forward<<2 | coming>>62<<unused
		reverse = (reverse>>2 | ^coming>>62<<62) & mask
		coming <<= 2
	}
	t.used = int(used)
}

func (t *table) appendKey(dst []byte, entry int) []byte {
	if t.K > keyBases {
		return t.appendLongKey(dst, entry)
	}
	return binary.BigEndian.AppendUint64(dst, t.keys[entry]<<(64-2*t.K))[:len(dst)+(t.K+3)/4]
}
