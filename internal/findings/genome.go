package report

import (
	"context"
	"path/filepath"

	"github.com/sufseq/sufseq/internal/coverage"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/pairwalk"
	"github.com/sufseq/sufseq/internal/suffix/substrings"
	"github.com/sufseq/sufseq/internal/suffix/sufsort"
	"github.com/sufseq/sufseq/internal/suffix/sweep"
	"github.com/sufseq/sufseq/repeats"
	"github.com/sufseq/sufseq/repeats/kmer"
	"github.com/sufseq/sufseq/saindex"
)

const (
	// The range of k whose unique shares are drawn.
	lowK, highK = 9, 101
	// densityWindows is about the number of windows along a genome.
	densityWindows = 500
)

// Input is a genome, and the file that it came from.
type Input struct {
	File string
	Text *saindex.Text
	// AreReads says that the file is of a format for reads.
	AreReads bool
}

// A label is a short name for a file. Its mark tells it from another of that name.
type label struct{ text, mark string }

// cautions returns what the reader should know of a genome's file.
func (g *genome) cautions() []string {
	if !g.AreReads {
		return nil
	}
	return []string{g.name() + " holds reads, whose overlaps pass for repeats here. Give it with --reads."}
}

type genome struct {
	Input
	label
	outline  Outline
	stats    saindex.Stats
	spectrum []kmer.Bin
	sweep    []kmer.Summary
	repeats  []saindex.Pair
	// repeated counts the bases in repeats, and shared those in matches with the other.
	repeated, shared int
	density          density
}

func newGenomes(inputs []Input, names []string) (genomes []*genome) {
	for i, input := range inputs {
		g := &genome{Input: input, label: label{text: filepath.Base(input.File)}, outline: OutlineOf(input)}
		if i < len(names) {
			g.text = names[i]
		}
		genomes = append(genomes, g)
	}
	if len(genomes) == 2 && genomes[0].sample() == genomes[1].sample() {
		genomes[0].mark, genomes[1].mark = " (A)", " (B)"
	}
	return genomes
}

func (g *genome) packed() *dna.Text { return (*dna.Text)(g.Text) }

// offset returns where a record starts when the records are laid end to end.
func (g *genome) offset(record int) int { return g.packed().Start(record) - record }

func size(r saindex.Region) int { return r.End - r.Start }

// density counts covered bases in equal windows over the records laid end to end.
type density struct {
	*genome
	window  int
	covered []int
}

func newDensity(g *genome) density {
	window := int(roundStep(max(float64(g.outline.bases)/densityWindows, 1)))
	return density{g, window, make([]int, (g.outline.bases+window-1)/window)}
}

func (d density) add(r saindex.Region) {
	start, end := d.offset(r.Record)+r.Start, d.offset(r.Record)+r.End
	for start < end {
		next := min((start/d.window+1)*d.window, end)
		d.covered[start/d.window] += next - start
		start = next
	}
}

// bounds returns those of a window. The last may be short.
func (d density) bounds(window int) (start, end int) {
	return window * d.window, min((window+1)*d.window, d.outline.bases)
}

func (r *Report) stepsOf(g *genome) []step {
	sort := func(ctx context.Context) error { return r.sortOnce(ctx, g) }
	spectrum := func(ctx context.Context) (err error) {
		g.spectrum, err = kmer.Histogram(ctx, g.Text, r.K, r.Options)
		return err
	}
	if !g.packed().HasCircles() {
		return []step{sort, spectrum}
	}
	sweepCircles := func(ctx context.Context) (err error) {
		g.sweep, err = kmer.Sweep(ctx, g.Text, lowK, highK, r.Options)
		return err
	}
	coverCircles := func(ctx context.Context) error {
		g.repeated, g.density = 0, newDensity(g)
		return repeats.Regions(ctx, g.Text, repeats.Options{Options: r.Options, MinLength: r.MinLength}, func(region saindex.Region) error {
			g.addRepeated(region)
			return nil
		})
	}
	return []step{sort, spectrum, sweepCircles, coverCircles}
}

func (g *genome) addRepeated(region saindex.Region) {
	g.repeated += size(region)
	g.density.add(region)
}

// sortOnce takes the statistics, the sweep and the repeated regions from one sort of all suffixes. It
// takes every record for a line.
func (r *Report) sortOnce(ctx context.Context, g *genome) error {
	var plan memory.Plan
	defer plan.Free()
	counter, repeated := substrings.NewCounter(r.Threads), coverage.PlanRepeated(&plan, g.packed(), r.MinLength)
	if err := plan.Take(ctx); err != nil {
		return err
	}
	job := sweep.Job{Low: lowK, High: highK, ForwardOnly: r.ForwardOnly, Threads: len(counter)}
	job.Also = func(worker int, block sufsort.Block) {
		counter.Add(worker, block)
		repeated.Add(block)
	}
	summaries, err := job.Run(ctx, g.packed())
	if err != nil {
		return err
	}
	g.stats = saindex.Stats(counter.Stats(g.packed(), r.ForwardOnly))
	for _, s := range summaries {
		g.sweep = append(g.sweep, kmer.Summary(s))
	}
	g.density = newDensity(g)
	for start, end := range repeated.Ranges() {
		g.addRepeated(pairwalk.Region(g.packed(), start, end))
	}
	return nil
}
