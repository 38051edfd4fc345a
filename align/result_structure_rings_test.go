package align

import (
	"context"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
	"github.com/sufseq/sufseq/saindex"
)

func compareCircles(ctx context.Context, t *testing.T, ref, query string) *Comparison {
	t.Helper()
	circle := func(bases string) *saindex.Text {
		return harness.Shaped(oracle.Shapes{Records: []string{bases}, IsCircle: []bool{true}})
	}
	aligner, err := NewAligner(ctx, circle(ref), AlignOptions{Many: true})
	harness.Must(t, err)
	defer aligner.Close()
	c, err := aligner.Align(ctx, circle(query))
	harness.Must(t, err)
	return c
}

// turnedNear turns a circle so that its origin lies anywhere, or at, beside or inside [start, end).
// It returns where start then is.
func turnedNear(rng *rand.Rand, circle string, start, end int) (string, int) {
	beside := rng.IntN(121) - 60
	origins := []int{rng.IntN(len(circle)), start, end, start + beside, end + beside, start + rng.IntN(end-start+1)}
	origin := origins[rng.IntN(len(origins))]
	return circle[origin:] + circle[:origin], (start - origin + len(circle)) % len(circle)
}

func TestAnEventOnACircleIsOneWhereverTheOriginsAre(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 60, func(ctx context.Context, rng *rand.Rand, _ saindex.Options) {
		a, b, c, d := random(rng, 3000), random(rng, 400+rng.IntN(800)), random(rng, 2500), random(rng, 2000)
		foreign := random(rng, 700)
		cases := []struct {
			name string
			kind EventKind
			// The query is before, changed and after. The event has so many bases of the reference, from b on.
			before, changed, after string
			refLength              int
		}{
			{"deletion", Lost, a, "", c + d, len(b)},
			{"insertion", Gained, a, foreign, b + c + d, 0},
			{"replacement", Replaced, a, foreign, c + d, len(b)},
			{"tandem copy", Duplicated, a + b, b, c + d, len(b)},
			{"distant copy", Duplicated, a + b + c, b, d, len(b)},
			{"inversion", Inverted, a, oracle.ReverseComplement(b), c + d, len(b)},
			{"move", Moved, a + c, b, d, len(b)},
		}
		for _, planted := range cases {
			ref, refStart := turnedNear(rng, a+b+c+d, len(a), len(a)+planted.refLength)
			from, to := len(planted.before), len(planted.before+planted.changed)
			query, queryStart := turnedNear(rng, planted.before+planted.changed+planted.after, from, to)
			if rng.IntN(2) == 0 {
				query = oracle.ReverseComplement(query)
			}
			const slack = 25 // Bases beside an event may match by chance.
			isNear := func(got, want int) bool { return max(got-want, want-got) <= slack }
			got := compareCircles(ctx, t, ref, query).Structure()
			isRight := len(got) == 1 && got[0].Kind == planted.kind &&
				isNear(length(got[0].Ref), planted.refLength) && isNear(length(got[0].Query), len(planted.changed)) &&
				got[0].Ref.Start < len(ref) && got[0].Query.Start < len(query) &&
				isNear((got[0].Ref.Start-refStart+len(ref)+slack)%len(ref), slack)
			if !isRight {
				t.Errorf("%s of %d at %d of %d, and of %d at %d of %d: got %+v",
					planted.name, planted.refLength, refStart, len(ref), len(planted.changed), queryStart, len(query), got)
			}
		}
	})
}

func TestCirclesThatAreOnlyTurnedDoNotDiffer(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 30, func(ctx context.Context, rng *rand.Rand, _ saindex.Options) {
		circle := random(rng, 3000)
		gapped := circle[:1000] + strings.Repeat("N", 100) + circle[1300:]
		for _, query := range []string{circle, gapped} {
			ref, _ := turnedNear(rng, circle, 1000, 1300)
			query, _ = turnedNear(rng, query, 1000, 1100)
			if got := compareCircles(ctx, t, ref, query).Structure(); len(got) > 0 {
				t.Errorf("got %+v", got)
			}
		}
	})
}
