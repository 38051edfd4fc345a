package align

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
	"github.com/sufseq/sufseq/saindex"
)

// relatives returns two genomes that are made of the same motifs.
func relatives(rng *rand.Rand, size int) (a, b []string) {
	records := oracle.Genome(rng, 2+rng.IntN(4), 1+rng.IntN(size))
	cut := 1 + rng.IntN(len(records)-1)
	return records[:cut], records[cut:]
}

func TestLongestAndSharedRegions(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 150, func(ctx context.Context, rng *rand.Rand, opts saindex.Options) {
		a, b := relatives(rng, 1200)
		least, top := []int{1, 1, 9, 20, 130}[rng.IntN(5)], 1+rng.IntN(20)
		want := oracle.Matches(a, b, least, !opts.ForwardOnly)
		var got []oracle.Pair
		harness.Must(t, Longest(ctx, harness.Text(a...), harness.Text(b...), LongestOptions{opts, least, top}, harness.Into(&got, harness.Pair)))
		harness.Equal(t, "pairs", got, harness.Top(want, top))
		regions := map[bool][]oracle.Region{}
		harness.Must(t, SharedRegions(ctx, harness.Text(a...), harness.Text(b...), least, opts, func(r saindex.Region, inB bool) error {
			regions[inB] = append(regions[inB], harness.Region(r))
			return nil
		}))
		harness.Equal(t, "regions of a", regions[false], oracle.Covered(a, want, true, false))
		harness.Equal(t, "regions of b", regions[true], oracle.Covered(b, want, false, true))
	})
}

// longestInMany tries every substring, in text order, that would be longer than the best.
func longestInMany(files [][]string, quorum int, both bool) (length int, holders []Holder) {
	for _, s := range oracle.Stretches(slices.Concat(files...), false) {
		for i := 0; i+length < len(s); {
			var found []Holder
			for f, records := range files {
				if copies := oracle.Copies(records, s[i:i+length+1], both); len(copies) > 0 {
					c := copies[0]
					found = append(found, Holder{f, saindex.Copy{Place: saindex.Place{Record: c.Record, Start: c.Start}, Reverse: c.Reverse}})
				}
			}
			if len(found) >= quorum {
				length, holders = length+1, found
			} else {
				i++
			}
		}
	}
	return length, holders
}

func TestLongestInMany(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 100, func(ctx context.Context, rng *rand.Rand, opts saindex.Options) {
		files := slices.Collect(slices.Chunk(oracle.Genome(rng, 4+rng.IntN(8), 1+rng.IntN(1500)), 2))
		files = slices.Insert(files, rng.IntN(len(files)), nil)
		var texts []*saindex.Text
		for _, records := range files {
			texts = append(texts, harness.Text(records...))
		}
		quorum := 2 + rng.IntN(len(files)-1)
		length, holders, err := LongestInMany(ctx, texts, quorum, opts)
		harness.Must(t, err)
		wantLength, want := longestInMany(files, quorum, !opts.ForwardOnly)
		harness.Equal(t, "holders", holders, want)
		if length != wantLength {
			t.Errorf("got length %d, want %d", length, wantLength)
		}
	})
}

func allMatches(ctx context.Context, t *testing.T, ref, query []string, opts MatchOptions) (got []oracle.Pair, skipped Skipped) {
	t.Helper()
	prepared, err := NewReference(ctx, harness.Text(ref...), opts)
	harness.Must(t, err)
	defer prepared.Close()
	skipped, err = prepared.Match(ctx, harness.Text(query...), harness.Into(&got, harness.Pair))
	harness.Must(t, err)
	return got, skipped
}

// streamOrder is the order that Match documents.
func streamOrder(p, q oracle.Pair) int {
	along := func(p oracle.Pair) [2]int {
		if p.Reverse {
			return [2]int{1, -p.Start2 - p.Length}
		}
		return [2]int{0, p.Start2}
	}
	return cmp.Or(p.Record2-q.Record2, along(p)[0]-along(q)[0], along(p)[1]-along(q)[1], p.Record1-q.Record1, p.Start1-q.Start1)
}

func expectMatches(ctx context.Context, t *testing.T, ref, query []string, opts MatchOptions) {
	t.Helper()
	limit := opts.MaxOccurrences
	if opts.Mode != MEM {
		limit = 1
	}
	frequent := map[[3]int]bool{}
	want := slices.DeleteFunc(oracle.Matches(ref, query, opts.MinLength, !opts.ForwardOnly), func(p oracle.Pair) bool {
		word, strand, mark := ref[p.Record1][p.Start1:][:p.Length], query[p.Record2], 0
		if p.Reverse {
			strand, mark = oracle.ReverseComplement(strand), 1
		}
		if limit > 0 && len(oracle.Copies(ref, word, false)) > limit {
			for i := range p.Length {
				frequent[[3]int{p.Record2, p.Start2 + i, mark}] = true
			}
			return true
		}
		return opts.Mode == MUM && len(oracle.Copies([]string{strand}, word, false)) > 1
	})
	slices.SortFunc(want, streamOrder)
	got, skipped := allMatches(ctx, t, ref, query, opts)
	harness.Equal(t, fmt.Sprintf("matches with %+v", opts), got, want)
	// Stretches that only overlapping matches share are frequent too, so there may be more.
	if opts.Mode == MEM && (skipped.Bases < len(frequent) || limit == 0 && skipped != Skipped{}) {
		t.Errorf("%+v were skipped, but the missing matches cover %d bases", skipped, len(frequent))
	}
}

