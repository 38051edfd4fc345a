package align

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
	"github.com/sufseq/sufseq/saindex"
)

func compare(ctx context.Context, t *testing.T, ref, query []string, opts AlignOptions) *Comparison {
	t.Helper()
	return usualThresholds.compare(ctx, t, ref, query, opts)
}

// someThresholds are the usual ones, or those under which a small genome is seeded as a large one is.
func someThresholds(rng *rand.Rand) *thresholds {
	shrunk := usualThresholds
	if rng.IntN(2) == 0 {
		shrunk.largeGenome, shrunk.seedWindow, shrunk.leastQuota = 0, 1<<13, 1<<10
		shrunk.smallGenome = 0
	}
	return &shrunk
}

func (t *thresholds) compare(ctx context.Context, test *testing.T, ref, query []string, opts AlignOptions) *Comparison {
	test.Helper()
	aligner, err := t.newAligner(ctx, harness.Text(ref...), opts)
	harness.Must(test, err)
	defer aligner.Close()
	c, err := aligner.Align(ctx, harness.Text(query...))
	harness.Must(test, err)
	return c
}

func random(rng *rand.Rand, n int) string { return oracle.Random(rng, "ACGT", n) }

var cigarOp = regexp.MustCompile(`(\d+)([=XID])`)

// replay checks each column of an alignment against the letters.
func replay(t *testing.T, a Alignment, ref, query []string) {
	t.Helper()
	x, y := ref[a.Ref.Record][a.Ref.Start:a.Ref.End], query[a.Query.Record][a.Query.Start:a.Query.End]
	if a.Reverse {
		y = oracle.ReverseComplement(y)
	}
	const reach = 1000
	var want Columns
	mostGapBases := 0
	i, j, previous := 0, 0, "I"
	for _, op := range cigarOp.FindAllStringSubmatch(a.CIGAR(), -1) {
		n, _ := strconv.Atoi(op[1])
		if kind := op[2]; kind == "I" || kind == "D" {
			before, gap := x[max(i-1, 0)], ""
			if kind == "I" {
				gap, j = y[j:j+n], j+n
			} else {
				gap, i = x[i:i+n], i+n
			}
			if n >= 50 || previous == "I" || previous == "D" || before == gap[n-1] && before != 'N' {
				t.Errorf("%+v: %s at %d is too long, follows no column or could lie further left", a.Ref, op[0], i)
			}
			// A gap counts unless it touches an N, which it could only do with one in reach.
			mostGapBases += n
			if !strings.Contains(gap+x[max(i-n-1, 0):min(i+reach, len(x))]+y[max(j-n-1, 0):min(j+reach, len(y))], "N") {
				want.GapBases += n
			} else if strings.Contains(gap, "N") {
				mostGapBases -= n
			}
		}
		for k := 0; k < n && (op[2] == "=" || op[2] == "X"); k++ {
			isKnown := x[i] != 'N' && y[j] != 'N'
			if (op[2] == "=") != (isKnown && x[i] == y[j]) {
				t.Fatalf("%+v: %s has %c against %c", a.Ref, op[0], x[i], y[j])
			}
			if op[2] == "=" {
				want.Matches++
			} else if isKnown {
				want.Mismatches++
			}
			i, j = i+1, j+1
		}
		previous = op[2]
	}
	want.GapBases = min(max(a.GapBases, want.GapBases), mostGapBases)
	if i != len(x) || j != len(y) || want != a.Columns || previous != "=" || a.Ops[0].Kind() != Match {
		t.Errorf("%+v: %s takes %d and %d bases and has %+v", a, a.CIGAR(), i, j, want)
	}
}

// depths counts the alignments that hold each base.
func depths(records []string, alignments []Alignment, side func(Alignment) saindex.Region) (all []int) {
	counts := make([][]int, len(records))
	for i, record := range records {
		counts[i] = make([]int, len(record))
	}
	for _, a := range alignments {
		for r, p := side(a), side(a).Start; p < r.End; p++ {
			counts[r.Record][p]++
		}
	}
	return append(slices.Concat(counts...), 0)
}

func refOf(a Alignment) saindex.Region   { return a.Ref }
func queryOf(a Alignment) saindex.Region { return a.Query }

// scramble returns pieces of ref, some reversed, repeated or changed, in a few records.
func scramble(rng *rand.Rand, ref []string) []string {
	whole, query := strings.Join(ref, ""), make([]string, 1+rng.IntN(3))
	for range 1 + rng.IntN(8) {
		from := rng.IntN(len(whole))
		piece := oracle.Mutate(rng, whole[from:from+rng.IntN(len(whole)-from+1)], []float64{0, 0.01, 0.05, 0.15}[rng.IntN(4)])
		if rng.IntN(3) == 0 {
			piece = oracle.ReverseComplement(piece)
		}
		query[rng.IntN(len(query))] += piece + strings.Repeat("N", rng.IntN(2)*rng.IntN(70))
	}
	return query
}

