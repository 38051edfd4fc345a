package repeats

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/internal/job/spill"
	"github.com/sufseq/sufseq/internal/job/tuning"
	"github.com/sufseq/sufseq/internal/pairwalk"
	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
	"github.com/sufseq/sufseq/saindex"
)

// randomChoice draws a length, a number of rows, or both.
func randomChoice(rng *rand.Rand, shared saindex.Options) Options {
	opts := Options{Options: shared}
	for opts.MinLength == 0 && opts.Top == 0 {
		opts.MinLength, opts.Top = []int{0, 0, 6, 15, 24, 40, 130}[rng.IntN(7)], []int{0, 0, 1, 3, 50}[rng.IntN(5)]
	}
	return opts
}

func expectRepeats(ctx context.Context, t *testing.T, records []string, opts Options) {
	t.Helper()
	want := harness.Top(oracle.Repeats(records, max(opts.MinLength, 1), !opts.ForwardOnly), opts.Top)
	var got []oracle.Pair
	harness.Must(t, Find(ctx, harness.Text(records...), opts, harness.Into(&got, harness.Pair)))
	harness.Equal(t, fmt.Sprintf("pairs with %+v", opts), got, want)
	var regions []oracle.Region
	harness.Must(t, Regions(ctx, harness.Text(records...), opts, harness.Into(&regions, harness.Region)))
	harness.Equal(t, fmt.Sprintf("regions with %+v", opts), regions, oracle.Covered(records, want, true, true))
}

func TestFindAndRegions(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 200, func(ctx context.Context, rng *rand.Rand, shared saindex.Options) {
		expectRepeats(ctx, t, oracle.Genome(rng, 1+rng.IntN(4), 1+rng.IntN(700)), randomChoice(rng, shared))
	})
}

func TestDegenerateInput(t *testing.T) {
	t.Parallel()
	for name, s := range oracle.Degenerate(300) {
		t.Run(name, func(t *testing.T) {
			harness.Rounds(t, 5, func(ctx context.Context, rng *rand.Rand, shared saindex.Options) {
				expectRepeats(ctx, t, []string{s, "T" + s[:250]}, randomChoice(rng, shared))
			})
		})
	}
}

// Billions of pairs tie here, so the test would not end if they were listed.
func TestTopAmongIdenticalRecords(t *testing.T) {
	t.Parallel()
	var got []oracle.Pair
	text := harness.Text(slices.Repeat([]string{"GATTACAGGC"}, 70_000)...)
	harness.Must(t, Find(t.Context(), text, Options{Top: 2}, harness.Into(&got, harness.Pair)))
	harness.Equal(t, "pairs", got, []oracle.Pair{{Record2: 1, Length: 10}, {Record2: 2, Length: 10}})
}

func TestPerSequence(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 30, func(ctx context.Context, rng *rand.Rand, shared saindex.Options) {
		records, opts := oracle.Genome(rng, 12, 600), randomChoice(rng, shared)
		var got, want []oracle.Pair
		for i := range records {
			for _, p := range harness.Top(oracle.Repeats(records[i:i+1], max(opts.MinLength, 1), !opts.ForwardOnly), opts.Top) {
				p.Record1, p.Record2 = i, i
				want = append(want, p)
			}
		}
		opts.PerSequence = true
		harness.Must(t, Find(ctx, harness.Text(records...), opts, harness.Into(&got, harness.Pair)))
		harness.Equal(t, "pairs", got, want)
	})
}

func TestFamilies(t *testing.T) {
	t.Parallel()
	type family struct {
		length int
		copies []oracle.Copy
	}
	spell := func(f family) string { return fmt.Sprint(f) }
	harness.Rounds(t, 80, func(ctx context.Context, rng *rand.Rand, shared saindex.Options) {
		records, opts := oracle.Genome(rng, 1+rng.IntN(3), 1+rng.IntN(400)), randomChoice(rng, shared)
		// A maximal repeat is the bases of some maximal pair.
		var families []family
		seen := map[string]bool{}
		for _, p := range oracle.Repeats(records, max(opts.MinLength, 1), !opts.ForwardOnly) {
			word := records[p.Record1][p.Start1:][:p.Length]
			if seen[word] {
				continue
			}
			copies := oracle.Copies(records, word, !opts.ForwardOnly)
			seen[word] = true
			if !opts.ForwardOnly {
				seen[oracle.ReverseComplement(word)] = true
			}
			if copies[0].Reverse {
				copies = oracle.Copies(records, oracle.ReverseComplement(word), true)
			}
			families = append(families, family{p.Length, copies})
		}
		slices.SortFunc(families, func(a, b family) int {
			return cmp.Or(b.length-a.length, a.copies[0].Record-b.copies[0].Record, a.copies[0].Start-b.copies[0].Start)
		})
		var got, want []string
		for _, f := range harness.Top(families, opts.Top) {
			want = append(want, spell(f))
		}
		harness.Must(t, Families(ctx, harness.Text(records...), opts, harness.Into(&got, func(f Family) string {
			own := family{length: f.Length}
			for _, c := range f.Copies {
				own.copies = append(own.copies, harness.Copy(c))
			}
			return spell(own)
		})))
		harness.Equal(t, "families", got, want)
	})
}

