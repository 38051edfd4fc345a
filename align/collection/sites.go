package collection

import (
	"cmp"
	"iter"
	"slices"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/coverage"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/saindex"
)

// Missing is the genotype of a genome that does not align at a site, or that has another indel
// there.
const Missing = -1

// A Site is all SNPs of one position, or one indel.
type Site struct {
	saindex.Place
	// Alleles has the reference's first, and then the others in alphabetical order.
	Alleles []string
	// Genotypes has an index of Alleles for each genome, or Missing.
	Genotypes []int8
	// Doubts is empty if any genome's variant is trusted, and else has the reasons of all.
	Doubts align.Doubts
}

// Sites yields the sites in the order of the reference, SNPs before indels. Each is valid until
// the next. A genome costs a step only where something changes in it, and a byte's copy at each site.
func (c *Collection) Sites() iter.Seq[*Site] {
	return func(yield func(*Site) bool) {
		w := c.newSweep()
		site := &Site{Genotypes: make([]int8, len(c.samples))}
		for p := range w.positions() {
			site.Record, site.Start = c.ref.Place(p)
			if len(w.snps) > 0 && !yield(w.spellSNPs(site, p)) {
				return
			}
			for _, indel := range w.distinctIndels() {
				if !yield(w.spellIndel(site, p, indel)) {
					return
				}
			}
		}
	}
}

// A sweep passes along the reference, and knows what each sample has at its position.
type sweep struct {
	*Collection
	cursors []cursor
	// plain has each sample's genotype if it has no call here: 0 or Missing. For the former, shownTo is
	// how far it goes on to align.
	plain   []int8
	shownTo []int
	// snps and changesOfLength are the calls of the position.
	snps, changesOfLength []carried
}

// A cursor is the rest of a sample.
type cursor struct {
	calls    []call
	examined []span
	// lost is its latest deletion, and next the position at which it has to be looked at again.
	lost span
	next int
}

// carried is a call, and the sample that has it.
type carried struct {
	call
	sample int
}

func (c *Collection) newSweep() *sweep {
	w := &sweep{Collection: c, plain: make([]int8, len(c.samples)), shownTo: make([]int, len(c.samples))}
	for _, s := range c.samples {
		w.cursors = append(w.cursors, cursor{calls: s.calls, examined: s.examined})
	}
	return w
}

// positions yields each at which a sample changes. Within a window of the reference, the samples that
// wait for one position form a list, so that finding them costs nothing for the others.
func (w *sweep) positions() iter.Seq[int] {
	const window = 1 << 16
	return func(yield func(int) bool) {
		isAwaited := make(coverage.Bits, coverage.Words(window))
		// These have a sample's number plus one, and 0 ends a list.
		first, following := make([]int32, window), make([]int32, len(w.cursors))
		for start := 0; start < w.ref.Len(); start += window {
			enlist := func(sample int) {
				if offset := w.cursors[sample].next - start; offset < window {
					following[sample], first[offset] = first[offset], int32(sample+1)
					isAwaited.Set(offset, offset+1)
				}
			}
			for sample := range w.cursors {
				enlist(sample)
			}
			for offset := isAwaited.NextSet(0, window); offset < window; offset = isAwaited.NextSet(offset+1, window) {
				w.snps, w.changesOfLength = w.snps[:0], w.changesOfLength[:0]
				for first[offset] > 0 {
					sample := int(first[offset]) - 1
					first[offset] = following[sample]
					w.move(sample, start+offset)
					enlist(sample)
				}
				if !yield(start + offset) {
					return
				}
			}
			clear(isAwaited)
		}
	}
}

// move brings a sample to position p.
func (w *sweep) move(sample, p int) {
	own := &w.cursors[sample]
	for ; len(own.calls) > 0 && own.calls[0].position() == p; own.calls = own.calls[1:] {
		if here := (carried{own.calls[0], sample}); here.isSNP() {
			w.snps = append(w.snps, here)
		} else {
			w.changesOfLength, own.lost = append(w.changesOfLength, here), w.lostBy(here.call)
		}
	}
	for len(own.examined) > 0 && own.examined[0].to <= p {
		own.examined = own.examined[1:]
	}
	examined := span{maxPosition, maxPosition}
	if len(own.examined) > 0 {
		examined = own.examined[0]
	}
	w.plain[sample], w.shownTo[sample] = Missing, 0
	if isLost := own.lost.from <= p && p < own.lost.to; examined.from <= p && !isLost {
		w.plain[sample], w.shownTo[sample] = 0, examined.to
	}
	own.next = maxPosition
	if len(own.calls) > 0 {
		own.next = own.calls[0].position()
	}
	for _, bound := range [...]int{examined.from, examined.to, own.lost.from, own.lost.to} {
		if bound > p {
			own.next = min(own.next, bound)
		}
	}
}

func (w *sweep) spellSNPs(site *Site, p int) *Site {
	var genotypeOf [firstIndel]int8
	for _, snp := range w.snps {
		genotypeOf[snp.allele()] = 1
	}
	ref := w.ref.Symbol(p)
	site.Alleles = append(site.Alleles[:0], dna.Letters[ref:ref+1])
	for base, isSeen := range genotypeOf {
		if isSeen != 0 {
			genotypeOf[base] = int8(len(site.Alleles))
			site.Alleles = append(site.Alleles, dna.Letters[base:base+1])
		}
	}
	copy(site.Genotypes, w.plain)
	var carriers verdict
	for _, snp := range w.snps {
		site.Genotypes[snp.sample] = genotypeOf[snp.allele()]
		carriers.add(snp.doubts())
	}
	site.Doubts = carriers.doubts
	return site
}

// distinctIndels returns those of the position, in an order that is not the samples'.
func (w *sweep) distinctIndels() (indels []int) {
	for _, own := range w.changesOfLength {
		if indel := own.allele() - firstIndel; !slices.Contains(indels, indel) {
			indels = append(indels, indel)
		}
	}
	slices.SortFunc(indels, func(a, b int) int {
		return cmp.Or(cmp.Compare(w.indels[a].ref, w.indels[b].ref), cmp.Compare(w.indels[a].alt, w.indels[b].alt))
	})
	return indels
}

func (w *sweep) spellIndel(site *Site, p, indel int) *Site {
	spelled := w.indels[indel]
	site.Alleles = append(site.Alleles[:0], spelled.ref, spelled.alt)
	// A sample lacks the indel only if it aligns on to the base after it.
	for sample, to := range w.shownTo {
		site.Genotypes[sample] = 0
		if to <= p+len(spelled.ref) {
			site.Genotypes[sample] = Missing
		}
	}
	var carriers verdict
	for _, own := range w.changesOfLength {
		site.Genotypes[own.sample] = Missing
		if own.allele() == firstIndel+indel {
			site.Genotypes[own.sample] = 1
			carriers.add(own.doubts())
		}
	}
	site.Doubts = carriers.doubts
	return site
}

// A verdict gathers the doubts of the samples that have a variant.
type verdict struct {
	doubts    align.Doubts
	isTrusted bool
}

func (v *verdict) add(doubts align.Doubts) {
	v.isTrusted = v.isTrusted || doubts == 0
	v.doubts |= doubts
	if v.isTrusted {
		v.doubts = 0
	}
}
