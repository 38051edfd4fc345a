package align

import (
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

// variantOf returns a copy of unit in which one base in a hundred has changed.
func variantOf(rng *rand.Rand, unit string) string {
	return oracle.ChangeAt(unit, rng.Perm(len(unit))[:len(unit)/100]...)
}

// repetitiveGenome has copies of two units: exact and changed, on both strands, apart and in tandem.
func repetitiveGenome(rng *rand.Rand) string {
	units := []string{random(rng, 300+rng.IntN(1200)), random(rng, 300+rng.IntN(4000))}
	genome := random(rng, 2000)
	for range 4 + rng.IntN(16) {
		unit := units[rng.IntN(2)]
		if rng.IntN(3) > 0 {
			unit = variantOf(rng, unit)
		}
		if rng.IntN(3) == 0 {
			unit = oracle.ReverseComplement(unit)
		}
		genome += unit + random(rng, min(rng.IntN(4), 1)*(1000+rng.IntN(4000)))
	}
	return genome
}

func TestAGenomeHasNoVariantsAgainstItsOwnContigs(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 40, func(ctx context.Context, rng *rand.Rand, _ saindex.Options) {
		genome, limits := repetitiveGenome(rng), someThresholds(rng)
		draft := func() []string { return oracle.Draft(rng, genome, rng.IntN(30), 77*rng.IntN(2)) }
		for name, pair := range map[string][2][]string{
			"finished and draft": {{genome}, draft()}, "draft and finished": {draft(), {genome}}, "two drafts": {draft(), draft()},
		} {
			c := limits.compare(ctx, t, pair[0], pair[1], AlignOptions{})
			if got := slices.Collect(c.Variants()); len(got) > 0 {
				t.Errorf("%s: %d variants, the first %+v", name, len(got), got[0])
			}
			if aligned := c.Summary().RefAligned; aligned < len(genome)*3/4 {
				t.Errorf("%s: %d of %d bases align", name, aligned, len(genome))
			}
		}
	})
}

func TestTheOrderOfRecordsChangesNothing(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 20, func(ctx context.Context, rng *rand.Rand, _ saindex.Options) {
		genome := repetitiveGenome(rng)
		ref := oracle.Draft(rng, genome, 10, 0)
		query := oracle.Draft(rng, oracle.Mutate(rng, genome+genome[:len(genome)/3], 0.01), 40, 0)
		variants := func() (all []string) {
			for v := range compare(ctx, t, ref, query, AlignOptions{}).Variants() {
				all = append(all, fmt.Sprint(ref[v.Record][:min(30, len(ref[v.Record]))], v.Start, v.Ref, v.Alt, v.Doubts))
			}
			return slices.Sorted(slices.Values(all))
		}
		want := variants()
		slices.Reverse(ref)
		rng.Shuffle(len(query), func(i, j int) { query[i], query[j] = oracle.ReverseComplement(query[j]), query[i] })
		harness.Equal(t, "variants", variants(), want)
	})
}

func TestSimilarRecordsPairWithTheirOwnWhateverLiesBesideThem(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	// The longer records come first when they are arranged, and the query lacks the longest.
	u, flank := random(rng, 10_000), random(rng, 10_001)
	w := oracle.ChangeAt(u, rng.Perm(len(u))[:20]...)
	for _, twin := range []string{u, w} {
		if s := compare(t.Context(), t, []string{flank, u, w}, []string{flank, twin}, AlignOptions{}).Summary(); s.Matches != 20_001 {
			t.Errorf("got %+v", s)
		}
	}
}

