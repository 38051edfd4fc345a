package tally

import (
	"encoding/binary"
	"errors"
	"math/bits"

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
	// found has the entry of each window of a batch: a strip of long k-mers, or a page of short ones.
	found []uint32
	// batch and probes are scratch for the latter.
	batch, probes []uint64
	spelling      spelling
	long          longKeys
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
	// One batch may come on top of a table that is full.
	batch := min(t.mostWindows(), windows)
	if t.K <= keyBases {
		batch = min(mostPageWindows, windows)
	}
	if entries+batch+1 >= len(t.keys) {
		t.allocate(min(2*entries, t.most) + batch + 2)
	}
	t.used, t.part, t.long.letters = 0, p, t.long.letters[:0]
	t.slots = t.allSlots[:slotsFor(min(entries+batch, windows))]
	clear(t.slots)
	if len(t.found) < batch {
		t.found, t.batch, t.probes = make([]uint32, 2*batch), make([]uint64, 2*batch+spellSlack), make([]uint64, 2*batch)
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
	for len(page) > 0 {
		counts := t.counts[page[0]&1]
		found, taken := t.find(page)
		for _, entry := range found {
			counts[entry]++
		}
		if t.used > t.most || t.long.isFull() {
			return errTableFull
		}
		page = page[taken:]
	}
	return nil
}

// find returns the entry of each window of a batch, which it adds if there is none. The batch is the
// first bytes of page, and of one source.
func (t *table) find(page []byte) (found []uint32, taken int) {
	if t.K <= keyBases {
		return t.findShort(page, Source(page[0]&1))
	}
	var s strip
	taken = t.parse(&s, page)
	t.findLong(&s, t.found[:s.windows])
	return t.found[:s.windows], taken
}

const spreadFactor = 0xd6e8feb86659fd93

// spread hashes a key. The high bits choose a slot, and the low ones a part.
func spread(key uint64) uint64 {
	hash := key * spreadFactor
	return hash ^ hash>>32
}

func (t *table) appendKey(dst []byte, entry int) []byte {
	if t.K > keyBases {
		return t.appendLongKey(dst, entry)
	}
	return binary.BigEndian.AppendUint64(dst, t.keys[entry]<<(64-2*t.K))[:len(dst)+(t.K+3)/4]
}
