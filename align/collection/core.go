package collection

import (
	"iter"
	"slices"

	"github.com/sufseq/sufseq/internal/coverage"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/saindex"
)

// Examined yields the longest regions of the reference in which every genome would show a variant.
func (c *Collection) Examined() iter.Seq[saindex.Region] {
	return func(yield func(saindex.Region) bool) {
		for _, s := range c.commonTo(func(s sample) []span { return s.examined }) {
			record, start := c.ref.Place(s.from)
			if !yield(saindex.Region{Record: record, Start: start, End: start + s.to - s.from}) {
				return
			}
		}
	}
}

// commonTo returns the bases of the reference that lie in the spans of every sample.
func (c *Collection) commonTo(spansOf func(sample) []span) []span {
	common := c.wholeReference()
	for _, s := range c.samples {
		common = intersect(common, spansOf(s))
	}
	return common
}

func (c *Collection) wholeReference() (stretches []span) {
	for from, to := range c.ref.Stretches(0, c.ref.Len()) {
		stretches = append(stretches, span{from, to})
	}
	return stretches
}

// snpPositions returns, in order, those within some spans at which any sample has a SNP.
func (c *Collection) snpPositions(within []span) (positions []int) {
	varies := make(coverage.Bits, coverage.Words(c.ref.Len()))
	for _, s := range c.samples {
		for _, own := range s.calls {
			if own.isSNP() {
				varies.Set(own.position(), own.position()+1)
			}
		}
	}
	for _, s := range within {
		for p := varies.NextSet(s.from, s.to); p < s.to; p = varies.NextSet(p+1, s.to) {
			positions = append(positions, p)
		}
	}
	return positions
}

// Core yields the letters of the reference, as row 0, and then of each genome, at the SNP sites
// where every genome has a base. Each row is valid until the next.
func (c *Collection) Core() iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		positions := c.snpPositions(c.commonTo(c.basesOf))
		inRef := make([]byte, len(positions))
		for i, p := range positions {
			inRef[i] = dna.Letters[c.ref.Symbol(p)]
		}
		letters := slices.Clone(inRef)
		for row := 0; yield(row, letters) && row < len(c.samples); row++ {
			copy(letters, inRef)
			for _, own := range c.samples[row].calls {
				if i, isInCore := slices.BinarySearch(positions, own.position()); isInCore && own.isSNP() {
					letters[i] = dna.Letters[own.allele()]
				}
			}
		}
	}
}

// ConstantSites counts the positions at which the reference and every genome have an A, a C, a G or a T.
func (c *Collection) ConstantSites() (counts [4]int) {
	common := c.commonTo(c.basesOf)
	for _, s := range common {
		for p := s.from; p < s.to; p++ {
			counts[c.ref.Symbol(p)]++
		}
	}
	for _, p := range c.snpPositions(common) {
		counts[c.ref.Symbol(p)]--
	}
	return counts
}

// Full is Core for all positions of the reference, its records one after another. A genome has N for a
// break or for missing data, and "-" where it does not align or has lost the base. It takes two bytes for
// each position.
func (c *Collection) Full() iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		inRef := c.ref.AppendLetters(make([]byte, 0, c.ref.Len()), 0, c.ref.Len())
		letters := slices.Clone(inRef)
		for row := 0; yield(row, c.withoutSeparators(letters)) && row < len(c.samples); row++ {
			c.spell(letters, inRef, c.samples[row])
		}
	}
}

// spell sets letters to those of a sample, at the positions of the reference.
func (c *Collection) spell(letters, inRef []byte, s sample) {
	fill := func(s span, letter byte) {
		for p := s.from; p < s.to; p++ {
			letters[p] = letter
		}
	}
	copy(letters, inRef)
	for _, unknown := range subtract([]span{{0, len(letters)}}, s.examined) {
		fill(unknown, 'N')
	}
	for _, unaligned := range subtract([]span{{0, len(letters)}}, s.covered) {
		fill(unaligned, '-')
	}
	for _, own := range s.calls {
		fill(c.lostBy(own), '-')
		if own.isSNP() {
			letters[own.position()] = dna.Letters[own.allele()]
		}
	}
}

// withoutSeparators drops, in place, the position that follows each record.
func (c *Collection) withoutSeparators(letters []byte) []byte {
	joined := letters[:0]
	for record := range c.ref.Records() {
		joined = append(joined, letters[c.ref.Start(record):c.ref.End(record)]...)
	}
	return joined
}
