package align

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
	"github.com/sufseq/sufseq/saindex"
)

func relatedShapes(rng *rand.Rand) (a, b oracle.Shapes) {
	all := oracle.RandomShapes(rng, 2+rng.IntN(3), 1+rng.IntN(600))
	cut := 1 + rng.IntN(len(all.Records)-1)
	return oracle.Shapes{Records: all.Records[:cut], IsCircle: all.IsCircle[:cut]}, oracle.Shapes{Records: all.Records[cut:], IsCircle: all.IsCircle[cut:]}
}

func TestLongestOnCircles(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 200, func(ctx context.Context, rng *rand.Rand, opts saindex.Options) {
		a, b := relatedShapes(rng)
		least, top := []int{1, 9, 20}[rng.IntN(3)], 1+rng.IntN(20)
		var got []oracle.Pair
		harness.Must(t, Longest(ctx, harness.Shaped(a), harness.Shaped(b), LongestOptions{opts, least, top}, harness.Into(&got, harness.Pair)))
		harness.Equal(t, fmt.Sprint(a, b), got, harness.Top(a.Matches(b, least, !opts.ForwardOnly), top))
	})
}

func TestMatchesOnCircles(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 300, func(ctx context.Context, rng *rand.Rand, shared saindex.Options) {
		ref, query := relatedShapes(rng)
		opts := MatchOptions{Options: shared, MinLength: 4 + rng.IntN(30), Mode: []Mode{MEM, MUM, MUMReference}[rng.IntN(3)]}
		want := slices.DeleteFunc(ref.Matches(query, opts.MinLength, !opts.ForwardOnly), func(p oracle.Pair) bool {
			own := oracle.Shapes{Records: query.Records[p.Record2:][:1], IsCircle: query.IsCircle[p.Record2:]}
			inReference := ref.Copies(ref.Window(p.Record1, p.Start1, p.Length), false)
			inQuery := own.Copies(own.Window(0, p.Start2, p.Length), false)
			return opts.Mode != MEM && len(inReference) > 1 || opts.Mode == MUM && len(inQuery) > 1
		})
		prepared, err := NewReference(ctx, harness.Shaped(ref), opts)
		harness.Must(t, err)
		defer prepared.Close()
		var got []oracle.Pair
		_, err = prepared.Match(ctx, harness.Shaped(query), harness.Into(&got, harness.Pair))
		harness.Must(t, err)
		slices.SortFunc(want, streamOrder)
		slices.SortFunc(got, streamOrder)
		harness.Equal(t, fmt.Sprintf("%v and %v with %+v", ref, query, opts), got, want)
	})
}

func TestLongestInManyCircles(t *testing.T) {
	t.Parallel()
	var texts []*saindex.Text
	for _, circle := range []string{"TACAGGCCNGAT", "CAGGTTNGATTA", "NGATTACAGGAC"} {
		texts = append(texts, harness.Shaped(oracle.Shapes{Records: []string{circle}, IsCircle: []bool{true}}))
	}
	length, holders, err := LongestInMany(t.Context(), texts, 3, saindex.Options{})
	harness.Must(t, err)
	harness.Equal(t, "length and starts of GATTACAGG", []int{length, holders[0].Start, holders[1].Start, holders[2].Start}, []int{9, 9, 7, 1})
}
