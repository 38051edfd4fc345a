package findings

import (
	"context"
	"math"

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

// The range of k whose unique shares are found.
const (
	LowK  = 9
	HighK = 101
)

// Input is a genome, and the file that it came from.
type Input struct {
	File string
	Text *saindex.Text
	// AreReads says that the file is of a format for reads.
	AreReads bool
}

// Genome is what exact analyses find in one Input.
type Genome struct {
	Input
	Outline Outline
	Stats   saindex.Stats
	// Spectrum and Kmers are for Options.K, and Sweep for each k from LowK to HighK.
	Spectrum []kmer.Bin
	Kmers    kmer.Summary
	Sweep    []kmer.Summary
	// Repeats are the longest.
	Repeats []saindex.Pair
	// Repeated counts the bases in repeats, and Shared those in matches with the other.
	Repeated, Shared int
	// Density says where the repeated bases lie.
	Density Density
}

func (g *Genome) packed() *dna.Text { return (*dna.Text)(g.Text) }

// Offset returns where a record starts when the records are laid end to end.
func (g *Genome) Offset(record int) int { return g.packed().Start(record) - record }

func size(r saindex.Region) int { return r.End - r.Start }

func (r *Results) stepsOf(g *Genome) []step {
	sort := func(ctx context.Context) error { return r.sortOnce(ctx, g) }
	spectrum := func(ctx context.Context) (err error) {
		g.Spectrum, err = kmer.Histogram(ctx, g.Text, r.K, r.Options.Options)
		g.Kmers = kmer.Summarize(r.K, g.Spectrum)
		return err
	}
	if !g.packed().HasCircles() {
		return []step{sort, spectrum}
	}
	sweepCircles := func(ctx context.Context) (err error) {
		g.Sweep, err = kmer.Sweep(ctx, g.Text, LowK, HighK, r.Options.Options)
		return err
	}
	coverCircles := func(ctx context.Context) error {
		g.Repeated, g.Density = 0, newDensity(g)
		return repeats.Regions(ctx, g.Text, repeats.Options{Options: r.Options.Options, MinLength: r.MinLength}, func(region saindex.Region) error {
			g.addRepeated(region)
			return nil
		})
	}
	return []step{sort, spectrum, sweepCircles, coverCircles}
}

func (g *Genome) addRepeated(region saindex.Region) {
	g.Repeated += size(region)
	g.Density.add(g, region)
}

// sortOnce takes the statistics, the sweep and the repeated regions from one sort of all suffixes. It
// takes every record for a line.
func (r *Results) sortOnce(ctx context.Context, g *Genome) error {
	var plan memory.Plan
	defer plan.Free()
	counter, repeated := substrings.NewCounter(r.Threads), coverage.PlanRepeated(&plan, g.packed(), r.MinLength)
	if err := plan.Take(ctx); err != nil {
		return err
	}
	job := sweep.Job{Low: LowK, High: HighK, ForwardOnly: r.ForwardOnly, Threads: len(counter)}
	job.Also = func(worker int, block sufsort.Block) {
		counter.Add(worker, block)
		repeated.Add(block)
	}
	summaries, err := job.Run(ctx, g.packed())
	if err != nil {
		return err
	}
	g.Stats = saindex.Stats(counter.Stats(g.packed(), r.ForwardOnly))
	for _, s := range summaries {
		g.Sweep = append(g.Sweep, kmer.Summary(s))
	}
	g.Density = newDensity(g)
	for start, end := range repeated.Ranges() {
		g.addRepeated(pairwalk.Region(g.packed(), start, end))
	}
	return nil
}

// densityWindows is about the number of windows along a genome.
const densityWindows = 500

// Density counts covered bases in equal windows over a genome's records, laid end to end.
type Density struct {
	// Window is the length of each, and Bases that of all together.
	Window, Bases int
	Covered       []int
}

func newDensity(g *Genome) Density {
	bases := g.Outline.Bases
	window := int(RoundStep(max(float64(bases)/densityWindows, 1)))
	return Density{window, bases, make([]int, (bases+window-1)/window)}
}

func (d Density) add(g *Genome, r saindex.Region) {
	start, end := g.Offset(r.Record)+r.Start, g.Offset(r.Record)+r.End
	for start < end {
		next := min((start/d.Window+1)*d.Window, end)
		d.Covered[start/d.Window] += next - start
		start = next
	}
}

// Bounds returns those of a window. The last may be short.
func (d Density) Bounds(window int) (start, end int) {
	return window * d.Window, min((window+1)*d.Window, d.Bases)
}

// Share returns the covered part of a window.
func (d Density) Share(window int) float64 {
	start, end := d.Bounds(window)
	return share(d.Covered[window], end-start)
}

func share(part, whole int) float64 { return float64(part) / float64(max(whole, 1)) }

// RoundStep returns the least of 1, 2 and 5 times a power of ten that reaches least.
func RoundStep(least float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= least {
			return factor * power
		}
	}
	return 10 * power
}
