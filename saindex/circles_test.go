package saindex_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
	"github.com/sufseq/sufseq/saindex"
)

// mismatchesAt counts where a window differs from a pattern, and returns more than its length if there
// is no such window of bases.
func mismatchesAt(shapes oracle.Shapes, record, start int, pattern string) (wrong int) {
	window := shapes.Window(record, start, len(pattern))
	if window == "" || strings.Contains(window, "N") {
		return len(pattern) + 1
	}
	for i := range window {
		if window[i] != pattern[i] {
			wrong++
		}
	}
	return wrong
}

// primerOf returns bases that mostly occur in the first record, from either strand.
func primerOf(rng *rand.Rand, shapes oracle.Shapes) string {
	letters := strings.ReplaceAll(shapes.Records[0], "N", "A") + "A"
	primer := strings.Repeat(letters, 16)[rng.IntN(len(letters)):][:4+rng.IntN(10)]
	return []string{primer, oracle.ReverseComplement(primer)}[rng.IntN(2)]
}

func same[T any](result T) T { return result }

func wantedHitsOn(shapes oracle.Shapes, patterns []string, mismatches int) (hits []saindex.Hit, counts []int) {
	counts = make([]int, len(patterns))
	for n, pattern := range patterns {
		for record, letters := range shapes.Records {
			for start := range letters {
				for strand, own := range []string{pattern, oracle.ReverseComplement(pattern)} {
					if wrong := mismatchesAt(shapes, record, start, own); wrong <= mismatches {
						at := saindex.Copy{Place: saindex.Place{Record: record, Start: start}, Reverse: strand == 1}
						hits = append(hits, saindex.Hit{Pattern: n, Copy: at, Mismatches: wrong})
						counts[n]++
					}
				}
			}
		}
	}
	return hits, counts
}

func TestLocateOnCircles(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 100, func(ctx context.Context, rng *rand.Rand, shared saindex.Options) {
		shapes := oracle.RandomShapes(rng, 1+rng.IntN(3), 1+rng.IntN(150))
		patterns := []string{primerOf(rng, shapes), primerOf(rng, shapes)}
		opts := saindex.SearchOptions{Mismatches: rng.IntN(3)}
		opts.Threads = shared.Threads
		want, wantCounts := wantedHitsOn(shapes, patterns, opts.Mismatches)
		var got []saindex.Hit
		harness.Must(t, harness.Shaped(shapes).Locate(ctx, patterns, opts, harness.Into(&got, same[saindex.Hit])))
		harness.Equal(t, fmt.Sprint(patterns, " in ", shapes), got, want)
		counts, err := harness.Shaped(shapes).Count(ctx, patterns, opts)
		harness.Must(t, err)
		harness.Equal(t, "counts", counts, wantCounts)
	})
}

func wantedAmplicons(shapes oracle.Shapes, pair saindex.PrimerPair, opts saindex.AmpliconOptions) (products []saindex.Amplicon) {
	for record, letters := range shapes.Records {
		for start := range letters {
			for length := len(pair.Forward) + len(pair.Reverse); length <= opts.MaxLength && shapes.Window(record, start, length) != ""; length++ {
				for strand, primers := range [][2]string{{pair.Forward, pair.Reverse}, {pair.Reverse, pair.Forward}} {
					first := mismatchesAt(shapes, record, start, primers[0])
					second := mismatchesAt(shapes, record, (start+length-len(primers[1]))%len(letters), oracle.ReverseComplement(primers[1]))
					if max(first, second) <= opts.Mismatches {
						product := saindex.Region{Record: record, Start: start, End: start + length}
						products = append(products, saindex.Amplicon{Region: product, Mismatches: first + second, Reverse: strand == 1})
					}
				}
			}
		}
	}
	return products
}

func TestAmplicons(t *testing.T) {
	t.Parallel()
	products := 0
	harness.Rounds(t, 100, func(ctx context.Context, rng *rand.Rand, shared saindex.Options) {
		shapes := oracle.RandomShapes(rng, 1+rng.IntN(2), 1+rng.IntN(200))
		pair := saindex.PrimerPair{Forward: primerOf(rng, shapes), Reverse: primerOf(rng, shapes)}
		opts := saindex.AmpliconOptions{MaxLength: 20 + rng.IntN(200)}
		opts.Mismatches, opts.Threads = rng.IntN(2), shared.Threads
		var got []saindex.Amplicon
		harness.Must(t, harness.Shaped(shapes).Amplicons(ctx, []saindex.PrimerPair{pair}, opts, harness.Into(&got, same[saindex.Amplicon])))
		harness.Equal(t, fmt.Sprint(pair, " on ", shapes), got, wantedAmplicons(shapes, pair, opts))
		products += len(got)
	})
	if products == 0 {
		t.Error("no round had a product")
	}
}

func TestTooManyAmplicons(t *testing.T) {
	t.Parallel()
	text := harness.Text(strings.Repeat("A", 2000) + strings.Repeat("C", 2000))
	err := text.Amplicons(t.Context(), []saindex.PrimerPair{{Name: "p", Forward: "AAAAA", Reverse: "GGGGG"}}, saindex.AmpliconOptions{},
		func(saindex.Amplicon) error { return errors.New("a product was yielded") })
	// Each primer binds in 1,996 places.
	if want := `primer pair "p" would give 3984016 products`; err == nil || !strings.HasPrefix(err.Error(), want) {
		t.Errorf("got %v, want %s", err, want)
	}
}
