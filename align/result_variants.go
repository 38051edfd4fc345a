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
	// Doubts is empty if the variant is trusted.
	Doubts Doubts
}

// Variants yields the changes within the one-to-one alignments, in the order of the reference.
// Each changed base is a SNP of its own. An indel that holds or touches a break is left out,
// since its length is not known.
func (c *Comparison) Variants() iter.Seq[Variant] {
	return func(yield func(Variant) bool) {
		for a := range c.oneToOne() {
			r := c.readerOf(a)
			for change, doubts := range r.judged() {
				if c.onlyTrusted && doubts != 0 {
					continue
				}
				v := r.spell(change)
				v.Doubts = doubts
				if !yield(v) {
					return
				}
			}
		}
	}
}

// Trusted returns the same comparison without its doubtful variants. Variants and Summary leave them
// out, and Examined their bases and the masked ones: nothing is known there.
func (c *Comparison) Trusted() *Comparison {
	trusted := *c
	trusted.onlyTrusted = true
	return &trusted
}

// Examined yields the regions of the reference in which Variants would have any change: the
// one-to-one alignments, less their columns with a break. They come in order, and may touch.
func (c *Comparison) Examined() iter.Seq[saindex.Region] {
	return func(yield func(saindex.Region) bool) {
		for a := range c.oneToOne() {
			unknown := c.unknownSpans(c.readerOf(a))
			origin := c.ref.Start(a.Ref.Record)
			for s := range unknown.outside(positionsOf(c.ref, a.Ref)) {
				if !yield(saindex.Region{Record: a.Ref.Record, Start: s.from - origin, End: s.to - origin}) {
					return
				}
			}
		}
	}
}

// unknownSpans returns the positions of the reference at which an alignment tells nothing.
func (c *Comparison) unknownSpans(r reader) (unknown spans) {
	for step := range r.Steps() {
		if step.Kind() == Unknown || step.Kind() == Deletion && !r.isKnownIndel(step) {
			unknown = append(unknown, span{r.whole.from + step.Ref, r.whole.from + step.Ref + step.Len()})
		}
	}
	if c.onlyTrusted {
		for change, doubts := range r.judged() {
			if doubts != 0 {
				unknown = append(unknown, r.refSpanOf(change))
			}
		}
		unknown = append(unknown, c.mask.overlapping(r.whole)...)
	}
	return unknown.merged()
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
		for change, doubts := range c.readerOf(a).judged() {
			switch {
			case c.onlyTrusted && doubts != 0:
			case change.Kind() == Mismatch:
				s.SNPs++
			case change.Kind() == Insertion:
				s.Insertions++
			default:
				s.Deletions++
			}
		}
	}
	return s
}

func length(r saindex.Region) int { return r.End - r.Start }

// reader gives the symbols of an alignment by their offsets in it.
type reader struct {
	*Alignment
	inRef, inQuery dna.View
	// whole is its positions in the reference.
	whole span
}

func (t texts) readerOf(a *Alignment) reader {
	inRef := t.ref.View(a.Ref.Record, a.Ref.Start, a.Ref.End, false)
	return reader{a, inRef, t.query.View(a.Query.Record, a.Query.Start, a.Query.End, a.Reverse), positionsOf(t.ref, a.Ref)}
}

func (r reader) placeOf(offset int) saindex.Place {
	return saindex.Place{Record: r.Ref.Record, Start: r.Ref.Start + offset}
}

// changes yields a step for each variant: a mismatch of one column, or a gap that touches no break.
func (r reader) changes() iter.Seq[Step] {
	return func(yield func(Step) bool) {
		for step := range r.Steps() {
			for i := 0; step.Kind() == Mismatch && i < step.Len(); i++ {
				if !yield(Step{newOp(Mismatch, 1), step.Ref + i, step.Query + i}) {
					return
				}
			}
			if r.isKnownIndel(step) && !yield(step) {
				return
			}
		}
	}
}

// judged is changes with their doubts. An alignment that a caller has put together has none.
func (r reader) judged() iter.Seq2[Step, Doubts] {
	return func(yield func(Step, Doubts) bool) {
		rest := r.doubts
		for change := range r.changes() {
			var doubts Doubts
			if len(rest) > 0 {
				doubts, rest = rest[0], rest[1:]
			}
			if !yield(change, doubts) {
				return
			}
		}
	}
}

// refSpanOf returns the positions of the reference that a variant's Ref has.
func (r reader) refSpanOf(change Step) span {
	p := r.whole.from + change.Ref
	switch change.Kind() {
	case Insertion:
		return span{p - 1, p}
	case Deletion:
		return span{p - 1, p + change.Len()}
	}
	return span{p, p + 1}
}

func (r reader) spell(change Step) Variant {
	if change.Kind() != Mismatch {
		return r.indel(change)
	}
	ref, alt := r.inRef.Symbol(change.Ref), r.inQuery.Symbol(change.Query)
	return Variant{Place: r.placeOf(change.Ref), Ref: dna.Letters[ref : ref+1], Alt: dna.Letters[alt : alt+1]}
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
		return Variant{Place: r.placeOf(s.Ref - 1), Ref: longer[:1], Alt: longer}
	}
	return Variant{Place: r.placeOf(s.Ref - 1), Ref: longer, Alt: longer[:1]}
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
