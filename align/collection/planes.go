package collection

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/sufseq/sufseq/internal/coverage"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
)

// planes has the samples' bases at the positions where any has a SNP, a bit of each in a plane. So a
// pair costs a few instructions for 64 sites, and a pass over its intervals.
type planes struct {
	profiles []profile
	// isMasked has a bit for each site.
	isMasked coverage.Bits
	// refBases counts those of the reference, of which a linked pair has leastLinked.
	refBases, leastLinked int
}

// A profile is one sample's part of the planes.
type profile struct {
	// words are those from firstWord on. It has no base in the others, so a fragment is small and quick.
	words     []siteWord
	firstWord int
	// bases are the size positions at which it has one, and masked those of them that are masked.
	bases, masked   []span
	size, positions int
}

// A siteWord has 64 sites. high and low are the bits of the base, XORed with the reference's.
type siteWord struct{ high, low, hasBase, isTrusted uint64 }

// Distances compares each pair at the positions of the reference where both have a base. Indels are
// no part of an identity. The genomes should have been added with their doubtful variants.
func (c *Collection) Distances(ctx context.Context) (*Distances, error) {
	ctx = memory.WithLimit(ctx, c.opts.Memory)
	whole := c.wholeReference()
	sites, mask := c.snpPositions(whole), c.mask()
	m := &planes{profiles: make([]profile, len(c.samples)), isMasked: sitesWithin(sites, mask, 0, coverage.Words(len(sites))), refBases: sizeOf(whole)}
	m.leastLinked = c.opts.leastLinked(m.refBases)
	plan := memory.Plan{}
	plan.Allow(memory.ListBytes[int](len(sites)) + memory.ListBytes[profile](len(c.samples)) + memory.ListBytes[Pair](c.opts.Threads*min(len(c.samples), parallel.QueueLength)))
	for _, s := range c.samples {
		first, end := wordsOf(sites, s.examined)
		plan.Allow(memory.SizeOf[uint64](4*(end-first)) + memory.ListBytes[span](len(s.examined)+len(mask)+c.countIndels(s)))
	}
	if _, err := memory.Commit(ctx, &plan); err != nil {
		return nil, err
	}
	err := parallel.Each(ctx, c.opts.Threads, len(c.samples), func(_, i int) error {
		m.profiles[i] = c.profileOf(c.samples[i], sites, mask)
		return nil
	})
	return newDistances(c.Names(), m, c.opts.Threads), err
}

func (c *Collection) mask() (mask []span) {
	for _, r := range c.opts.Mask {
		if r.Record >= 0 && r.Record < c.ref.Records() {
			r.Start, r.End = max(r.Start, 0), min(r.End, c.ref.Length(r.Record))
			mask = append(mask, c.spanOf(r))
		}
	}
	return merged(mask)
}

func (c *Collection) countIndels(s sample) (indels int) {
	for _, own := range s.calls {
		if !own.isSNP() {
			indels++
		}
	}
	return indels
}

func siteFrom(sites []int, position int) int {
	site, _ := slices.BinarySearch(sites, position)
	return site
}

// wordsOf returns the range of the words whose sites some spans reach.
func wordsOf(sites []int, spans []span) (first, end int) {
	if len(spans) == 0 {
		return 0, 0
	}
	return siteFrom(sites, spans[0].from) / 64, (siteFrom(sites, spans[len(spans)-1].to) + 63) / 64
}

// sitesWithin returns the words from first to end, with a bit for each site that lies in the spans.
func sitesWithin(sites []int, spans []span, first, end int) coverage.Bits {
	within := make(coverage.Bits, end-first)
	for _, s := range spans {
		within.Set(siteFrom(sites, s.from)-64*first, siteFrom(sites, s.to)-64*first)
	}
	return within
}

