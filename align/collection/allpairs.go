package collection

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"unsafe"

	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/progress"
)

// A Shard is part Index, from 1, of so many. The zero Shard is the whole.
type Shard struct{ Index, Of int }

// AllPairsOptions say how all genomes are aligned with all.
type AllPairsOptions struct {
	Options
	// Shard chooses a part of the pairs. The parts follow each other, and have about equally many to
	// align. Of their Distances, only Pairs, Within and Unlinked may be called.
	Shard Shard
	// BytesPerPair is the memory that the caller will take for each pair afterwards. A job that cannot fit
	// that too is refused before the first alignment.
	BytesPerPair int64
	// OnAlike, if not nil, is called before the first alignment if the genomes are many and near-identical,
	// so that a Collection would serve them far sooner.
	OnAlike func()
}

// AllPairs aligns each pair of genomes, with the longer as the reference, so that a pair's figures depend
// on its two genomes alone. A source has one genome, and is run as often as that is needed.
func AllPairs(ctx context.Context, sources []Source, opts AllPairsOptions) (*Distances, error) {
	ctx = memory.WithLimit(ctx, opts.Memory)
	opts.Memory, opts.Threads, opts.Mask = 0, parallel.Threads(opts.Threads), nil
	t := &table{sources: sources, opts: opts.Options, sketches: make([]sketch, len(sources))}
	if err := memory.Allowance(int64(len(sources)) * sketchBytes).Take(ctx); err != nil {
		return nil, err
	}
	d := newDistances(make([]string, len(sources)), t, opts.Threads)
	if err := t.sketch(progress.With(ctx, nil), d.Names); err != nil {
		return nil, err
	}
	if opts.OnAlike != nil && areManyAndAlike(t.sketches) {
		opts.OnAlike()
	}
	// A pair also has its place in a round.
	if err := memory.Allowance(int64(d.end) * (int64(unsafe.Sizeof(Pair{})) + memory.ListBytes[int](1))).Take(ctx); err != nil {
		return nil, err
	}
	mayBeRelated, err := t.screen(ctx, d)
	if err != nil {
		return nil, err
	}
	if opts.Shard.Of > 0 {
		d.first, d.end = rangeOf(opts.Shard, mayBeRelated)
	}
	return memory.SettingAside(ctx, opts.BytesPerPair*int64(len(t.pairs)), func() (*Distances, error) {
		return d, t.align(ctx, t.rounds(d, mayBeRelated))
	})
}

// A table has the figures of all pairs, by pairIndex.
type table struct {
	sources  []Source
	opts     Options
	sketches []sketch
	pairs    []Pair
}

func (t *table) at(a, b int) *Pair      { return &t.pairs[pairIndex(len(t.sketches), min(a, b), max(a, b))] }
func (t *table) pair(a, b int) Pair     { return *t.at(a, b) }
func (t *table) isLinked(a, b int) bool { return t.at(a, b).IsLinked }
func (t *table) mayLink(int) bool       { return true }

func (t *table) snps(a, b, _ int, onlyTrusted bool) int {
	if onlyTrusted {
		return t.at(a, b).TrustedSNPs
	}
	return t.at(a, b).SNPs
}

// with passes use the only genome of a source.
func (t *table) with(ctx context.Context, genome int, use func(Genome) error) error {
	return t.sources[genome](ctx, func(genomes ...Genome) error {
		if len(genomes) != 1 {
			return errors.New("collection: a source of AllPairs must have one genome")
		}
		return use(genomes[0])
	})
}

func (t *table) sketch(ctx context.Context, names []string) error {
	workers := int(min(int64(t.opts.Threads), 1+memory.Spare(ctx)/(t.opts.LargestBytes+readerBytes)))
	return parallel.Each(ctx, workers, len(t.sources), func(_, i int) error {
		return t.with(ctx, i, func(g Genome) error {
			names[i], t.sketches[i] = g.Name, newSketch(g.Text)
			return nil
		})
	})
}

