package align

import (
	"iter"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/saindex"
)

// Variant says that the query has Alt where the reference has Ref, from a place on. As in VCF, a
// SNP has one base in each, and an insertion or a deletion begins with the base before it.
type Variant struct {
	saindex.Place
	Ref, Alt string
}

// Variants yields the changes within the one-to-one alignments, in the order of the reference.
// Each changed base is a SNP of its own. An indel that holds or touches a break is left out,
// since its length is not known.
func (c *Comparison) Variants() iter.Seq[Variant] {
	return func(yield func(Variant) bool) {
		for a := range c.oneToOne() {
			r := c.readerOf(a)
			for step := range a.Steps() {
				for i := 0; step.Kind() == Mismatch && i < step.Len(); i++ {
					if !yield(r.snp(step.Ref+i, step.Query+i)) {
						return
					}
				}
				if r.isKnownIndel(step) && !yield(r.indel(step)) {
					return
				}
			}
		}
	}
}

// Examined yields the regions of the reference in which Variants would have any change: the
// one-to-one alignments, less their columns with a break. They come in order, and may touch.
func (c *Comparison) Examined() iter.Seq[saindex.Region] {
	return func(yield func(saindex.Region) bool) {
		for a := range c.oneToOne() {
			r, rest := c.readerOf(a), a.Ref
			for step := range a.Steps() {
				if step.Kind() != Unknown && (step.Kind() != Deletion || r.isKnownIndel(step)) {
					continue
				}
				before := saindex.Region{Record: rest.Record, Start: rest.Start, End: a.Ref.Start + step.Ref}
				if before.Start < before.End && !yield(before) {
					return
				}
				rest.Start = before.End + step.Len()
			}
			if rest.Start < rest.End && !yield(rest) {
				return
			}
		}
	}
}

// Summary is the totals of the one-to-one alignments.
type Summary struct {
	Columns
	// RefAligned and QueryAligned count the positions of each genome that lie in one.
	RefAligned, QueryAligned int
	// SNPs, Insertions and Deletions count Variants.
	SNPs, Insertions, Deletions int
}

// Summary adds up the one-to-one alignments.
func (c *Comparison) Summary() (s Summary) {
	for a := range c.oneToOne() {
		s.Matches += a.Matches
		s.Mismatches += a.Mismatches
		s.GapBases += a.GapBases
		s.RefAligned += length(a.Ref)
		s.QueryAligned += length(a.Query)
		r := c.readerOf(a)
		for step := range a.Steps() {
			switch {
			case !r.isKnownIndel(step):
			case step.Kind() == Insertion:
				s.Insertions++
			default:
				s.Deletions++
			}
		}
	}
	s.SNPs = s.Mismatches
	return s
}

func length(r saindex.Region) int { return r.End - r.Start }

// reader gives the symbols of an alignment by their offsets in it.
type reader struct {
	*Alignment
	inRef, inQuery dna.View
}

func (c *Comparison) readerOf(a *Alignment) reader {
	inRef := c.ref.View(a.Ref.Record, a.Ref.Start, a.Ref.End, false)
	return reader{a, inRef, c.query.View(a.Query.Record, a.Query.Start, a.Query.End, a.Reverse)}
}

func (r reader) placeOf(offset int) saindex.Place {
	return saindex.Place{Record: r.Ref.Record, Start: r.Ref.Start + offset}
}

func (r reader) snp(refOffset, queryOffset int) Variant {
	ref, alt := r.inRef.Symbol(refOffset), r.inQuery.Symbol(queryOffset)
	return Variant{r.placeOf(refOffset), dna.Letters[ref : ref+1], dna.Letters[alt : alt+1]}
}

// gapSide returns the sequence that has a gap's bases, and where those start.
func (r reader) gapSide(s Step) (side dna.View, start int) {
	if s.Kind() == Insertion {
		return r.inQuery, s.Query
	}
	return r.inRef, s.Ref
}

// indel spells a gap. No alignment starts with one, so there is a base before it.
func (r reader) indel(s Step) Variant {
	side, start := r.gapSide(s)
	before := r.inRef.Append(nil, dna.Letters, s.Ref-1, s.Ref)
	longer := string(side.Append(before, dna.Letters, start, start+s.Len()))
	if s.Kind() == Insertion {
		return Variant{r.placeOf(s.Ref - 1), longer[:1], longer}
	}
	return Variant{r.placeOf(s.Ref - 1), longer, longer[:1]}
}

// isKnownIndel reports whether a step is a gap that touches no break, wherever it could lie.
func (r reader) isKnownIndel(s Step) bool {
	if s.Kind() != Insertion && s.Kind() != Deletion {
		return false
	}
	side, start := r.gapSide(s)
	for i := range s.Len() {
		if side.Symbol(start+i) == dna.Break {
			return false
		}
	}
	ref, query := s.Ref, s.Query+s.Len()
	if s.Kind() == Deletion {
		ref, query = s.Ref+s.Len(), s.Query
	}
	// The gap could move right for as long as its first base equals the one after it.
	for i := 0; ref+i < length(r.Ref) && query+i < length(r.Query); i++ {
		if r.inRef.Symbol(ref+i) == dna.Break || r.inQuery.Symbol(query+i) == dna.Break {
			return false
		}
		if side.Symbol(start+i) != side.Symbol(start+s.Len()+i) {
			break
		}
	}
	return r.inRef.Symbol(s.Ref-1) != dna.Break && r.inQuery.Symbol(s.Query-1) != dna.Break
}