func TestAlignmentsReplayAndShareNoBase(t *testing.T) {
	t.Parallel()
	found := 0
	harness.Rounds(t, 200, func(ctx context.Context, rng *rand.Rand, opts saindex.Options) {
		ref := oracle.Genome(rng, 1+rng.IntN(3), 20<<rng.IntN(10))
		ref[0] = oracle.Mutate(rng, ref[0], 0.1*rng.Float64()) + random(rng, 1+rng.IntN(3000))
		query := scramble(rng, ref)
		limits := someThresholds(rng)
		many := limits.compare(ctx, t, ref, query, AlignOptions{Options: opts, Many: true})
		for _, a := range many.Alignments {
			replay(t, a, ref, query)
		}
		many.Structure() // It must cope with any layout.
		single := limits.compare(t.Context(), t, ref, query, AlignOptions{Options: saindex.Options{ForwardOnly: opts.ForwardOnly, Threads: 1}}).Alignments
		if slices.Max(depths(ref, single, refOf)) > 1 || slices.Max(depths(query, single, queryOf)) > 1 {
			t.Error("a base is in two alignments")
		}
		if !slices.IsSortedFunc(many.Alignments, func(a, b Alignment) int { return byStart(a.Ref, b.Ref) }) {
			t.Error("the alignments are out of order")
		}
		if got := slices.DeleteFunc(many.Alignments, func(a Alignment) bool { return a.Extra }); !reflect.DeepEqual(got, single) {
			t.Error("the one-to-one alignments depend on Many, the threads or the tuning")
		}
		found += len(single)
	})
	if found < 50 {
		t.Errorf("only %d alignments were checked", found)
	}
}

func TestNothingIsDroppedForBeingShortOrUnlike(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	genome := random(rng, 100_000)
	for name, c := range map[string]struct {
		size        int
		rate, least float64
	}{"25 bases": {25, 0, 1}, "100 bases at 95%": {100, 0.05, 0.98}, "500 bases at 85%": {500, 0.135, 0.95}, "whole at 85%": {100_000, 0.135, 0.999}} {
		var contigs []string
		for contig := range slices.Chunk([]byte(genome), c.size) {
			contigs = append(contigs, oracle.ReverseComplement(oracle.Mutate(rng, string(contig), c.rate)))
		}
		if got := compare(t.Context(), t, []string{genome}, contigs, AlignOptions{}).Summary().RefAligned; float64(got) < c.least*float64(len(genome)) {
			t.Errorf("contigs of %s: %d bases align", name, got)
		}
	}
	turned := compare(t.Context(), t, []string{genome}, []string{genome[25:] + genome[:25]}, AlignOptions{})
	if got := turned.Summary(); got.Matches != len(genome) {
		t.Errorf("a circle turned by 25 bases: got %+v", got)
	}
}

func TestUnrelatedGenomesDoNotAlign(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	stranger := func() []string {
		return []string{oracle.Random(rng, "AAAATTTTGC", 300_000) + strings.Repeat("AT", 100) + random(rng, 1000), "", "N"}
	}
	if c := compare(t.Context(), t, stranger(), stranger(), AlignOptions{Many: true}); len(c.Alignments) > 0 {
		t.Errorf("got %+v", c.Alignments[0])
	}
}

func TestManyAlignsTheExtraCopiesOfBothGenomes(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	a, b, c := random(rng, 3000), random(rng, 3000), random(rng, 3000)
	ref, query := []string{a + b + c, b[1000:1500]}, []string{a + b + c, oracle.Mutate(rng, a[500:1500], 0.05), c[:300], c[:300]}
	all := compare(t.Context(), t, ref, query, AlignOptions{Many: true}).Alignments
	for _, depth := range [][]int{depths(ref, all, refOf), depths(query, all, queryOf)} {
		if unaligned := slices.Index(depth, 0); unaligned < len(depth)-1 {
			t.Errorf("base %d has no alignment", unaligned)
		}
	}
}

func TestSatellitesFollowTheirFlanksOrAreReported(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	unit, before, after := random(rng, 171), random(rng, 3000), random(rng, 3000)
	ref, query := before+oracle.Satellite(rng, unit, 1000)+after, before+oracle.Satellite(rng, unit, 1010)+after
	c := compare(t.Context(), t, []string{ref}, []string{query}, AlignOptions{})
	if len(c.Alignments) != 2 || c.Summary().RefAligned < len(ref)-20 {
		t.Errorf("got %d alignments, with %+v", len(c.Alignments), c.Summary())
	}

	copies := slices.Repeat([]string{random(rng, 400)}, 500)
	c = compare(t.Context(), t, copies, copies, AlignOptions{})
	if left := 500*400 - c.Summary().QueryAligned; c.Repetitive > left || c.Repetitive < left*9/10 || left == 0 {
		t.Errorf("%d bases are unaligned, and %d are said to be repetitive", left, c.Repetitive)
	}
}

func TestAlignStopsWhenItMust(t *testing.T) {
	t.Parallel()
	text := harness.Text(random(rand.New(rand.NewPCG(1, 1)), 50_000))
	aligner, err := NewAligner(t.Context(), text, AlignOptions{Options: saindex.Options{Memory: 8 << 20, Threads: 1}})
	harness.Must(t, err)
	_, err = aligner.Align(t.Context(), text)
	if _, refused := errors.AsType[*memory.NeedError](err); !refused {
		t.Errorf("with too little memory: got %v", err)
	}
	aligner.Close()
	if _, err := aligner.Align(t.Context(), text); !errors.Is(err, errClosed) {
		t.Errorf("after Close: got %v", err)
	}

	aligner, err = NewAligner(t.Context(), text, AlignOptions{})
	harness.Must(t, err)
	defer aligner.Close()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := aligner.Align(ctx, text); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancel: got %v", err)
	}
}

func TestAnExtraCopyIsNotPairedWithADistantParalog(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	genome := random(rng, 6000)
	gene, paralog := genome[2000:3000], oracle.Mutate(rng, genome[2000:3000], 0.12)
	if s := compare(t.Context(), t, []string{genome, paralog}, []string{genome, gene}, AlignOptions{}).Summary(); s.SNPs > 0 {
		t.Errorf("got %+v", s)
	}
}