// screen makes all pairs, as yet unrelated, and says which are worth aligning.
func (t *table) screen(ctx context.Context, d *Distances) (mayBeRelated []bool, err error) {
	t.pairs, mayBeRelated = make([]Pair, d.end), make([]bool, d.end)
	return mayBeRelated, parallel.Each(ctx, d.threads, len(d.Names), func(_, a int) error {
		for b, end := d.partners(a); b < end; b++ {
			*t.at(a, b) = unrelated(a, b)
			mayBeRelated[pairIndex(end, a, b)] = t.sketches[a].mayBeRelatedTo(t.sketches[b])
		}
		return nil
	})
}

// rangeOf returns the pairs of a shard.
func rangeOf(shard Shard, needsAligning []bool) (first, end int) {
	cost := func(pair int) int {
		const aligning = 1000
		if needsAligning[pair] {
			return aligning
		}
		return 1
	}
	total, done := 0, 0
	for pair := range needsAligning {
		total += cost(pair)
	}
	for ; end < len(needsAligning) && done*shard.Of/total < shard.Index; end++ {
		if done*shard.Of/total < shard.Index-1 {
			first = end + 1
		}
		done += cost(end)
	}
	return first, end
}

// rounds returns the queries of each genome as a reference, which is prepared once for them all.
func (t *table) rounds(d *Distances, needsAligning []bool) [][]int {
	queries := make([][]int, len(t.sketches))
	for i := d.first; i < d.end; i++ {
		ref, query := t.pairs[i].A, t.pairs[i].B
		if !t.sketches[ref].isReferenceFor(t.sketches[query]) {
			ref, query = query, ref
		}
		if needsAligning[i] {
			queries[ref] = append(queries[ref], query)
		}
	}
	return queries
}

func (t *table) align(ctx context.Context, rounds [][]int) error {
	const worstBytesPerBase, worstBase = 200, 64 << 20
	bar, alignments := progress.Hidden, 0
	var steps []memory.Step
	for ref, queries := range rounds {
		if len(queries) == 0 {
			continue
		}
		alignments += len(queries)
		steps = append(steps, memory.Step{
			AtMost: 2*t.opts.LargestBytes + worstBytesPerBase*int64(t.sketches[ref].positions) + worstBase,
			Run:    func(ctx context.Context) error { return t.alignRound(ctx, ref, queries, bar) },
		})
	}
	quiet := progress.With(ctx, nil)
	if _, err := memory.Rehearse(quiet, slices.Values(steps)); err != nil {
		return err
	}
	bar = progress.Start(ctx, fmt.Sprintf("aligning %d pairs", alignments), alignments)
	defer bar.Finish()
	for _, step := range steps {
		if err := step.Run(quiet); err != nil {
			return err
		}
	}
	return nil
}

func (t *table) alignRound(ctx context.Context, ref int, queries []int, bar progress.Task) error {
	sources := make([]Source, len(queries))
	for i, query := range queries {
		sources[i] = t.sources[query]
	}
	return t.with(ctx, ref, func(g Genome) error {
		return Compare(ctx, g.Text, slices.Values(sources), t.opts, func(query Aligned) error {
			t.set(ref, queries[0], query)
			queries = queries[1:]
			bar.Add(1)
			return nil
		})
	})
}

func (t *table) set(ref, query int, result Aligned) {
	p, all := t.at(ref, query), result.Summary()
	refShare := float64(all.RefAligned) / float64(t.sketches[ref].positions)
	queryShare := float64(all.QueryAligned) / float64(t.sketches[query].positions)
	if all.Matches == 0 || queryShare < LeastShare {
		return
	}
	p.Identity, p.ShareA, p.ShareB = all.Identity(), refShare, queryShare
	if ref == p.B {
		p.ShareA, p.ShareB = queryShare, refShare
	}
	p.Compared, p.SNPs, p.TrustedSNPs = all.Matches+all.Mismatches, all.SNPs, result.Trusted().Summary().SNPs
	p.TrustedCompared = all.Matches + p.TrustedSNPs
	p.IsLinked = p.Compared >= t.opts.leastLinked(t.sketches[ref].positions)
}
