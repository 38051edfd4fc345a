package kmer

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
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
	// The list grows to twice its size before it is trimmed.
	const entryBytes = 80
	aside := memory.Allowance(2 * int64(max(filter.Top, 0)) * int64(entryBytes+min(k, dna.MaxPositions)/2))
	if err := aside.Take(ctx); err != nil {
		return err
	}
	defer aside.Free()
	top := topList{size: filter.Top}
	c, err := fill(ctx, input, k, opts, 0, 0)
	if err != nil {
		return err
	}
	defer c.close()
	var key, letters []byte
	err = c.finish(visitor{ordered: true, visit: func(_ int, g group) error {
		for i, count := range g.counts {
			if count <= top.floor || !filter.admits(count) {
				continue
			}
			key = g.key(key[:0], i)
			if filter.Top > 0 {
				top.add(key, count)
				continue
			}
			letters = c.spell(letters[:0], key)
			if err := yield(letters, int(count)); err != nil {
				return err
			}
		}
		return nil
	}})
	top.trim()
	for _, entry := range top.entries {
		if err == nil {
			letters = c.spell(letters[:0], []byte(entry.key))
			err = yield(letters, int(entry.count))
		}
	}
	return err
}

// topList keeps the most frequent of the k-mers that it is shown in order.
type topList struct {
	size    int
	entries []topEntry
	// floor is the count that a later k-mer must beat.
	floor uint64
}

type topEntry struct {
	key   string
	count uint64
}

func (t *topList) add(key []byte, count uint64) {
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
		t.floor = t.entries[t.size-1].count
	}
}
