package inexact

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
	"github.com/sufseq/sufseq/saindex"
)

// Two letters that complement each other give repeats of every kind.
func TestEachKindFollowsTheRule(t *testing.T) {
	t.Parallel()
	followsTheRule(t, func(rng *rand.Rand, length int) string { return oracle.Random(rng, "AT", length) })
}

func TestInterruptedArraysFollowTheRule(t *testing.T) {
	t.Parallel()
	followsTheRule(t, func(rng *rand.Rand, length int) (record string) {
		units := []string{"A", "T", "AT", "AAT", "TTA", "AATT", "AAAAAT"}
		for len(record) < length {
			record += strings.Repeat(units[rng.IntN(len(units))], length)[:rng.IntN(length)] + oracle.Random(rng, "ATN", rng.IntN(2))
		}
		return record
	})
}

func followsTheRule(t *testing.T, newRecord func(rng *rand.Rand, length int) string) {
	t.Helper()
	compared := map[Kind]int{}
	harness.Rounds(t, 20, func(ctx context.Context, rng *rand.Rand, opts saindex.Options) {
		records := []string{newRecord(rng, 50), newRecord(rng, 30)}
		text := oracle.Pack(records...)
		s := Search{Text: text, MinLength: 10 + rng.IntN(4), Mismatches: rng.IntN(3), Threads: opts.Threads, TempDir: opts.TempDir}
		for kind := Direct; kind <= Complemented; kind++ {
			s.Kinds = []Kind{kind}
			var got []oracle.Inexact
			harness.Must(t, s.Each(ctx, harness.Into(&got, func(r Repeat) oracle.Inexact {
				found := oracle.Inexact{Length: r.Length, Kind: int(r.Kind), Mismatches: r.Mismatches}
				found.Record1, found.Start1 = text.Place(r.First)
				found.Record2, found.Start2 = text.Place(r.Second)
				return found
			})))
			want := oracle.InexactRepeats(records, s.MinLength, s.Mismatches, []int{int(kind)})
			harness.Equal(t, fmt.Sprintf("%q with %+v", records, s), got, want)
			compared[kind] += len(want)
		}
	})
	for kind, repeats := range compared {
		if repeats == 0 {
			t.Errorf("no round had a repeat of kind %d", kind)
		}
	}
}

// Ten bases can differ at two places in 45 × 3² ways. Ratios leave out any constant factor.
func TestChanceCountsTheWaysToDiffer(t *testing.T) {
	t.Parallel()
	if got := math.Exp(LogChance(10, 2) - LogChance(10, 0)); math.Abs(got-405) > 1e-6 {
		t.Errorf("two mismatches are %g times as likely as none, want 405", got)
	}
	if got := math.Exp(LogChance(10, 0) - LogChance(12, 0)); math.Abs(got-16) > 1e-6 {
		t.Errorf("two more bases are %g times as rare, want 16", got)
	}
}
