package prefix

import (
	"math/rand/v2"
	"sort"
	"testing"

	"github.com/sufseq/sufseq/internal/suffix/sufsort"
)

// The fewer the suffixes, the more of the table's parts have none.
func TestFinishGivesEachEntryTheNextRank(t *testing.T) {
	t.Parallel()
	const bases = 9
	rng := rand.New(rand.NewPCG(1, 1))
	for _, suffixes := range []int{0, 2, 1000} {
		entries := rng.Perm(Len(bases) - 1)[:suffixes]
		sort.Ints(entries)
		table := Table{Bases: bases, First: sufsort.Numbers{Low: make([]uint32, Len(bases))}}
		for rank, entry := range entries {
			table.First.Set(entry, rank+1)
		}
		table.Finish(suffixes, 3)
		for entry := range Len(bases) {
			if got, want := table.First.At(entry), sort.SearchInts(entries, entry); got != want {
				t.Fatalf("entry %d with %d suffixes: got %d, want %d", entry, suffixes, got, want)
			}
		}
	}
}