func TestTandems(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 100, func(ctx context.Context, rng *rand.Rand, shared saindex.Options) {
		shared.Memory = int64(rng.IntN(2)) * spill.LeastBytes
		records := append(oracle.Genome(rng, 2, rng.IntN(600)), strings.Repeat(oracle.Random(rng, "AC", 1+rng.IntN(150)), 4))
		opts := TandemOptions{Options: shared, MinLength: rng.IntN(30), MaxPeriod: rng.IntN(2) * rng.IntN(40)}
		var got, want []Tandem
		for x, s := range records {
			for i := range len(s) {
				for period := 1; i+2*period <= len(s) && (opts.MaxPeriod == 0 || period <= opts.MaxPeriod); period++ {
					unit, n := s[i:i+period], oracle.CommonPrefix(s[i:], s[i+period:])
					if n >= period && n+period >= opts.MinLength && strings.Index((unit + unit)[1:], unit) == period-1 &&
						(i == 0 || oracle.CommonPrefix(s[i-1:i], s[i-1+period:]) == 0) {
						want = append(want, Tandem{saindex.Region{Record: x, Start: i, End: i + period + n}, period})
					}
				}
			}
		}
		harness.Must(t, Tandems(ctx, harness.Text(records...), opts, harness.Into(&got, func(run Tandem) Tandem { return run })))
		harness.Equal(t, "runs", got, want)
	})
}

func TestUnique(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 50, func(ctx context.Context, rng *rand.Rand, opts saindex.Options) {
		records, k := oracle.Genome(rng, 1+rng.IntN(3), 1+rng.IntN(150)), 1+rng.IntN(12)
		isUnique := func(x, i, length int) bool {
			return length <= len(oracle.Suffix(records[x], i)) && len(oracle.Copies(records, records[x][i:i+length], !opts.ForwardOnly)) == 1
		}
		var got, want [][3]int
		for x, s := range records {
			for i := range len(s) {
				for length := 1; i+length <= len(s); length++ {
					if isUnique(x, i, length) {
						want = append(want, [3]int{x, i, length})
						break
					}
				}
			}
		}
		harness.Must(t, UniqueLengths(ctx, harness.Text(records...), opts, func(r saindex.Region, length int) error {
			if len(got) > 0 && got[len(got)-1] == [3]int{r.Record, r.Start - 1, length} {
				t.Errorf("%v continues the region before it", r)
			}
			for i := r.Start; i < r.End; i++ {
				got = append(got, [3]int{r.Record, i, length})
			}
			return nil
		}))
		harness.Equal(t, "lengths", got, want)
		var regions []oracle.Region
		harness.Must(t, UniqueKmers(ctx, harness.Text(records...), k, opts, harness.Into(&regions, harness.Region)))
		harness.Equal(t, "k-mers", regions, oracle.Regions(records, func(x, i int) bool { return isUnique(x, i, k) }))
	})
}

func TestLeastBudgetSpillsAndGivesTheSameRows(t *testing.T) {
	t.Parallel()
	records := []string{oracle.Random(rand.New(rand.NewPCG(1, 1)), "ACGT", 1500)}
	opts := Options{Options: saindex.Options{Memory: 1, Threads: 2}, MinLength: 2}
	need, refused := saindex.MemoryNeeded(Find(t.Context(), harness.Text(records...), opts, nil))
	if !refused {
		t.Fatal("a budget of one byte was not refused")
	}
	opts.Memory, opts.TempDir = need, "no such folder"
	if err := Find(t.Context(), harness.Text(records...), opts, nil); err == nil || !strings.Contains(err.Error(), opts.TempDir) {
		t.Fatalf("got %v, want an error that names the folder", err)
	}
	var got []oracle.Pair
	opts.TempDir = t.TempDir()
	harness.Must(t, Find(t.Context(), harness.Text(records...), opts, harness.Into(&got, harness.Pair)))
	harness.Equal(t, "pairs", got, oracle.Repeats(records, 2, true))
}

func TestErrorsStopTheSearch(t *testing.T) {
	t.Parallel()
	text, stop := harness.Text("GATTACAGATTACA"), errors.New("stop")
	if err := Find(t.Context(), text, Options{PerSequence: true}, func(saindex.Pair) error { return stop }); !errors.Is(err, stop) {
		t.Errorf("got %v, want the error of yield", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Find(ctx, text, Options{}, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want context.Canceled", err)
	}
}

func TestAFloodOfPairsIsCountedFirst(t *testing.T) {
	t.Parallel()
	text := harness.Text(oracle.Random(rand.New(rand.NewPCG(1, 1)), "AAAATTTTGC", 3000))
	announced, listed := 0, 0
	ctx := tuning.With(t.Context(), func(v *tuning.Values) { v.FloodPairs = 100 })
	ctx = pairwalk.WithFloodWarning(ctx, func(pairs int) { announced = pairs })
	harness.Must(t, Find(ctx, text, Options{MinLength: 9}, func(saindex.Pair) error {
		listed++
		return nil
	}))
	if want := len(oracle.Repeats([]string{text.Bases(0, 0, 3000)}, 9, true)); listed != want || announced < want*9/10 || announced > want*11/10 {
		t.Errorf("%d pairs were announced and %d listed, of %d", announced, listed, want)
	}
}