func TestMatch(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 250, func(ctx context.Context, rng *rand.Rand, shared saindex.Options) {
		ref, query := relatives(rng, 900)
		opts := MatchOptions{shared, []int{5, 12, 15, 20, 33, 64, 130}[rng.IntN(7)], Mode(rng.IntN(3)), rng.IntN(2) * rng.IntN(6)}
		expectMatches(ctx, t, ref, query, opts)
	})
}

func TestMatchOnDegenerateInput(t *testing.T) {
	t.Parallel()
	for name, s := range oracle.Degenerate(250) {
		t.Run(name, func(t *testing.T) {
			harness.Rounds(t, 6, func(ctx context.Context, rng *rand.Rand, shared saindex.Options) {
				opts := MatchOptions{shared, 10 + rng.IntN(40), Mode(rng.IntN(3)), rng.IntN(4)}
				expectMatches(ctx, t, []string{s, "G" + s[:100]}, []string{s[3:200] + "G" + s[:90]}, opts)
			})
		})
	}
}

func TestMatchOnAmplicons(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 30, func(ctx context.Context, rng *rand.Rand, shared saindex.Options) {
		primer := oracle.Random(rng, "ACGT", 30)
		records := make([]string, 50)
		for i := range records {
			records[i] = oracle.Random(rng, "AC", rng.IntN(2)) + primer + oracle.Random(rng, "GT", rng.IntN(9))
		}
		expectMatches(ctx, t, records[:40], records[40:], MatchOptions{shared, 10 + rng.IntN(25), Mode(rng.IntN(3)), rng.IntN(5)})
	})
}

func TestSkippedBases(t *testing.T) {
	t.Parallel()
	unit := "GATTACAGGCTTAACCGTAGCATC"
	_, skipped := allMatches(t.Context(), t, []string{unit, unit, unit}, []string{"N" + unit + "N" + oracle.ReverseComplement(unit)}, MatchOptions{MaxOccurrences: 2})
	if want := (Skipped{Regions: 2, Bases: 2 * len(unit)}); skipped != want {
		t.Errorf("got %+v, want %+v", skipped, want)
	}
}

func TestSatelliteRowsAreMaximalAndOnlyFallAway(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 6, func(ctx context.Context, rng *rand.Rand, shared saindex.Options) {
		unit := oracle.Random(rng, "ACGT", 171)
		ref := oracle.Satellite(rng, unit, 5) + "N" + oracle.Satellite(rng, unit, 4)
		query := oracle.Satellite(rng, unit, 4) + oracle.ReverseComplement(oracle.Satellite(rng, unit, 3))
		var shorter []oracle.Pair
		for least := 19; least <= 21; least++ {
			for mode := range MUM + 1 {
				expectMatches(ctx, t, []string{ref}, []string{query}, MatchOptions{Options: shared, MinLength: least, Mode: mode})
			}
			got, _ := allMatches(ctx, t, []string{ref}, []string{query}, MatchOptions{Options: shared, MinLength: least})
			for _, p := range got {
				// The bases of each side, with the one before and the one after.
				a, b := ("N" + ref + "N")[p.Start1:][:p.Length+2], ("N" + query + "N")[p.Start2:][:p.Length+2]
				if p.Reverse {
					b = oracle.ReverseComplement(b)
				}
				if oracle.CommonPrefix(a, b) > 0 || oracle.CommonPrefix(a[1:], b[1:]) != p.Length {
					t.Errorf("%+v is no maximal match: %s and %s", p, a, b)
				}
			}
			if shorter != nil {
				harness.Equal(t, "rows at a higher length", got, slices.DeleteFunc(shorter, func(p oracle.Pair) bool { return p.Length < least }))
			}
			shorter = got
		}
	})
}

// Comparing the bases of each of these matches would take some 10^9 steps.
func TestOneLetterCostsNoMoreThanItsRows(t *testing.T) {
	t.Parallel()
	const n, least = 150_000, 20
	s := []string{strings.Repeat("A", n)}
	if got, _ := allMatches(t.Context(), t, s, s, MatchOptions{}); len(got) != 2*(n-least)+1 {
		t.Errorf("got %d matches, want one for each diagonal", len(got))
	}
	got, _ := allMatches(t.Context(), t, s, s, MatchOptions{Mode: MUM})
	harness.Equal(t, "MUMs", got, []oracle.Pair{{Length: n}})
}

func TestClosedReferenceIsRefused(t *testing.T) {
	t.Parallel()
	prepared, err := NewReference(t.Context(), harness.Text("ACGT"), MatchOptions{})
	harness.Must(t, err)
	prepared.Close()
	if _, err := prepared.Match(t.Context(), harness.Text("ACGT"), nil); err == nil {
		t.Error("a closed reference was used")
	}
}
