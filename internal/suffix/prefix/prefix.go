// Package prefix narrows a search of sorted suffixes by their first bases.
package prefix

import (
	"context"
	"sync"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/suffix/sufsort"
)

// MaxBases bounds a table at 2^28 entries.
const MaxBases = 14

// Table has an entry for each string of Bases bases, in order, and one more. It is
// the rank of the first suffix whose first Bases bases, padded with A after its end,
// are that string or a later one, or else the number of suffixes.
type Table struct {
	Bases int
	First sufsort.Numbers
	// lock guards the entries that padding makes several blocks share.
	lock *sync.Mutex
}

// BasesFor returns the longest prefix whose table has at most so many entries.
func BasesFor(entries int) int {
	bases := 0
	for bases < MaxBases && 4<<(2*bases) <= entries {
		bases++
	}
	return bases
}

// Len returns the number of entries of a table.
func Len(bases int) int { return 1<<(2*bases) + 1 }

// Plan states the memory of a table of so many bases, to Note the suffixes of text in.
func (t *Table) Plan(ctx context.Context, plan *memory.Plan, text *dna.Text, bases int) {
	t.Bases, t.lock = bases, new(sync.Mutex)
	t.First.Plan(ctx, plan, Len(bases), text.Len())
}

// Entry returns the entry for the first bases of a window.
func (t Table) Entry(window uint64) int { return int(window >> (64 - 2*t.Bases)) }

// Note takes in a block. Blocks may come in any order, and in parallel.
func (t Table) Note(text *dna.Text, block sufsort.Block) {
	var starts, ranks [64]int
	for i := 0; i < len(block.LCP); {
		n := 0
		for ; n < len(starts); n, i = n+1, i+1 {
			i += firstBelow(block.LCP[i:], uint32(t.Bases))
			if i == len(block.LCP) {
				break
			}
			starts[n], ranks[n] = block.Starts[i], block.Rank+i
		}
		text.Prefetch(starts[:n], 0)
		for j, p := range starts[:n] {
			reach, shared := text.Reach(p), block.LCP[ranks[j]-block.Rank]
			entry := t.Entry(text.Window(p) &^ (^uint64(0) >> (2 * reach)))
			if reach >= t.Bases && entry&(1<<(2*(t.Bases-int(shared)))-1) != 0 {
				t.First.Set(entry, ranks[j]+1) // 0 stands for none yet.
				continue
			}
			// This suffix, or the one before it, may end in padding.
			t.lock.Lock()
			if noted := t.First.At(entry); noted == 0 || ranks[j] < noted {
				t.First.Set(entry, ranks[j]+1)
			}
			t.lock.Unlock()
		}
	}
}

// firstBelow returns the index of the first value below limit, or else their number.
func firstBelow(values []uint32, limit uint32) int {
	for i, value := range values {
		if value < limit {
			return i
		}
	}
	return len(values)
}

// Finish follows the last Note.
func (t Table) Finish(suffixes, threads int) {
	const partEntries = 1 << 16
	// fromPart has the first rank that is noted in each part, or in a later one.
	parts := (t.First.Len() + partEntries - 1) / partEntries
	fromPart := make([]int, parts+1)
	fromPart[parts] = suffixes
	for part := parts - 1; part >= 0; part-- {
		fromPart[part] = t.firstNoted(part*partEntries, min((part+1)*partEntries, t.First.Len()), fromPart[part+1])
	}
	parallel.Split(threads, t.First.Len(), partEntries, func(from, to int) {
		next := fromPart[from/partEntries+1]
		for entry := to - 1; entry >= from; entry-- {
			if noted := t.First.At(entry); noted > 0 {
				next = noted - 1
			}
			t.First.Set(entry, next)
		}
	})
	if t.Bases == 0 {
		t.First.Set(0, 0)
	}
}

// firstNoted returns the first rank that is noted in the entries [from, to), or else otherwise.
func (t Table) firstNoted(from, to, otherwise int) int {
	for entry := from; entry < to; entry++ {
		if noted := t.First.At(entry); noted > 0 {
			return noted - 1
		}
	}
	return otherwise
}
