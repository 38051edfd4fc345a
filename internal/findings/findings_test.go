package findings

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
	"github.com/sufseq/sufseq/saindex"
)

func analyse(ctx context.Context, t *testing.T, opts Options, texts ...*saindex.Text) *Results {
	t.Helper()
	var inputs []Input
	for _, text := range texts {
		inputs = append(inputs, Input{Text: text})
	}
	opts.K = 21
	r, err := Analyse(ctx, inputs, nil, opts)
	harness.Must(t, err)
	return r
}

func TestExactFigures(t *testing.T) {
	t.Parallel()
	harness.Rounds(t, 40, func(ctx context.Context, rng *rand.Rand, opts saindex.Options) {
		shapes, least := oracle.RandomShapes(rng, 1+rng.IntN(3), 1+rng.IntN(400)), 1+rng.IntN(30)
		if rng.IntN(2) == 0 {
			shapes = oracle.Lines(shapes.Records...)
		}
		r := analyse(ctx, t, Options{Options: opts, MinLength: least}, harness.Shaped(shapes))
		g, repeated := r.Genomes[0], 0
		for _, region := range oracle.Covered(shapes.Records, shapes.Repeats(least, !opts.ForwardOnly), true, true) {
			repeated += region.End - region.Start
		}
		distinct := len(oracle.Kmers(shapes.Windows(LowK), LowK, !opts.ForwardOnly))
		harness.Equal(t, "repeated bases and distinct k-mers", []int{g.Repeated, g.Sweep[0].Distinct}, []int{repeated, distinct})
		var longest []oracle.Pair
		for _, p := range g.Repeats {
			longest = append(longest, harness.Pair(p))
		}
		harness.Equal(t, "longest repeats", longest, harness.Top(shapes.Repeats(1, !opts.ForwardOnly), listed))
	})
}

func TestOutline(t *testing.T) {
	t.Parallel()
	got := []Outline{
		// Of 18 bases, the longest has 7, and the two longest have 12.
		OutlineOf("", harness.Text("AC", "GGGGN", "", "AAAAAAA", "TTTT")),
		// Exactly half is enough.
		OutlineOf("", harness.Text("A", "CCCC", "TTT")),
	}
	harness.Equal(t, "outlines", got, []Outline{
		{Sequences: 5, Bases: 18, ACGT: 17, GC: 5, Longest: 7, N50: 5, L50: 2},
		{Sequences: 3, Bases: 8, ACGT: 8, GC: 4, Longest: 4, N50: 4, L50: 1},
	})
}

func TestDensity(t *testing.T) {
	t.Parallel()
	// 1,003 bases in 500 windows would be 2.006 each, which rounds up to 5, and leaves 3 for the last.
	text := harness.Text(strings.Repeat("A", 7), strings.Repeat("C", 996))
	g := &Genome{Input: Input{Text: text}, Outline: OutlineOf("", text)}
	d := newDensity(g)
	d.add(g, saindex.Region{Record: 0, Start: 3, End: 6})
	d.add(g, saindex.Region{Record: 1, Start: 1, End: 9}) // End to end, that is 8 to 16.
	d.add(g, saindex.Region{Record: 1, Start: 993, End: 996})
	want := make([]int, 201)
	want[0], want[1], want[2], want[3], want[200] = 2, 3, 5, 1, 3
	harness.Equal(t, "covered bases", d.Covered, want)
	harness.Equal(t, "shares", []float64{d.Share(0), d.Share(4), d.Share(200)}, []float64{0.4, 0, 1})
}

func TestSNPRates(t *testing.T) {
	t.Parallel()
	// The windows have 10 bases. The query lacks the last 100 windows, and has two SNPs in window 150.
	ref := oracle.Random(rand.New(rand.NewPCG(1, 1)), "ACGT", 5000)
	query := []byte(ref[:4000])
	for _, at := range []int{1501, 1508} {
		query[at] = oracle.ReverseComplement(ref[at : at+1])[0]
	}
	c := analyse(t.Context(), t, Options{}, harness.Text(ref), harness.Text(string(query))).Comparison
	var got []string
	for _, window := range []int{149, 150, 450} {
		got = append(got, fmt.Sprint(c.SNPRate(window)))
	}
	harness.Equal(t, "rates", got, []string{"0 true", "200 true", "0 false"})
	harness.Equal(t, "larger share", []float64{c.LargerShare}, []float64{1})
}

func TestTandemShareCountsEachBaseOnce(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	flank, long, short := oracle.Random(rng, "ACGT", 300), oracle.Random(rng, "ACGT", 40), oracle.Random(rng, "ACGT", 9)
	// Breaks end the arrays exactly. The longer is split by the origin.
	circle := strings.Repeat(long, 4) + "N" + flank + "N" + strings.Repeat(short, 10) + "N" + strings.Repeat(long, 6)
	found := analyse(t.Context(), t, Options{}, (*saindex.Text)(oracle.Pack(circle).WithCircles(func(dna.Note) bool { return true }))).Tandems
	harness.Equal(t, "arrays, bases and periods", []int{found.Arrays, found.Covered, len(found.Largest[0].Unit), len(found.Largest[1].Unit)}, []int{2, 490, 40, 9})
}

func TestOwnRecordsMayShareAnInsertionSequence(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	random := func(bases int) string { return oracle.Random(rng, "ACGT", bases) }
	element := random(1200)
	chromosome := random(5000) + element + random(5000)
	ref := harness.Text(chromosome, random(3000), random(100), strings.Repeat("N", 500))
	// The query has a plasmid with that element, and a contig that is just a further copy.
	query := harness.Text(element, chromosome, random(2000)+element+random(2000))
	c := analyse(t.Context(), t, Options{}, ref, query).Comparison
	harness.Equal(t, "lost and gained", slices.Concat(c.Lost, c.Gained), []align.OwnRecord{{Record: 1}, {Record: 2}})
}