func (c *Collection) profileOf(s sample, sites []int, mask []span) profile {
	first, end := wordsOf(sites, s.examined)
	p := profile{words: make([]siteWord, end-first), firstWord: first, bases: c.basesOf(s), positions: s.positions}
	p.masked, p.size = intersect(p.bases, mask), sizeOf(p.bases)
	for i, hasBase := range sitesWithin(sites, p.bases, first, end) {
		p.words[i] = siteWord{hasBase: hasBase, isTrusted: hasBase}
	}
	for _, own := range s.calls {
		site := siteFrom(sites, own.position())
		if !own.isSNP() || site/64 < first || site/64 >= end {
			continue
		}
		word, change := &p.words[site/64-first], uint64(own.allele())^uint64(c.ref.Symbol(own.position()))
		word.high |= change >> 1 << (site & 63)
		word.low |= change & 1 << (site & 63)
		if own.doubts() != 0 {
			word.isTrusted &^= 1 << (site & 63)
		}
	}
	return p
}

// sharedWords returns those that both samples have, and the number of the first.
func (m *planes) sharedWords(a, b int) (x, y []siteWord, first int) {
	p, q := &m.profiles[a], &m.profiles[b]
	first = max(p.firstWord, q.firstWord)
	end := min(p.firstWord+len(p.words), q.firstWord+len(q.words))
	if end <= first {
		return nil, nil, first
	}
	return p.words[first-p.firstWord : end-p.firstWord], q.words[first-q.firstWord : end-q.firstWord], first
}

func (x *siteWord) differing(y *siteWord) uint64 { return (x.high ^ y.high) | (x.low ^ y.low) }

func (m *planes) snps(a, b, most int, onlyTrusted bool) (count int) {
	x, y, _ := m.sharedWords(a, b)
	for i := 0; i < len(x) && i < len(y) && count <= most; i++ {
		counted := x[i].hasBase & y[i].hasBase
		if onlyTrusted {
			counted = x[i].isTrusted & y[i].isTrusted
		}
		count += bits.OnesCount64(x[i].differing(&y[i]) & counted)
	}
	return count
}

func (m *planes) mayLink(genome int) bool { return m.profiles[genome].size >= m.leastLinked }

func (m *planes) isLinked(a, b int) bool {
	p, q := &m.profiles[a], &m.profiles[b]
	isEnough := func(compared int) bool { return compared >= m.leastLinked && m.isRelated(compared, p, q) }
	// Nearly whole genomes must overlap, wherever their gaps lie.
	return isEnough(p.size+q.size-m.refBases) || isEnough(overlapOf(p.bases, q.bases))
}

// isRelated allows for a reference, such as a gene, that is shorter than both genomes.
func (m *planes) isRelated(compared int, p, q *profile) bool {
	return compared > 0 && float64(compared) >= LeastShare*float64(min(p.positions, q.positions, m.refBases))
}

func (m *planes) pair(a, b int) Pair {
	p, q := &m.profiles[a], &m.profiles[b]
	pair := unrelated(a, b)
	pair.Compared = overlapOf(p.bases, q.bases)
	pair.TrustedCompared = pair.Compared - overlapOf(p.masked, q.masked)
	x, y, first := m.sharedWords(a, b)
	for i := range x {
		inBoth, trusted, differing := x[i].hasBase&y[i].hasBase, x[i].isTrusted&y[i].isTrusted, x[i].differing(&y[i])
		pair.SNPs += bits.OnesCount64(differing & inBoth)
		pair.TrustedSNPs += bits.OnesCount64(differing & trusted)
		pair.TrustedCompared -= bits.OnesCount64(inBoth &^ trusted &^ m.isMasked[first+i])
	}
	if compared := float64(pair.Compared); m.isRelated(pair.Compared, p, q) {
		pair.Identity = 100 * (1 - float64(pair.SNPs)/compared)
		pair.ShareA, pair.ShareB = compared/float64(p.positions), compared/float64(q.positions)
		pair.IsLinked = pair.Compared >= m.leastLinked
	}
	return pair
}

// allSNPs is a limit that no count passes.
const allSNPs = math.MaxInt
