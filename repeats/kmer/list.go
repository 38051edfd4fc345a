package kmer

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/tuning"
	"github.com/sufseq/sufseq/repeats/kmer/internal/tally"
)

// MaxTop is the longest list of most frequent k-mers, which is kept in memory.
const MaxTop = 100_000_000

// Filter chooses k-mers to list. The zero Filter chooses all.
type Filter struct {
	// MinCount and MaxCount, if positive, bound the count.
	MinCount, MaxCount int
	// Top, if positive, keeps only so many of the most frequent.
	Top int
}

func (f Filter) admits(count uint64) bool {
	return int(count) >= f.MinCount && int(count) <= cmp.Or(max(f.MaxCount, 0), math.MaxInt)
}

// List yields k-mers with their counts: in alphabetical order or, with Top, most
// frequent first and then alphabetically. The letters are valid during the call.
func List(ctx context.Context, input Input, k int, filter Filter, opts Options, yield func(letters []byte, count int) error) error {
	ctx = memory.WithLimit(ctx, opts.Memory)
	if filter.Top > MaxTop {
		return fmt.Errorf("kmer: Top is above the limit of %d", MaxTop)
	}
	if filter.Top > 0 {
		return listTop(ctx, input, k, filter, opts, yield)
	}
	const leastListBytes, ampleListBytes = 4 << 20, 4 << 30
	listBytes := min(leastListBytes+memory.Spare(ctx)/4, ampleListBytes, tuning.Of(ctx).KmerStore)
	list := newSortedList((k+3)/4, listBytes, opts.TempDir)
	defer list.close()
	err := eachAdmitted(ctx, input, k, opts, listBytes, filter.admits, list.add)
	if err != nil {
		return err
	}
	var letters []byte
	return list.each(ctx, func(key []byte, count uint64) error {
		letters = spell(letters[:0], key, k)
		return yield(letters, int(count))
	})
}

// eachAdmitted counts input with asideBytes kept free. It passes use batches of the k-mers whose
// count is admitted, as entries of a sortedList, one call at a time.
func eachAdmitted(ctx context.Context, input Input, k int, opts Options, asideBytes int64, admits func(uint64) bool, use func(entries []byte) error) error {
	aside := memory.Allowance(asideBytes)
	if err := aside.Take(ctx); err != nil {
		return err
	}
	defer aside.Free()
	counter, err := fill(ctx, jobOf(k, opts.Options), opts.MaskLowercase, input)
	if err != nil {
		return err
	}
	defer counter.Close()
	var lock sync.Mutex
	batches := make([][]byte, counter.Threads)
	return counter.Visit(ctx, func(worker int, g *tally.Group) error {
		const batchBytes = 64 << 10
		counts, batch := g.Counts[tally.First], batches[worker][:0]
		for i, count := range counts {
			if admits(count) {
				batch = binary.BigEndian.AppendUint64(g.AppendKey(batch, i), count)
			}
			if len(batch) >= batchBytes || i+1 == len(counts) {
				lock.Lock()
				err := use(batch)
				lock.Unlock()
				if err != nil {
					return err
				}
				batch = batch[:0]
			}
		}
		batches[worker] = batch
		return nil
	})
}

// spell appends the k letters of a key to dst.
func spell(dst, key []byte, k int) []byte {
	for i := range k {
		dst = append(dst, dna.Letters[key[i/4]>>(6-2*(i%4))&3])
	}
	return dst
}

func listTop(ctx context.Context, input Input, k int, filter Filter, opts Options, yield func(letters []byte, count int) error) error {
	// The list grows to twice its size before it is trimmed.
	const entryBytes = 80
	listBytes := 2 * int64(filter.Top) * int64(entryBytes+min(k, dna.MaxPositions)/2)
	top, keyBytes := topList{size: filter.Top}, (k+3)/4
	admits := func(count uint64) bool { return count >= top.floor.Load() && filter.admits(count) }
	err := eachAdmitted(ctx, input, k, opts, listBytes, admits, func(entries []byte) error {
		for entry := range slices.Chunk(entries, keyBytes+countBytes) {
			top.add(entry[:keyBytes], binary.BigEndian.Uint64(entry[keyBytes:]))
		}
		return nil
	})
	top.trim()
	var letters []byte
	for _, entry := range top.entries {
		if err == nil {
			letters = spell(letters[:0], []byte(entry.key), k)
			err = yield(letters, int(entry.count))
		}
	}
	return err
}

// topList keeps the most frequent of the k-mers that it is shown, and of those the first in the
// alphabet.
type topList struct {
	size    int
	entries []topEntry
	// floor and lastKey are of the entry that a later k-mer must beat.
	floor   atomic.Uint64
	lastKey string
}

type topEntry struct {
	key   string
	count uint64
}

func (t *topList) add(key []byte, count uint64) {
	if floor := t.floor.Load(); count < floor || count == floor && string(key) > t.lastKey {
		return
	}
	t.entries = append(t.entries, topEntry{string(key), count})
	if len(t.entries) >= 2*t.size {
		t.trim()
	}
}

func (t *topList) trim() {
	slices.SortFunc(t.entries, func(a, b topEntry) int {
		return cmp.Or(cmp.Compare(b.count, a.count), strings.Compare(a.key, b.key))
	})
	if t.size > 0 && len(t.entries) >= t.size {
		t.entries = t.entries[:t.size]
		t.floor.Store(t.entries[t.size-1].count)
		t.lastKey = t.entries[t.size-1].key
	}
}
