package collection

import (
	"cmp"
	"context"
	"math"
	"sync/atomic"

	"github.com/sufseq/sufseq/internal/job/parallel"
)

// Pair is two genomes, by their numbers with A below B, and how they differ.
type Pair struct {
	A, B int
	// Identity is a percentage, and a share is of all of a genome's positions. For unrelated genomes
	// these are NaN, and the SNPs are not known.
	Identity, ShareA, ShareB float64
	// Compared counts the positions at which both have a base, and SNPs those at which the bases differ.
	Compared, SNPs int
	// These leave out the doubtful variants, as missing data.
	TrustedCompared, TrustedSNPs int
	// IsLinked says that Options.MinShare was compared. Few SNPs mean nothing otherwise: two genomes may
	// share just a plasmid, or one may be a fragment.
	IsLinked bool
}

// LeastShare is the part of the smaller genome that must be compared for a pair to be related. Any two
// bacteria share their ribosomal genes, whose identity says nothing of the rest.
const LeastShare = 0.05

// IsRelated reports whether the pair has figures.
func (p Pair) IsRelated() bool { return !math.IsNaN(p.Identity) }

func unrelated(a, b int) Pair {
	return Pair{A: a, B: b, Identity: math.NaN(), ShareA: math.NaN(), ShareB: math.NaN()}
}

// leastLinked returns the positions that must be compared, of so many.
func (o Options) leastLinked(positions int) int {
	const usualShare = 0.5
	return max(int(math.Ceil(cmp.Or(o.MinShare, usualShare)*float64(positions))), 1)
}

// A measurer knows the pairs of some genomes. In its methods, a is below b.
type measurer interface {
	pair(a, b int) Pair
	// isLinked, and the SNPs of a linked pair, cost less than the whole pair. snps may stop counting past most.
	isLinked(a, b int) bool
	snps(a, b, most int, onlyTrusted bool) int
	// mayLink is false only for a genome that is linked with no other.
	mayLink(genome int) bool
}

// Distances are those of all pairs of some genomes. Its methods may run at once.
type Distances struct {
	// Names has those of the genomes.
	Names []string

	measurer
	threads int
	// The pairs from first up to end, by A and then by B, are known. That is all, but for a shard.
	first, end int
}

func newDistances(names []string, m measurer, threads int) *Distances {
	return &Distances{Names: names, measurer: m, threads: threads, end: len(names) * (len(names) - 1) / 2}
}

// pairIndex returns the number of the pairs of so many genomes that come before one.
func pairIndex(genomes, a, b int) int { return a*(2*genomes-a-1)/2 + b - a - 1 }

// partners returns the range of the later genomes whose pair with a is known.
func (d *Distances) partners(a int) (from, to int) {
	before := pairIndex(len(d.Names), a, a+1)
	return a + 1 + max(d.first-before, 0), min(a+1+d.end-before, len(d.Names))
}

// At returns the pair of two genomes, in either order. A genome is identical with itself.
func (d *Distances) At(a, b int) Pair {
	if a == b {
		return Pair{A: a, B: b, Identity: 100, ShareA: 1, ShareB: 1, IsLinked: true}
	}
	return d.pair(min(a, b), max(a, b))
}

// Pairs yields each pair once, by A and then by B. Memory does not grow with their number.
func (d *Distances) Pairs(ctx context.Context, yield func(Pair) error) error {
	return d.stream(ctx, func(int, int) bool { return true }, yield)
}

// Rows yields each genome's pairs with all genomes, itself included. Each row is valid until the next.
func (d *Distances) Rows(ctx context.Context, yield func(genome int, row []Pair) error) error {
	rows := make([][]Pair, d.threads)
	return parallel.InTurns(ctx, d.threads, len(d.Names), func(worker, a int, awaitTurn func() error) error {
		rows[worker] = rows[worker][:0]
		for b := range d.Names {
			rows[worker] = append(rows[worker], d.At(a, b))
		}
		if err := awaitTurn(); err != nil {
			return err
		}
		return yield(a, rows[worker])
	})
}

// Within is Pairs for the linked ones that are at most so many SNPs apart.
func (d *Distances) Within(ctx context.Context, snps int, onlyTrusted bool, yield func(Pair) error) error {
	return d.stream(ctx, func(a, b int) bool { return d.isWithin(a, b, snps, onlyTrusted) }, yield)
}

func (d *Distances) isWithin(a, b, snps int, onlyTrusted bool) bool {
	return d.mayLink(a) && d.mayLink(b) && d.snps(a, b, snps, onlyTrusted) <= snps && d.isLinked(a, b)
}

func (d *Distances) stream(ctx context.Context, isWanted func(a, b int) bool, yield func(Pair) error) error {
	return parallel.Stream(ctx, d.threads, len(d.Names), func(_, a int, out *parallel.Queue[Pair]) error {
		for b, end := d.partners(a); b < end; b++ {
			if !isWanted(a, b) {
				continue
			}
			if err := out.Push(d.pair(a, b)); err != nil {
				return err
			}
		}
		return nil
	}, yield)
}

// Unlinked returns the number of pairs that are not linked, and the genomes that are in no linked pair.
// Of a shard it returns no genomes, since their other pairs are not known.
func (d *Distances) Unlinked(ctx context.Context) (pairs int, alone []int, err error) {
	var linked atomic.Int64
	hasLink := make([]atomic.Bool, len(d.Names))
	err = parallel.Each(ctx, d.threads, len(d.Names), func(_, a int) error {
		links := 0
		for b, end := d.partners(a); b < end && d.mayLink(a); b++ {
			if d.mayLink(b) && d.isLinked(a, b) {
				links++
				setOnce(&hasLink[a])
				setOnce(&hasLink[b])
			}
		}
		linked.Add(int64(links))
		return nil
	})
	isWhole := d.end > 0 && d.end-d.first == len(d.Names)*(len(d.Names)-1)/2
	for genome := range hasLink {
		if isWhole && !hasLink[genome].Load() {
			alone = append(alone, genome)
		}
	}
	return d.end - d.first - int(linked.Load()), alone, err
}

// setOnce writes only if it must, so that workers can share the line of the cache.
func setOnce(flag *atomic.Bool) {
	if !flag.Load() {
		flag.Store(true)
	}
}
