// Package findings analyses genomes or reads for a report, and returns plain results.
//
// Each question that a report can answer has a file of its own: assembly, comparison, reads and
// collection. The exact repeats and k-mers of one or two genomes go with the first three.
package findings

import (
	"context"
	"slices"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/align/genes"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/repeats"
	"github.com/sufseq/sufseq/saindex"
)

const (
	// listed is the length of the lists of longest pairs.
	listed = 10
	// MostDots is the most pairs that are found for a dot plot.
	MostDots = 20_000
	// RenderingBytes covers the lists of pairs, and the figures and the page that are made of the results.
	RenderingBytes = 32 << 20
)

// Options say how to analyse.
type Options struct {
	saindex.Options
	K int
	// MinLength is the shortest repeat or match that counts; 0 chooses by size.
	MinLength int
	// WithCalls asks for Comparison.Calls.
	WithCalls bool
	// Genes, if not nil, are those of the first of two genomes, and Mask has its regions whose variants are doubtful.
	Genes *genes.Map
	Mask  []saindex.Region
}

// Results are all that was found. A part that the inputs give no occasion for is nil.
type Results struct {
	// Options have the MinLength that was chosen.
	Options
	// Genomes has up to two. A collection keeps none.
	Genomes []*Genome
	// Common is the longest common substrings of two genomes.
	Common []saindex.Pair
	// Dots is the longest pairs between two genomes, or within one.
	Dots []saindex.Pair
	// Circles are the longest of a single genome's.
	Circles    []*Circle
	Tandems    *Tandems
	Reads      *ReadSet
	Comparison *Comparison
	Collection *Collection
}

// A step is one analysis. It may be run twice: first only as far as its plan.
type step = func(context.Context) error

// Analyse examines up to two genomes, within the memory budget of ctx. reads may be nil,
// and goes with at most one genome.
func Analyse(ctx context.Context, inputs []Input, reads *Reads, opts Options) (*Results, error) {
	r := &Results{Options: opts}
	positions := 0
	for _, input := range inputs {
		g := &Genome{Input: input, Outline: OutlineOf(input.File, input.Text)}
		r.Genomes = append(r.Genomes, g)
		positions = max(positions, g.packed().Len())
	}
	if r.MinLength == 0 {
		// Past bacterial sizes, 20 bases begin to agree by chance.
		r.MinLength = 20
		if positions > 16_000_000 {
			r.MinLength = 32
		}
	}
	var steps []step
	if reads != nil {
		steps = append(steps, r.readStep(*reads))
	}
	for _, g := range r.Genomes {
		steps = append(steps, r.stepsOf(g)...)
	}
	switch len(r.Genomes) {
	case 1:
		steps = slices.Concat(steps, r.repeatSteps(), r.circleSteps(), []step{r.findTandems})
	case 2:
		steps = slices.Concat(steps, r.matchSteps(), []step{r.compare})
	}
	return r, runSteps(ctx, steps, positions)
}

func runSteps(ctx context.Context, steps []step, positions int) error {
	rendering := memory.Allowance(RenderingBytes)
	if err := rendering.Take(ctx); err != nil {
		return err
	}
	defer rendering.Free()
	const worstBytesPerBase, worstBase = 128, 256 << 20
	var rehearsal []memory.Step
	for _, step := range steps {
		rehearsal = append(rehearsal, memory.Step{AtMost: worstBytesPerBase*int64(positions) + worstBase, Run: step})
	}
	if _, err := memory.Rehearse(ctx, slices.Values(rehearsal)); err != nil {
		return err
	}
	for _, step := range steps {
		if err := step(ctx); err != nil {
			return err
		}
	}
	return nil
}

// into returns a yield function that fills list from its start.
func into(list *[]saindex.Pair) func(saindex.Pair) error {
	*list = nil
	return func(p saindex.Pair) error {
		*list = append(*list, p)
		return nil
	}
}

// fromDots takes the longest pairs from the dot plot's, and only searches if those are too few.
func (r *Results) fromDots(longest *[]saindex.Pair, search step) step {
	return func(ctx context.Context) error {
		if len(r.Dots) < listed {
			return search(ctx)
		}
		*longest = r.Dots[:listed]
		return nil
	}
}

func (r *Results) findRepeats(text *saindex.Text, minLength, top int, list *[]saindex.Pair) step {
	opts := repeats.Options{Options: r.Options.Options, MinLength: minLength, Top: top}
	return func(ctx context.Context) error { return repeats.Find(ctx, text, opts, into(list)) }
}

func (r *Results) longestRepeats(g *Genome) step { return r.findRepeats(g.Text, 0, listed, &g.Repeats) }

func (r *Results) repeatSteps() []step {
	g := r.Genomes[0]
	return []step{r.findRepeats(g.Text, r.MinLength, MostDots, &r.Dots), r.fromDots(&g.Repeats, r.longestRepeats(g))}
}

func (r *Results) matchSteps() []step {
	a, b := r.Genomes[0], r.Genomes[1]
	find := func(minLength, top int, list *[]saindex.Pair) step {
		opts := align.LongestOptions{Options: r.Options.Options, MinLength: minLength, Top: top}
		return func(ctx context.Context) error { return align.Longest(ctx, a.Text, b.Text, opts, into(list)) }
	}
	dots, common := find(r.MinLength, MostDots, &r.Dots), find(0, listed, &r.Common)
	shared := func(ctx context.Context) error {
		a.Shared, b.Shared = 0, 0
		return align.SharedRegions(ctx, a.Text, b.Text, r.MinLength, r.Options.Options, func(region saindex.Region, inB bool) error {
			if inB {
				b.Shared += size(region)
			} else {
				a.Shared += size(region)
			}
			return nil
		})
	}
	return []step{r.longestRepeats(a), r.longestRepeats(b), dots, r.fromDots(&r.Common, common), shared}
}

// DotBases returns the length of all Dots together, and of the inverted ones.
func (r *Results) DotBases() (all, inverted int) {
	for _, p := range r.Dots {
		all += p.Length
		if p.Reverse {
			inverted += p.Length
		}
	}
	return all, inverted
}
