package align

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
	"github.com/sufseq/sufseq/saindex"
)

func doubtsByStart(c *Comparison) map[int]Doubts {
	doubts := map[int]Doubts{}
	for v := range c.Variants() {
		doubts[v.Start] = v.Doubts
	}
	return doubts
}

func TestEachReasonMarksItsVariants(t *testing.T) {
	t.Parallel()
	want := map[int]Doubts{
		99: Edge, 300: 0, 59_899: 0, 59_990: Edge,
		// The reference has 5,000 to 5,400 again, and 7,000 to 7,150 again on the other strand.
		4950: 0, 4990: Repeat, 5200: Repeat, 7075: Repeat,
		// The query has 12,000 to 13,000 again, and lacks 15,000 to 16,000.
		12_500: Repeat, 14_980: Edge, 16_070: 0,
		// The query has 20 breaks from 20,000 and from 21,000 on.
		19_990: Edge, 21_050: 0,
		// Three events are no cluster, though one changes three bases. Six bases are too many for one.
		27_000: Dense, 27_001: Dense, 27_002: Dense, 27_003: Dense, 27_004: Dense, 27_005: Dense,
		25_000: 0, 25_001: 0, 25_002: 0, 25_015: 0, 25_030: 0,
		30_000: Dense, 30_015: Dense, 30_030: Dense, 30_045: Dense | Masked,
		30_999: Masked, 31_000: 0,
	}
	var places, trusted []int
	for p, doubts := range want {
		places = append(places, p)
		if doubts == 0 {
			trusted = append(trusted, p)
		}
	}
	slices.Sort(trusted)
	harness.Rounds(t, 10, func(ctx context.Context, rng *rand.Rand, _ saindex.Options) {
		// No gap can explain a change of those six As more cheaply.
		ref := random(rng, 26_996) + "GGGGAAAAAATTTT" + random(rng, 12_990)
		ref += ref[5000:5400] + random(rng, 5000) + oracle.ReverseComplement(ref[7000:7150])
		ref += random(rng, 60_000-len(ref))
		changed, gap := oracle.ChangeAt(ref, places...), strings.Repeat("N", 20)
		query := []string{changed[:15_000] + changed[16_000:20_000] + gap + changed[20_020:21_000] + gap + changed[21_020:], ref[12_000:13_000]}
		if rng.IntN(2) == 0 {
			query[0] = oracle.ReverseComplement(query[0])
		}
		aligner, err := someThresholds(rng).newAligner(ctx, harness.Text("GATTACA", ref), AlignOptions{})
		harness.Must(t, err)
		c, err := aligner.WithMask([]saindex.Region{{Record: 1, Start: 30_040, End: 31_000}, {End: 1000}}).Align(ctx, harness.Text(query...))
		aligner.Close()
		harness.Must(t, err)
		got := doubtsByStart(c)
		for p, doubts := range want {
			if reasons, isCalled := got[p]; !isCalled || reasons != doubts {
				t.Errorf("at %d: got %v (called: %t), want %v", p, reasons, isCalled, doubts)
			}
		}

		var gotTrusted []int
		for v := range c.Trusted().Variants() {
			gotTrusted = append(gotTrusted, v.Start)
		}
		harness.Equal(t, "trusted", gotTrusted, trusted)
		if all, some := c.Summary(), c.Trusted().Summary(); all.SNPs != len(want) || some.SNPs != len(trusted) || some.Columns != all.Columns {
			t.Errorf("got %+v, and of those trusted %+v", all, some)
		}
		examined := slices.Collect(c.Trusted().Examined())
		isExamined := func(p int) bool {
			return slices.ContainsFunc(examined, func(r saindex.Region) bool { return r.Start <= p && p < r.End })
		}
		for p, doubts := range want {
			if isExamined(p) != (doubts == 0) || isExamined(30_500) {
				t.Errorf("at %d, which is %v: examined is %t", p, doubts, isExamined(p))
			}
		}
	})
}

func TestMostSNPsAreTrustedAtAnyRate(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	ref := random(rng, 200_000)
	for _, planted := range []int{100, 2000, 6000, 16_000} {
		query := oracle.ChangeAt(ref, rng.Perm(len(ref))[:planted]...)
		if got := compare(t.Context(), t, []string{ref}, []string{query}, AlignOptions{}).Trusted().Summary().SNPs; got < planted*97/100 || got > planted {
			t.Errorf("%d of %d SNPs are trusted", got, planted)
		}
	}
}

func TestRepeatsAreThoseOfBruteForce(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 30, func(ctx context.Context, rng *rand.Rand, _ saindex.Options) {
		genome, limits := oracle.Mutate(rng, repetitiveGenome(rng), 0.01), someThresholds(rng)
		aligner, err := limits.newAligner(ctx, harness.Text(genome), AlignOptions{})
		harness.Must(t, err)
		defer aligner.Close()
		sure, possible := repeatedWindows(genome, aligner.reference.opts.MinLength), repeatedWindows(genome, limits.leastRepeat)
		missed := 0
		for p := range genome {
			// An anchor is compared with its neighbours in rank, and another copy may go on a little further.
			if sure[p] && !aligner.repeats.overlap(span{p, p + 1}.widened(limits.repeatMargin)) {
				missed++
			}
			if !possible[p] && aligner.repeats.overlap(span{p, p + 1}) {
				t.Fatalf("position %d is in no repeat", p)
			}
		}
		if missed > len(genome)/1000 {
			t.Errorf("%d repeated positions of %d are not marked", missed, len(genome))
		}
	})
}

// repeatedWindows marks the positions of each window that occurs again, on either strand.
func repeatedWindows(genome string, length int) []bool {
	counts := map[string]int{}
	for _, strand := range []string{genome, oracle.ReverseComplement(genome)} {
		for p := 0; p+length <= len(strand); p++ {
			counts[strand[p:p+length]]++
		}
	}
	marked := make([]bool, len(genome))
	for p := 0; p+length <= len(genome); p++ {
		for i := 0; counts[genome[p:p+length]] > 1 && i < length; i++ {
			marked[p+i] = true
		}
	}
	return marked
}
