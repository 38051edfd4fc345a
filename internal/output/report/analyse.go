// Package report analyses one or two genomes, and writes what it finds as a page, as
// figures, as tables and as MultiQC sections.
package report

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/repeats"
	"github.com/sufseq/sufseq/repeats/kmer"
	"github.com/sufseq/sufseq/saindex"
)

const (
	// The range of k whose unique shares are drawn.
	lowK, highK = 9, 101
	// listed is the length of the lists of longest pairs, and plotted the most pairs in
	// a dot plot.
	listed  = 10
	plotted = 20_000
	// densityWindows is about the number of windows along a genome.
	densityWindows = 500
	// renderingBytes covers the lists of pairs, the figures and the files.
	renderingBytes = 32 << 20
)

// Input is a genome, and the file that it came from.
type Input struct {
	File string
	Text *saindex.Text
}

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

// Report is the findings on one or two genomes.
type Report struct {
	Settings
	genomes []*genome
	// common is the longest common substrings of two genomes.
	common []saindex.Pair
	// dots is the longest pairs between two genomes, or within one.
	dots []saindex.Pair
}

type genome struct {
	Input
	// label is a short name for the file, and mark tells it from another of that name.
	label, mark string
	stats       saindex.Stats
	spectrum    []kmer.Bin
	sweep       []kmer.Summary
	repeats     []saindex.Pair
	// repeated counts the bases in repeats, and shared those in matches with the other.
	repeated, shared int
	density          density
}

func (g *genome) packed() *dna.Text { return (*dna.Text)(g.Text) }

// offset returns where a place lies when the records are laid end to end.
func (g *genome) offset(at saindex.Place) int {
	return g.packed().Start(at.Record) - at.Record + at.Start
}

// density counts covered bases in equal windows over the records laid end to end.
type density struct {
	window  int
	covered []int
}

func newDensity(bases int) density {
	window := int(roundStep(max(float64(bases)/densityWindows, 1)))
	return density{window, make([]int, (bases+window-1)/window)}
}

func (d density) add(start, end int) {
	for start < end {
		next := min((start/d.window+1)*d.window, end)
		d.covered[start/d.window] += next - start
		start = next
	}
}

// Analyse makes the report on one or two inputs, within the memory budget of ctx.
func Analyse(ctx context.Context, inputs []Input, settings Settings) (*Report, error) {
	r := &Report{Settings: settings}
	positions := 0
	for _, input := range inputs {
		r.genomes = append(r.genomes, &genome{Input: input, label: filepath.Base(input.File)})
		positions = max(positions, (*dna.Text)(input.Text).Len())
	}
	for i, name := range settings.Names {
		r.genomes[i].label = name
	}
	if len(inputs) == 2 && r.genomes[0].sample() == r.genomes[1].sample() {
		r.genomes[0].mark, r.genomes[1].mark = " (A)", " (B)"
	}
	if r.MinLength == 0 {
		// Past bacterial sizes, 20 bases begin to agree by chance.
		r.MinLength = 20
		if positions > 16_000_000 {
			r.MinLength = 32
		}
	}
	rendering := memory.Allowance(renderingBytes)
	if err := rendering.Take(ctx); err != nil {
		return nil, err
	}
	defer rendering.Free()
	steps := r.steps()
	const worstBytesPerBase, worstBase = 128, 256 << 20
	var rehearsal []memory.Step
	for _, step := range steps {
		rehearsal = append(rehearsal, memory.Step{AtMost: worstBytesPerBase*int64(positions) + worstBase, Run: step})
	}
	if _, err := memory.Rehearse(ctx, slices.Values(rehearsal)); err != nil {
		return nil, err
	}
	for _, step := range steps {
		if err := step(ctx); err != nil {
			return nil, err
		}
	}
	return r, nil
}

// A step is one analysis. It may be run twice: first only as far as its plan.
type step = func(context.Context) error

// into returns a yield function that fills list from its start.
func into(list *[]saindex.Pair) func(saindex.Pair) error {
	*list = nil
	return func(p saindex.Pair) error {
		*list = append(*list, p)
		return nil
	}
}

func (r *Report) steps() (steps []step) {
	for _, g := range r.genomes {
		steps = append(steps, r.stepsOf(g)...)
	}
	a := r.genomes[0]
	if len(r.genomes) == 1 {
		return append(steps, func(ctx context.Context) error {
			return repeats.Find(ctx, a.Text, repeats.Options{Options: r.Options, MinLength: r.MinLength, Top: plotted}, into(&r.dots))
		})
	}
	b := r.genomes[1]
	return append(steps, func(ctx context.Context) error {
		return align.Longest(ctx, a.Text, b.Text, align.LongestOptions{Options: r.Options, Top: listed}, into(&r.common))
	}, func(ctx context.Context) error {
		return align.Longest(ctx, a.Text, b.Text, align.LongestOptions{Options: r.Options, MinLength: r.MinLength, Top: plotted}, into(&r.dots))
	}, func(ctx context.Context) error {
		a.shared, b.shared = 0, 0
		return align.SharedRegions(ctx, a.Text, b.Text, r.MinLength, r.Options, func(region saindex.Region, inB bool) error {
			if inB {
				b.shared += region.End - region.Start
			} else {
				a.shared += region.End - region.Start
			}
			return nil
		})
	})
}

func (r *Report) stepsOf(g *genome) []step {
	return []step{
		func(ctx context.Context) (err error) {
			g.stats, err = saindex.Summarize(ctx, g.Text, r.Options)
			return err
		},
		func(ctx context.Context) (err error) {
			g.spectrum, err = kmer.Histogram(ctx, g.Text, r.K, r.Options)
			return err
		},
		func(ctx context.Context) (err error) {
			g.sweep, err = kmer.Sweep(ctx, g.Text, lowK, highK, r.Options)
			return err
		},
		func(ctx context.Context) error {
			return repeats.Find(ctx, g.Text, repeats.Options{Options: r.Options, Top: listed}, into(&g.repeats))
		},
		func(ctx context.Context) error {
			g.repeated, g.density = 0, newDensity(g.packed().Len()-g.Text.Records())
			return repeats.Regions(ctx, g.Text, repeats.Options{Options: r.Options, MinLength: r.MinLength}, func(region saindex.Region) error {
				start, length := g.offset(saindex.Place{Record: region.Record, Start: region.Start}), region.End-region.Start
				g.repeated += length
				g.density.add(start, start+length)
				return nil
			})
		},
	}
}
