// Package harness has what the tests of the library's packages share.
package harness

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/tuning"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
	"github.com/sufseq/sufseq/saindex"
)

// Rounds calls run so many times, with a seeded source and random options. Each round's
// context is also tuned at random, so that tiny input takes the paths of large input:
// many buckets, batches and chunks, and wide positions. Without the build tag "long" only the
// first half of the rounds is run, and with -short the first fifth.
func Rounds(t *testing.T, rounds int, run func(ctx context.Context, rng *rand.Rand, opts saindex.Options)) {
	t.Helper()
	switch {
	case testing.Short():
		rounds = rounds/5 + 1
	case !isLong:
		rounds = rounds/2 + 1
	}
	dir := t.TempDir()
	for round := 0; round < rounds && !t.Failed(); round++ {
		rng := rand.New(rand.NewPCG(uint64(round), 1))
		ctx := tuning.With(t.Context(), func(v *tuning.Values) { shrink(v, rng) })
		run(ctx, rng, saindex.Options{ForwardOnly: rng.IntN(3) == 0, Threads: 1 + rng.IntN(4), TempDir: dir})
		if t.Failed() {
			t.Logf("in round %d", round)
		}
	}
}

func shrink(v *tuning.Values, rng *rand.Rand) {
	v.SuffixBucket = 2 << rng.IntN(12)
	v.NarrowText *= rng.IntN(2)
	v.SampledText = 1 << 20 * rng.IntN(2)
	v.BestRows = []int{2, 1000, 1000}[rng.IntN(3)]
	v.MarkedRange = 1 << rng.IntN(10)
	v.LargeRecord = 1 + rng.IntN(400)
	v.QueryTask = 1 << rng.IntN(12)
	v.FillTask = 1 << rng.IntN(4)
	v.AlikeRun = 2 << rng.IntN(4)
	v.SeedingBias = []float64{1, 1e3}[rng.IntN(2)]
	v.KmerBatch = 50 << rng.IntN(7)
	v.KmerLeaf = 4 << rng.IntN(10)
	v.KmerTable = 8 << rng.IntN(10)
	v.KmerStore = 4096 << rng.IntN(12)
	v.CopiedWords = v.FillTask
	v.KeyShare = 200 << rng.IntN(6)
	v.TandemEffort *= rng.IntN(2)
	v.KeyGroup = v.AlikeRun
	v.TandemArray = 1 << rng.IntN(7)
	v.ShortExtension = 1 << rng.IntN(9)
}

// Text packs records.
func Text(records ...string) *saindex.Text { return (*saindex.Text)(oracle.Pack(records...)) }

// Shaped packs records of which some are circles.
func Shaped(s oracle.Shapes) *saindex.Text {
	return (*saindex.Text)(oracle.Pack(s.Records...).WithCircles(func(note dna.Note) bool { return s.IsCircle[note.Record] }))
}

// Pair returns a pair as the oracle spells it.
func Pair(p saindex.Pair) oracle.Pair {
	return oracle.Pair{Record1: p.First.Record, Start1: p.First.Start, Record2: p.Second.Record, Start2: p.Second.Start, Length: p.Length, Reverse: p.Reverse}
}

// Copy returns a copy as the oracle spells it.
func Copy(c saindex.Copy) oracle.Copy {
	return oracle.Copy{Record: c.Record, Start: c.Start, Reverse: c.Reverse}
}

// Region returns a region as the oracle spells it.
func Region(r saindex.Region) oracle.Region { return oracle.Region(r) }

// Into returns a yield function that converts each result and adds it to list.
func Into[T, U any](list *[]U, convert func(T) U) func(T) error {
	return func(result T) error {
		*list = append(*list, convert(result))
		return nil
	}
}

// Must stops the test at an error.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Equal fails the test at the first row in which got and want differ.
func Equal[T comparable](t testing.TB, what string, got, want []T) {
	t.Helper()
	if slices.Equal(got, want) {
		return
	}
	i := 0
	for i < min(len(got), len(want)) && got[i] == want[i] {
		i++
	}
	t.Errorf("%s: got %d rows, want %d; from row %d on, got %v, want %v", what, len(got), len(want), i, got[i:min(i+2, len(got))], want[i:min(i+2, len(want))])
}

// Top returns the first n of rows, or all if n is 0.
func Top[T any](rows []T, n int) []T {
	if n == 0 {
		return rows
	}
	return rows[:min(n, len(rows))]
}
