package cohort

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/saindex"
)

// Missing is the genotype of a sample that does not align at a site, or that has another indel
// there.
const Missing = -1

// A Site is all SNPs of one position, or one indel.
type Site struct {
	saindex.Place
	// Alleles has the reference's first, and then the others in alphabetical order.
	Alleles []string
	// Genotypes has an index of Alleles for each sample, or Missing.
	Genotypes []int
	// Doubts is empty if any sample's variant is trusted, and else has the reasons of all.
	Doubts align.Doubts
}

// IsSNP reports whether the alleles are single bases.
func (s *Site) IsSNP() bool { return len(s.Alleles[0]) == len(s.Alleles[1]) }

// A verdict gathers the doubts of the samples that have a variant.
type verdict struct {
	doubts    align.Doubts
	isTrusted bool
}

func (v *verdict) add(doubts align.Doubts) {
	v.doubts |= doubts
	if v.isTrusted = v.isTrusted || doubts == 0; v.isTrusted {
		v.doubts = 0
	}
}

// noCall is the allele of a sample that has none at a position.
const noCall = -1

// A cursor is the rest of a sample, and what it has at the current position.
type cursor struct {
	sample
	snp, indel             int
	snpDoubts, indelDoubts align.Doubts
	// deletedTo is the end of the last deletion before the position.
	deletedTo int
}

func (c *cursor) nextPosition() int {
	if len(c.calls) == 0 {
		return math.MaxInt
	}
	return c.calls[0].position()
}

func (c *cursor) skip() { c.calls, c.doubts = c.calls[1:], c.doubts[1:] }

func (c *cursor) moveTo(p int) {
	c.snp, c.indel = noCall, noCall
	for ; c.nextPosition() == p; c.skip() {
		if allele := c.calls[0].allele(); allele < firstIndel {
			c.snp, c.snpDoubts = allele, c.doubts[0]
		} else {
			c.indel, c.indelDoubts = allele-firstIndel, c.doubts[0]
		}
	}
	for len(c.examined) > 0 && c.examined[0].to <= p {
		c.examined = c.examined[1:]
	}
}

// shows reports whether the sample has a base at from, and aligns on to to.
func (c *cursor) shows(from, to int) bool {
	return from >= c.deletedTo && len(c.examined) > 0 && c.examined[0].from <= from && to <= c.examined[0].to
}

// Sites yields the sites in the order of the reference, SNPs before indels. Each is valid until
// the next. It costs a step for each sample at each site.
func (c *Cohort) Sites() iter.Seq[*Site] {
	return func(yield func(*Site) bool) {
		cursors := make([]cursor, len(c.samples))
		for i, s := range c.samples {
			cursors[i].sample = s
		}
		site := &Site{Genotypes: make([]int, len(cursors))}
		var indels []int
		for p := nextPosition(cursors); p < math.MaxInt; p = nextPosition(cursors) {
			site.Record, site.Start = c.ref.Place(p)
			for i := range cursors {
				cursors[i].moveTo(p)
			}
			c.spellSNPs(site, cursors, p)
			if len(site.Alleles) > 1 && !yield(site) {
				return
			}
			indels = c.appendIndels(indels[:0], cursors)
			for _, indel := range indels {
				c.spellIndel(site, cursors, p, indel)
				if !yield(site) {
					return
				}
			}
			for i := range cursors {
				if own := &cursors[i]; own.indel != noCall {
					own.deletedTo = p + len(c.indels[own.indel].ref)
				}
			}
		}
	}
}

func nextPosition(cursors []cursor) int {
	p := math.MaxInt
	for i := range cursors {
		p = min(p, cursors[i].nextPosition())
	}
	return p
}

func (c *Cohort) spellSNPs(site *Site, cursors []cursor, p int) {
	var genotypeOf [firstIndel]int
	for i := range cursors {
		if cursors[i].snp != noCall {
			genotypeOf[cursors[i].snp] = 1
		}
	}
	ref := c.ref.Symbol(p)
	site.Alleles = append(site.Alleles[:0], dna.Letters[ref:ref+1])
	for base, isSeen := range genotypeOf {
		if isSeen != 0 {
			genotypeOf[base] = len(site.Alleles)
			site.Alleles = append(site.Alleles, dna.Letters[base:base+1])
		}
	}
	var carriers verdict
	for i := range cursors {
		switch own := &cursors[i]; {
		case own.snp != noCall:
			site.Genotypes[i] = genotypeOf[own.snp]
			carriers.add(own.snpDoubts)
		case own.shows(p, p+1):
			site.Genotypes[i] = 0
		default:
			site.Genotypes[i] = Missing
		}
	}
	site.Doubts = carriers.doubts
}

// appendIndels appends the distinct indels at the cursors, in an order that is not the samples'.
func (c *Cohort) appendIndels(indels []int, cursors []cursor) []int {
	for i := range cursors {
		if indel := cursors[i].indel; indel != noCall && !slices.Contains(indels, indel) {
			indels = append(indels, indel)
		}
	}
	slices.SortFunc(indels, func(a, b int) int {
		return cmp.Or(cmp.Compare(c.indels[a].ref, c.indels[b].ref), cmp.Compare(c.indels[a].alt, c.indels[b].alt))
	})
	return indels
}

func (c *Cohort) spellIndel(site *Site, cursors []cursor, p, indel int) {
	spelled := c.indels[indel]
	site.Alleles = append(site.Alleles[:0], spelled.ref, spelled.alt)
	var carriers verdict
	for i := range cursors {
		switch own := &cursors[i]; {
		case own.indel == indel:
			site.Genotypes[i] = 1
			carriers.add(own.indelDoubts)
		case own.indel == noCall && own.shows(p, p+len(spelled.ref)+1):
			site.Genotypes[i] = 0
		default:
			site.Genotypes[i] = Missing
		}
	}
	site.Doubts = carriers.doubts
}
