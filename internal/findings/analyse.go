// Package report analyses genomes or reads, and writes what it finds as a page, as figures, as
// tables and as MultiQC sections.
//
// Each question that a report can answer is a topic, in a file of its own: assembly, comparison,
// reads and collection. The exact repeats and k-mers of one or two genomes follow those.
package report

import (
	"context"
	"slices"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/repeats"
	"github.com/sufseq/sufseq/saindex"
)

const (
	// listed is the length of the lists of longest pairs, and plotted the most lines in a dot plot.
	listed  = 10
	plotted = 20_000
	// RenderingBytes covers the lists of pairs, the figures and the page.
	RenderingBytes = 32 << 20
)

// Settings say how to analyse, and what to say made the report.
type Settings struct {
	saindex.Options
	K int
	// MinLength is the shortest repeat or match that counts; 0 chooses by size.
	MinLength        int
	Command, Version string
	// Names, if any, stand for the files of the first inputs.
	Names []string
}

// Report is the findings.
type Report struct {
	Settings
	// Warnings are for the user's terminal. The page has them too.
	Warnings []string

	title  string
	topics []topic
	// genomes has up to two. A collection keeps none.
	genomes []*genome
	// common is the longest common substrings of two genomes.
	common []saindex.Pair
	// dots is the longest pairs between two genomes, or within one.
	dots []saindex.Pair
}

// A topic is one question, once it is answered.
type topic interface {
	opening() opening
	sections() []section
	addFiles(*fileSet)
}

// A step is one analysis. It may be run twice: first only as far as its plan.
type step = func(context.Context) error

// Analyse makes the report on up to two genomes, within the memory budget of ctx. reads may be nil,
// and goes with at most one genome.
func Analyse(ctx context.Context, inputs []Input, reads *Reads, settings Settings) (*Report, error) {
	r := &Report{Settings: settings, genomes: newGenomes(inputs, settings.Names)}
	positions := 0
	for _, g := range r.genomes {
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
		steps = r.addReads(*reads)
	}
	for _, g := range r.genomes {
		steps = append(steps, r.stepsOf(g)...)
	}
	switch len(r.genomes) {
	case 1:
		steps = slices.Concat(steps, r.repeatSteps(), r.addAssembly())
	case 2:
		steps = slices.Concat(steps, r.matchSteps(), r.addComparison())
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
func (r *Report) fromDots(longest *[]saindex.Pair, search step) step {
	return func(ctx context.Context) error {
		if len(r.dots) < listed {
			return search(ctx)
		}
		*longest = r.dots[:listed]
		return nil
	}
}

func (r *Report) longestRepeats(g *genome) step {
	return func(ctx context.Context) error {
		return repeats.Find(ctx, g.Text, repeats.Options{Options: r.Options, Top: listed}, into(&g.repeats))
	}
}

func (r *Report) repeatSteps() []step {
	g := r.genomes[0]
	dots := func(ctx context.Context) error {
		return repeats.Find(ctx, g.Text, repeats.Options{Options: r.Options, MinLength: r.MinLength, Top: plotted}, into(&r.dots))
	}
	return []step{dots, r.fromDots(&g.repeats, r.longestRepeats(g))}
}

func (r *Report) matchSteps() []step {
	a, b := r.genomes[0], r.genomes[1]
	dots := func(ctx context.Context) error {
		return align.Longest(ctx, a.Text, b.Text, align.LongestOptions{Options: r.Options, MinLength: r.MinLength, Top: plotted}, into(&r.dots))
	}
	common := func(ctx context.Context) error {
		return align.Longest(ctx, a.Text, b.Text, align.LongestOptions{Options: r.Options, Top: listed}, into(&r.common))
	}
	shared := func(ctx context.Context) error {
		a.shared, b.shared = 0, 0
		return align.SharedRegions(ctx, a.Text, b.Text, r.MinLength, r.Options, func(region saindex.Region, inB bool) error {
			if inB {
				b.shared += size(region)
			} else {
				a.shared += size(region)
			}
			return nil
		})
	}
	return []step{r.longestRepeats(a), r.longestRepeats(b), dots, r.fromDots(&r.common, common), shared}
}
