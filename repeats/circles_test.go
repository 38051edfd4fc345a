package repeats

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

func TestRepeatsOnCircles(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 300, func(ctx context.Context, rng *rand.Rand, shared saindex.Options) {
		shapes, opts := oracle.RandomShapes(rng, 1+rng.IntN(3), 1+rng.IntN(500)), randomChoice(rng, shared)
		want := harness.Top(shapes.Repeats(max(opts.MinLength, 1), !opts.ForwardOnly), opts.Top)
		var got []oracle.Pair
		harness.Must(t, Find(ctx, harness.Shaped(shapes), opts, harness.Into(&got, harness.Pair)))
		harness.Equal(t, fmt.Sprintf("pairs of %v with %+v", shapes, opts), got, want)
		var regions []oracle.Region
		harness.Must(t, Regions(ctx, harness.Shaped(shapes), opts, harness.Into(&regions, harness.Region)))
		harness.Equal(t, "regions", regions, oracle.Covered(shapes.Records, want, true, true))
	})
}

// withUniquePart ends each record with random bases, and turns the circles. No repeat is then as long as a circle.
func withUniquePart(rng *rand.Rand, shapes oracle.Shapes, bases int) oracle.Shapes {
	for i, record := range shapes.Records {
		shapes.Records[i] = record + oracle.Random(rng, "ACGT", bases)
		if shapes.IsCircle[i] {
			shapes.Records[i] = shapes.Window(i, rng.IntN(len(record)+1), len(shapes.Records[i]))
		}
	}
	return shapes
}

func TestFamiliesOnCircles(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 80, func(ctx context.Context, rng *rand.Rand, shared saindex.Options) {
		shapes, opts := withUniquePart(rng, oracle.RandomShapes(rng, 1+rng.IntN(3), 300), 30), Options{Options: shared, MinLength: 5 + rng.IntN(20)}
		var got, want []string
		for _, p := range shapes.Repeats(opts.MinLength, !opts.ForwardOnly) {
			word := shapes.Window(p.Record1, p.Start1, p.Length)
			copies := shapes.Copies(word, !opts.ForwardOnly)
			if copies[0].Reverse {
				copies = shapes.Copies(oracle.ReverseComplement(word), true)
			}
			want = append(want, fmt.Sprint(p.Length, copies))
		}
		harness.Must(t, Families(ctx, harness.Shaped(shapes), opts, harness.Into(&got, func(f Family) string {
			var copies []oracle.Copy
			for _, c := range f.Copies {
				copies = append(copies, harness.Copy(c))
			}
			return fmt.Sprint(f.Length, copies)
		})))
		slices.Sort(got)
		slices.Sort(want)
		harness.Equal(t, fmt.Sprint("families of ", shapes), got, slices.Compact(want))
	})
}

func TestTandemsOnCircles(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 150, func(ctx context.Context, rng *rand.Rand, shared saindex.Options) {
		shapes := oracle.RandomShapes(rng, 1+rng.IntN(3), 1+rng.IntN(300))
		opts := TandemOptions{Options: shared, MinLength: 2 + rng.IntN(12)}
		var got, want []Tandem
		for record, letters := range shapes.Records {
			for start := range letters {
				want = append(want, runsFrom(shapes, record, start, opts.MinLength)...)
			}
		}
		harness.Must(t, Tandems(ctx, harness.Shaped(shapes), opts, harness.Into(&got, func(run Tandem) Tandem { return run })))
		harness.Equal(t, fmt.Sprint("runs of ", shapes), got, want)
	})
}

// runsFrom tries each period. A run that fills its circle without an end starts at the origin.
func runsFrom(shapes oracle.Shapes, record, start, least int) (runs []Tandem) {
	length := len(shapes.Records[record])
	for period := 1; 2*period <= length; period++ {
		repeats := func(i int) bool {
			return oracle.IsBase(shapes.At(record, i)) && shapes.At(record, i) == shapes.At(record, i+period)
		}
		agreeing := 0
		for agreeing < length && repeats(start+agreeing) {
			agreeing++
		}
		size, unit := min(agreeing+period, length), shapes.Window(record, start, period)
		if size >= max(2*period, least) && (!repeats(start-1) || agreeing == length && start == 0) && strings.Index((unit + unit)[1:], unit) == period-1 {
			runs = append(runs, Tandem{saindex.Region{Record: record, Start: start, End: start + size}, period})
		}
	}
	slices.SortStableFunc(runs, func(a, b Tandem) int { return cmp.Compare(a.End, b.End) })
	return runs
}

func TestMicrosatellites(t *testing.T) {
	t.Parallel()
	// Nine As are too few, and so are five and a half ACs. The last two runs share an A.
	text := harness.Text("AAAAAAAAA" + "G" + "ACACACACACA" + "GG" + "TTTTTTTTTT" + "C" + "GAGAGAGAGAGA" + "AAAAAAAAA" + "C")
	var got []Tandem
	harness.Must(t, Microsatellites(t.Context(), text, []int{10, 6}, TandemOptions{}, harness.Into(&got, func(run Tandem) Tandem { return run })))
	harness.Equal(t, "runs", got, []Tandem{{saindex.Region{Start: 23, End: 33}, 1}, {saindex.Region{Start: 34, End: 46}, 2}, {saindex.Region{Start: 45, End: 55}, 1}})
}

func TestQuadripartite(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 20, func(ctx context.Context, rng *rand.Rand, opts saindex.Options) {
		// A and C do not pair, so the repeats end exactly where they were planted.
		singleCopy := func(bases int) string {
			return oracle.Random(rng, "AC", 40) + oracle.Random(rng, "ACGT", bases-80) + oracle.Random(rng, "AC", 40)
		}
		repeat, lost := oracle.Random(rng, "ACGT", 9000), []int{3, 2500}[rng.IntN(2)]
		other := repeat[:100] + oracle.Substitute(rng, repeat[100:3000], 0.005) + repeat[3000+lost:]
		letters := singleCopy(9000) + repeat + singleCopy(4000) + oracle.ReverseComplement(other)
		turn := rng.IntN(len(letters))
		at := func(start, size int) saindex.Region {
			start = (start - turn + len(letters)) % len(letters)
			return saindex.Region{Record: 1, Start: start, End: start + size}
		}
		text := harness.Text(singleCopy(9000), letters[turn:]+letters[:turn])
		got, isFound, err := FindQuadripartite(ctx, text, 1, opts)
		if want := (Quadripartite{at(0, 9000), at(9000, 9000), at(18_000, 4000), at(22_000, 9000-lost)}); got != want || !isFound || err != nil {
			t.Errorf("got %v, %v, %v, want %v", got, isFound, err, want)
		}
		if _, isFound, err = FindQuadripartite(ctx, text, 0, opts); isFound || err != nil {
			t.Errorf("random bases gave %v, %v", isFound, err)
		}
	})
}
