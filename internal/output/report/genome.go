package report

import (
	"context"
	"path/filepath"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/search/substrings"
	"github.com/sufseq/sufseq/internal/search/sweep"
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
}

// A label is a short name for a file. Its mark tells it from another of that name.
type label struct{ text, mark string }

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
			g.label.text = names[i]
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
	spectrum := func(ctx context.Context) (err error) {
		g.spectrum, err = kmer.Histogram(ctx, g.Text, r.K, r.Options)
		return err
	}
	regions := func(ctx context.Context) error {
		g.repeated, g.density = 0, newDensity(g)
		return repeats.Regions(ctx, g.Text, repeats.Options{Options: r.Options, MinLength: r.MinLength}, func(region saindex.Region) error {
			g.repeated += size(region)
			g.density.add(region)
			return nil
		})
	}
	steps := []step{func(ctx context.Context) error { return g.sortOnce(ctx, r.Options) }, spectrum, regions}
	if !g.packed().HasCircles() {
		return steps
	}
	return append(steps, func(ctx context.Context) (err error) {
		g.sweep, err = kmer.Sweep(ctx, g.Text, lowK, highK, r.Options)
		return err
	})
}

// sortOnce takes the statistics and the sweep of the records, as lines, from one sort of all suffixes.
func (g *genome) sortOnce(ctx context.Context, opts saindex.Options) error {
	counter := substrings.NewCounter(opts.Threads)
	job := sweep.Job{Low: lowK, High: highK, ForwardOnly: opts.ForwardOnly, Threads: len(counter), Also: counter.Add}
	summaries, err := job.Run(ctx, g.packed())
	if err != nil {
		return err
	}
	g.stats = saindex.Stats(counter.Stats(g.packed(), opts.ForwardOnly))
	g.sweep = make([]kmer.Summary, len(summaries))
	for i, s := range summaries {
		g.sweep[i] = kmer.Summary(s)
	}
	return nil
}