func TestContigsThatEndInRepeatsLeaveNoTrustedVariant(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 10, func(ctx context.Context, rng *rand.Rand, _ saindex.Options) {
		const flank, unitLength, copies = 3000, 1200, 30
		unit, genome := random(rng, unitLength), random(rng, flank)
		for range copies {
			genome += variantOf(rng, unit) + random(rng, flank)
		}
		draft := func() (contigs []string) {
			for start := 0; start < len(genome); start += flank + unitLength {
				contigs = append(contigs, genome[max(start-rng.IntN(600), 0):min(start+flank+rng.IntN(600), len(genome))])
			}
			return contigs
		}
		c := compare(ctx, t, draft(), draft(), AlignOptions{})
		if all, trusted := c.Summary().SNPs, c.Trusted().Summary().SNPs; all > 4 || trusted > 0 {
			t.Errorf("got %d SNPs, %d of them trusted", all, trusted)
		}
	})
}

// size returns the length of the longer interval of an event.
func size(e Event) int { return max(length(e.Ref), length(e.Query)) }

func TestOnePlantedEventIsOneRowAndNoVariant(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 150, func(ctx context.Context, rng *rand.Rand, _ saindex.Options) {
		bases := structuralGap + rng.IntN(25<<rng.IntN(8))
		before, event, after := random(rng, 70+rng.IntN(100<<rng.IntN(6))), random(rng, bases), random(rng, 70+rng.IntN(100<<rng.IntN(6)))
		ref, query, kind := before+event+after, before+after, Lost
		switch rng.IntN(3) {
		case 0:
			ref, query, kind = query, ref, Gained
		case 1:
			query, kind = before+event+event+after, Duplicated
		}
		if rng.IntN(2) == 0 {
			query = oracle.ReverseComplement(query)
		}
		c := someThresholds(rng).compare(ctx, t, []string{ref}, []string{query}, AlignOptions{Many: true})
		events := c.Structure()
		if len(events) != 1 || events[0].Kind != kind || size(events[0]) != bases || len(variantsOf(c)) > 0 {
			t.Errorf("%s of %d at %d: got %+v and %v", kind, bases, len(before), events, variantsOf(c))
		}
	})
}

func TestALostTandemCopyLeavesOnlyTheTrueVariants(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 40, func(ctx context.Context, rng *rand.Rand, _ saindex.Options) {
		unit := random(rng, 100+rng.IntN(100<<rng.IntN(7)))
		copies := make([]string, 3+rng.IntN(4))
		for i := range copies {
			copies[i] = variantOf(rng, unit)
		}
		before, after, lost := random(rng, 300+rng.IntN(9000)), random(rng, 300+rng.IntN(9000)), rng.IntN(len(copies))
		longer := before + strings.Join(copies, "") + after
		shorter := oracle.ChangeAt(before+strings.Join(slices.Delete(copies, lost, lost+1), "")+after, 200)
		for _, pair := range [][2]string{{longer, shorter}, {shorter, longer}, {longer, oracle.ReverseComplement(shorter)}} {
			c := compare(ctx, t, pair[:1], pair[1:], AlignOptions{Many: true})
			events, variants := c.Structure(), variantsOf(c)
			if len(events) != 1 || size(events[0]) != len(unit) || len(variants) != 1 || variants[0].Start != 200 {
				t.Errorf("copy %d of %d, of %d bases: got %+v and %d variants", lost, len(copies), len(unit), events, len(variants))
			}
		}
	})
}

func TestARunOfBreaksOfTheWrongLengthLowersNoIdentity(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 100, func(ctx context.Context, rng *rand.Rand, _ saindex.Options) {
		before, after := random(rng, 1000), random(rng, 1000)
		pair := []string{before + random(rng, rng.IntN(80)) + after, before + strings.Repeat("N", 1+rng.IntN(80)) + after}
		rng.Shuffle(2, func(i, j int) { pair[i], pair[j] = pair[j], pair[i] })
		c := compare(ctx, t, pair[:1], pair[1:], AlignOptions{})
		if s := c.Summary(); s.Identity() != 100 || s.Matches < 2000 || len(variantsOf(c)) > 0 {
			t.Errorf("got %+v", s)
		}
	})
}
