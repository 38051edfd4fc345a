package saindex_test

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/biogo/biogo/alphabet"
	biofasta "github.com/biogo/biogo/io/seqio/fasta"
	"github.com/biogo/biogo/seq/linear"
	"golang.org/x/sync/errgroup"

	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
	"github.com/sufseq/sufseq/saindex"
)

// wantedSuffixes sorts the strands as strings.
func wantedSuffixes(records []string, both bool) (rows []saindex.Suffix) {
	joined := oracle.Joined(records, both)
	starts, forward := oracle.SortSuffixes(joined), len(oracle.Joined(records, false))
	for i, lcp := range oracle.LCP(joined, starts) {
		row := saindex.Suffix{LCP: lcp}
		row.Start, row.Reverse = starts[i], starts[i] >= forward
		if row.Reverse {
			row.Start = 2*forward - 2 - starts[i]
		}
		for ; row.Start > len(records[row.Record]); row.Record++ {
			row.Start -= len(records[row.Record]) + 1
		}
		rows = append(rows, row)
	}
	return rows
}

func rowsOf(ix *saindex.Index) (rows []saindex.Suffix, err error) {
	rows = make([]saindex.Suffix, ix.Len())
	for rank := 0; rank < ix.Len() && err == nil; rank++ {
		rows[rank], err = ix.Suffix(rank)
	}
	return rows, err
}

// indexes returns the index of records twice: built in memory, and saved and opened.
func indexes(ctx context.Context, t *testing.T, records []string, opts saindex.Options) []*saindex.Index {
	t.Helper()
	built, err := saindex.Build(ctx, harness.Text(records...), opts)
	harness.Must(t, err)
	opened, err := saindex.Open(save(ctx, t, harness.Text(records...), opts))
	harness.Must(t, err)
	t.Cleanup(func() { harness.Must(t, errors.Join(built.Close(), opened.Close())) })
	return []*saindex.Index{built, opened}
}

func TestArraysAndStats(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 30, func(ctx context.Context, rng *rand.Rand, opts saindex.Options) {
		records := oracle.Genome(rng, 1+rng.IntN(3), 1+rng.IntN(4000))
		want := wantedSuffixes(records, !opts.ForwardOnly)
		for _, ix := range indexes(ctx, t, records, opts) {
			got, err := rowsOf(ix)
			harness.Must(t, errors.Join(err, ix.Verify(ctx, opts)))
			harness.Equal(t, "rows by rank", got, want)
			text, err := ix.Text(ctx)
			harness.Must(t, err)
			for _, opts.ForwardOnly = range []bool{!opts.ForwardOnly, opts.ForwardOnly} {
				got = nil
				harness.Must(t, saindex.EachSuffix(ctx, text, opts, harness.Into(&got, func(s saindex.Suffix) saindex.Suffix { return s })))
				harness.Equal(t, "rows in a stream", got, wantedSuffixes(records, !opts.ForwardOnly))
			}
		}
	})
}

func TestSummarize(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 40, func(ctx context.Context, rng *rand.Rand, opts saindex.Options) {
		records := oracle.Genome(rng, 1+rng.IntN(3), 1+rng.IntN(200))
		seen, longest, all := map[string]bool{}, 0, strings.Join(records, "")
		for _, s := range oracle.Stretches(records, !opts.ForwardOnly) {
			for i := range len(s) {
				for j := i + 1; j <= len(s); j++ {
					if seen[s[i:j]] {
						longest = max(longest, j-i)
					}
					seen[s[i:j]] = true
				}
			}
		}
		got, err := saindex.Summarize(ctx, harness.Text(records...), opts)
		harness.Must(t, err)
		harness.Equal(t, "statistics", []int{got.Bases, got.ACGT, got.GC, int(got.DistinctSubstrings.Int64()), got.LongestRepeat},
			[]int{len(all), len(all) - strings.Count(all, "N"), strings.Count(all, "G") + strings.Count(all, "C"), len(seen), longest})
	})
}

var codes = map[byte]string{'A': "A", 'C': "C", 'G': "G", 'T': "T", 'u': "T", 'r': "AG", 'Y': "CT", 'B': "CGT", 'N': "ACGT"}

func wantedHits(records, patterns []string, opts saindex.SearchOptions) (hits []saindex.Hit, counts []int) {
	counts = make([]int, len(patterns))
	for n, pattern := range patterns {
		for x, s := range records {
			for i := 0; i+len(pattern) <= len(s); i++ {
				window := s[i : i+len(pattern)]
				for strand, bases := range []string{window, oracle.ReverseComplement(window)} {
					wrong := 0
					for j := range len(pattern) {
						wrong += 1 - strings.Count(codes[pattern[j]], bases[j:j+1])
					}
					if wrong <= opts.Mismatches && !strings.Contains(window, "N") && (strand == 0 || !opts.ForwardOnly) {
						hits = append(hits, saindex.Hit{Pattern: n, Copy: saindex.Copy{Place: saindex.Place{Record: x, Start: i}, Reverse: strand == 1}, Mismatches: wrong})
						counts[n]++
					}
				}
			}
		}
	}
	return hits, counts
}

func randomPatterns(rng *rand.Rand, s string) (patterns []string) {
	for range 1 + rng.IntN(5) {
		start := rng.IntN(len(s))
		pattern := []byte(s[start:min(start+1+rng.IntN(1<<rng.IntN(8)), len(s))])
		for range rng.IntN(2) * rng.IntN(4) {
			pattern[rng.IntN(len(pattern))] = "ACGTurYBN"[rng.IntN(9)]
		}
		patterns = append(patterns, string(pattern))
	}
	return patterns
}

