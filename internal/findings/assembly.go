package findings

import (
	"cmp"
	"context"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/repeats"
	"github.com/sufseq/sufseq/saindex"
)

const (
	// mostCircles is the most circles that are examined.
	mostCircles = 8
	// MostCircleRepeats is the most pairs that are found on one.
	MostCircleRepeats = 150
	// largestPlastome is well above any that is known.
	largestPlastome = 1_500_000
)

// Outline is a genome's size and contiguity, which outlive its sequences.
type Outline struct {
	File                       string
	Sequences, Bases, ACGT, GC int
	// Half of the bases lie in the L50 longest sequences, of which the shortest has N50.
	Longest, N50, L50 int
}

// OutlineOf measures a genome.
func OutlineOf(file string, text *saindex.Text) Outline {
	o := Outline{File: file, Sequences: text.Records()}
	packed := (*dna.Text)(text)
	o.ACGT, o.GC = packed.Composition(0, packed.ForwardLen())
	lengths := make([]int, o.Sequences)
	for record := range lengths {
		lengths[record] = text.Len(record)
		o.Bases += lengths[record]
	}
	slices.Sort(lengths)
	for sum := 0; 2*sum < o.Bases; sum += o.N50 {
		o.L50++
		o.N50 = lengths[len(lengths)-o.L50]
		o.Longest = max(o.Longest, o.N50)
	}
	return o
}

// Circle is a circular record, with the longest repeats within it.
type Circle struct {
	Record int
	Pairs  []saindex.Pair
	// Plastome is nil if the circle is none.
	Plastome *repeats.Quadripartite
}

func (r *Results) circleSteps() (steps []step) {
	g := r.Genomes[0]
	records := g.packed().Circles()
	slices.SortStableFunc(records, func(x, y int) int { return cmp.Compare(g.Text.Len(y), g.Text.Len(x)) })
	for _, record := range records[:min(len(records), mostCircles)] {
		c := &Circle{Record: record}
		r.Circles = append(r.Circles, c)
		steps = append(steps, func(ctx context.Context) error { return c.findPairs(ctx, g, r.Options) })
		if g.Text.Len(record) <= largestPlastome {
			steps = append(steps, func(ctx context.Context) error { return c.findRegions(ctx, g, r.Options) })
		}
	}
	return steps
}

func (c *Circle) findPairs(ctx context.Context, g *Genome, opts Options) error {
	alone := g.Text
	if alone.Records() > 1 {
		alone = (*saindex.Text)(g.packed().Slice(c.Record, c.Record+1).WithCircles(func(dna.Note) bool { return true }))
	}
	return repeats.Find(ctx, alone, repeats.Options{Options: opts.Options, MinLength: opts.MinLength, Top: MostCircleRepeats}, into(&c.Pairs))
}

func (c *Circle) findRegions(ctx context.Context, g *Genome, opts Options) error {
	plastome, isFound, err := repeats.FindQuadripartite(ctx, g.Text, c.Record, opts.Options)
	if isFound {
		c.Plastome = &plastome
	}
	return err
}

// MayBeCircle reports whether a genome of lines is marked circular, or is one sequence with a plastome's repeat.
func (g *Genome) MayBeCircle() bool {
	const leastRepeat = 1000
	isOrganelle := g.Outline.Sequences == 1 && g.Outline.Bases <= largestPlastome
	hasRepeat := len(g.Repeats) > 0 && g.Repeats[0].Reverse && g.Repeats[0].Length >= max(leastRepeat, g.Outline.Bases/100)
	return len(g.packed().Circles()) == 0 && (g.packed().HasCircularMark() || isOrganelle && hasRepeat)
}
