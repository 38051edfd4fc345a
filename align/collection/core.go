package cohort

import (
	"iter"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/saindex"
)

// Aligned yields the longest regions of the reference that every sample has examined.
func (c *Cohort) Aligned() iter.Seq[saindex.Region] {
	return func(yield func(saindex.Region) bool) {
		common := c.wholeReference()
		for _, s := range c.samples {
			common = intersect(common, s.examined)
		}
		for _, s := range common {
			record, start := c.ref.Place(s.from)
			if !yield(saindex.Region{Record: record, Start: start, End: start + s.to - s.from}) {
				return
			}
		}
	}
}

// Core yields the letters of the reference, as row 0, and then of each sample, at the SNP sites
// where every sample has a base. Each row is valid until the next.
func (c *Cohort) Core() iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		var positions []int
		for site := range c.Sites() {
			if site.IsSNP() && !slices.Contains(site.Genotypes, Missing) {
				positions = append(positions, c.ref.Start(site.Record)+site.Start)
			}
		}
		letters := make([]byte, len(positions))
		for row, s := range slices.Concat([]sample{{}}, c.samples) {
			own := cursor{sample: s}
			for i, p := range positions {
				for own.nextPosition() < p {
					own.skip()
				}
				own.moveTo(p)
				letters[i] = dna.Letters[c.ref.Symbol(p)]
				if own.snp != noCall {
					letters[i] = dna.Letters[own.snp]
				}
			}
			if !yield(row, letters) {
				return
			}
		}
	}
}

func (c *Cohort) wholeReference() (stretches []span) {
	for from, to := range c.ref.Stretches(0, c.ref.Len()) {
		stretches = append(stretches, span{from, to})
	}
	return stretches
}

// intersect returns the longest spans that lie in both lists.
func intersect(a, b []span) (both []span) {
	for len(a) > 0 && len(b) > 0 {
		common := span{max(a[0].from, b[0].from), min(a[0].to, b[0].to)}
		switch last := len(both) - 1; {
		case common.from >= common.to:
		case last >= 0 && both[last].to == common.from:
			both[last].to = common.to
		default:
			both = append(both, common)
		}
		if a[0].to < b[0].to {
			a = a[1:]
		} else {
			b = b[1:]
		}
	}
	return both
}