func TestLocateAndCount(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 120, func(ctx context.Context, rng *rand.Rand, built saindex.Options) {
		records := oracle.Genome(rng, 1+rng.IntN(6), 1+rng.IntN(2500))
		patterns := randomPatterns(rng, strings.Join(records, ""))
		opts := saindex.SearchOptions{Options: built, Mismatches: rng.IntN(2) * rng.IntN(5)}
		opts.ForwardOnly = rng.IntN(3) == 0
		want, wantCounts := wantedHits(records, patterns, opts)
		both, text := indexes(ctx, t, records, built), harness.Text(records...)
		for i, locate := range []func(context.Context, []string, saindex.SearchOptions, func(saindex.Hit) error) error{both[0].Locate, both[1].Locate, text.Locate} {
			var got []saindex.Hit
			harness.Must(t, locate(ctx, patterns, opts, harness.Into(&got, func(h saindex.Hit) saindex.Hit { return h })))
			harness.Equal(t, "hits", got, want)
			count := text.Count
			if i < len(both) {
				count = both[i].Count
			}
			counts, err := count(ctx, patterns, opts)
			harness.Must(t, err)
			harness.Equal(t, "counts", counts, wantCounts)
		}
	})
}

func TestConcurrentReadersAndClose(t *testing.T) {
	t.Parallel()
	records := []string{oracle.Random(rand.New(rand.NewPCG(1, 1)), "ACGT", 20_000)}
	patterns := []string{"ACGTA", records[0][100:130]}
	_, want := wantedHits(records, patterns, saindex.SearchOptions{})
	for _, ix := range indexes(t.Context(), t, records, saindex.Options{}) {
		var readers errgroup.Group
		for range 8 {
			readers.Go(func() error {
				got, err := ix.Count(t.Context(), patterns, saindex.SearchOptions{})
				harness.Equal(t, "counts", got, want)
				return err
			})
		}
		harness.Must(t, cmp.Or(readers.Wait(), ix.Close()))
		if _, err := ix.Count(t.Context(), patterns, saindex.SearchOptions{}); !errors.Is(err, saindex.ErrClosed) {
			t.Errorf("got %v, want ErrClosed", err)
		}
	}
}

func TestCompare(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 30, func(ctx context.Context, rng *rand.Rand, opts saindex.Options) {
		records := oracle.Genome(rng, 1, 1+rng.IntN(9000))
		records = append(records, records[0]+"A")
		comparer, err := saindex.NewComparer(ctx, harness.Text(records...), opts)
		harness.Must(t, err)
		for range 500 {
			a, length := saindex.Place{Start: rng.IntN(len(records[0]))}, rng.IntN(2)*rng.IntN(60)-1
			b := saindex.Place{Record: rng.IntN(2), Start: []int{a.Start, rng.IntN(len(records[0]))}[rng.IntN(2)]}
			x, y := oracle.Suffix(records[0], a.Start), oracle.Suffix(records[b.Record], b.Start)
			if length >= 0 {
				x, y = x[:min(length, len(x))], y[:min(length, len(y))]
			}
			common, order, err := comparer.Compare(a, b, length)
			harness.Must(t, err)
			harness.Equal(t, "common prefix and order", []int{common, order}, []int{oracle.CommonPrefix(x, y), strings.Compare(x, y)})
		}
		if _, _, err := comparer.Compare(saindex.Place{}, saindex.Place{Start: len(records[0])}, -1); err == nil {
			t.Error("a position past the record was taken")
		}
	})
}

func TestRotations(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 100, func(ctx context.Context, rng *rand.Rand, opts saindex.Options) {
		s := strings.Repeat(oracle.Genome(rng, 1, 1+rng.IntN(150))[0], 1+rng.IntN(3))
		shifted := func(s string, i int) string { return strings.ReplaceAll(s[i:]+s[:i], "N", "!") }
		want, least := make([]int, len(s)), shifted(s, 0)
		for i := range want {
			want[i], least = i, min(least, shifted(s, i))
			if !opts.ForwardOnly {
				least = min(least, shifted(oracle.ReverseComplement(s), i))
			}
		}
		slices.SortStableFunc(want, func(i, j int) int { return strings.Compare(shifted(s, i), shifted(s, j)) })
		text := harness.Text("CC", s)
		got, err := text.SortRotations(ctx, 1, opts)
		harness.Must(t, err)
		harness.Equal(t, "offsets", got, want)
		rotation := text.LeastRotation(1, opts)
		described := s[rotation.Offset:] + s[:rotation.Offset]
		if rotation.Reverse {
			described = oracle.ReverseComplement(described)
		}
		least = strings.ReplaceAll(least, "!", "N")
		harness.Equal(t, "least rotation", []string{described, string(text.AppendRotated(nil, 1, rotation, 0, len(s)))}, []string{least, least})
	})
}

func TestBiogoInput(t *testing.T) {
	t.Parallel()
	reader := biofasta.NewReader(strings.NewReader(">a x\nACgu\nRT\n>b\nGG\n"), linear.NewSeq("", nil, alphabet.DNAredundant))
	text, err := saindex.ReadBiogo(t.Context(), reader, saindex.ReadOptions{})
	harness.Must(t, err)
	harness.Equal(t, "records", []string{text.Name(0), text.Bases(0, 0, 9), text.Name(1), text.Bases(1, 0, 9)}, []string{"a", "ACGTNT", "b", "GG"})
	protein := linear.NewSeq("p", alphabet.BytesToLetters([]byte("ACE")), alphabet.Protein)
	if _, err := saindex.FromBiogo(saindex.ReadOptions{}, protein); err == nil || !strings.Contains(err.Error(), "'E' at offset 2") {
		t.Errorf("got %v, want an error that names the letter", err)
	}
}
