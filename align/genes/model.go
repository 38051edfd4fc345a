package genes

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sufseq/sufseq/align/genes/internal/code"
	"github.com/sufseq/sufseq/align/genes/internal/feature"
	"github.com/sufseq/sufseq/internal/dna"
)

// A span is the positions [from, to) of the reference. An empty one lies between two bases.
type span struct{ from, to int }

func (s span) length() int           { return s.to - s.from }
func (s span) holds(other span) bool { return s.from <= other.from && other.to <= s.to }

// meets reports whether other has a base of s or, if it is empty, lies between two of them.
func (s span) meets(other span) bool { return s.from < other.to && other.from < s.to }

// A part is an exon or an intron.
type part struct {
	span
	reverse bool
	// offset is the number of the gene's bases that are read before an exon.
	offset int
}

// offsetsOf returns where s lies in the gene, as if the part went on in both directions.
func (p part) offsetsOf(s span) (from, to int) {
	if p.reverse {
		return p.offset + p.to - s.to, p.offset + p.to - s.from
	}
	return p.offset + s.from - p.from, p.offset + s.to - p.from
}

// A model is a Gene on the reference.
type model struct {
	Gene
	ref    *dna.Text
	record int
	line   int
	// parts are in the order in which they are read.
	parts, introns []part
	// isLocus is set for a gene as a whole, and isCoding for a coding sequence of no pseudogene.
	isLocus, isCoding bool

	// code is nil unless the frame is known. The first whole codon starts at the offset phase.
	code  *code.Table
	phase int
	// hasStart says that the first codon is the protein's start.
	hasStart bool
	// exceptions has amino acids by the number of their codon, from 0.
	exceptions map[int]byte
}

func (m *model) label() string {
	return cmp.Or(m.Name, m.LocusTag, fmt.Sprint("that of line ", m.line))
}

// newModel returns nil for a feature that reaches out of a record which is a region of a longer sequence.
func (b *binder) newModel(f *feature.Feature, s *feature.Sequence, record, shift int) (*model, error) {
	ref := b.Map.ref
	m := &model{Gene: Gene{Name: f.Gene, LocusTag: f.LocusTag, Product: f.Product, ID: f.ID, Biotype: biotypeOf(f)}, ref: ref, record: record, line: f.Line}
	m.isLocus, m.isCoding = f.Kind == feature.Locus, f.Kind == feature.CDS && !f.IsPseudo
	length, isCut := ref.Length(record), false
	ordered := inReadingOrder(f, s.IsCircular, shift+length)
	for _, p := range ordered {
		own := span{p.Start - shift, p.End - shift}
		switch {
		case s.Last > 0 && !s.IsCircular && (own.from < 0 || own.to > length):
			own, isCut = span{max(own.from, 0), min(own.to, length)}, true
		case own.from < 0 || own.length() > length || own.to > 2*length || own.from >= length && !s.IsCircular:
			return nil, b.fault(f.Line, "this %s ends at %d, and %q has %d bases; is the annotation for another genome?", f.Key, p.End, ref.Name(record), length)
		}
		m.addPart(own, p.Reverse)
	}
	if len(m.parts) == 0 {
		return nil, nil
	}
	if !f.IsTransSpliced && !f.IsIncomplete && !m.isLocus {
		m.findIntrons()
	}
	if !m.isCoding || f.IsIncomplete || isCut {
		return m, nil
	}
	number := cmp.Or(f.Code, b.Code)
	if b.codes[number] == nil {
		b.codes[number] = code.Numbered(number)
	}
	if m.code = b.codes[number]; m.code == nil {
		return nil, b.fault(f.Line, "this CDS has transl_table %d, and there is no such genetic code", number)
	}
	m.setFrame(ordered[0], f.Exceptions, shift)
	return m, nil
}

func biotypeOf(f *feature.Feature) string {
	switch {
	case f.IsPseudo:
		return "pseudogene"
	case f.Kind == feature.CDS:
		return "protein_coding"
	case f.Kind == feature.Locus:
		return "gene"
	}
	return f.Key
}

// inReadingOrder sorts the parts of GFF3, whose rows may come in any order. If they touch both ends of
// a circle, or are listed that way round, they cross the origin.
func inReadingOrder(f *feature.Feature, isCircular bool, length int) []feature.Part {
	isReverse := f.Parts[0].Reverse
	if len(f.Parts) == 1 || !f.IsUnordered || slices.ContainsFunc(f.Parts, func(p feature.Part) bool { return p.Reverse != isReverse }) {
		return f.Parts
	}
	parts := slices.SortedStableFunc(slices.Values(f.Parts), func(a, b feature.Part) int { return a.Start - b.Start })
	touchesBothEnds := parts[0].Start == 0 && parts[len(parts)-1].End == length
	if touchesBothEnds && (isCircular || !isReverse && f.Parts[0].Start > 0) {
		afterWidestGap := 1
		for i := 2; i < len(parts); i++ {
			if parts[i].Start-parts[i-1].End > parts[afterWidestGap].Start-parts[afterWidestGap-1].End {
				afterWidestGap = i
			}
		}
		parts = slices.Concat(parts[afterWidestGap:], parts[:afterWidestGap])
	}
	if isReverse {
		slices.Reverse(parts)
	}
	return parts
}

// addPart takes offsets in the record, and cuts a part in two at the origin.
func (m *model) addPart(s span, reverse bool) {
	origin, length := m.ref.Start(m.record), m.ref.Length(m.record)
	pieces := []span{{s.from, min(s.to, length)}, {max(s.from, length) - length, s.to - length}}
	if reverse {
		slices.Reverse(pieces)
	}
	for _, piece := range pieces {
		if piece.length() > 0 {
			m.parts = append(m.parts, part{span{origin + piece.from, origin + piece.to}, reverse, m.Bases})
			m.Bases += piece.length()
		}
	}
	m.Parts = len(m.parts)
}

// findIntrons takes the bases between parts that follow each other along one strand.
func (m *model) findIntrons() {
	for i, next := range m.parts[1:] {
		previous := m.parts[i]
		between := span{previous.to, next.from}
		if next.reverse {
			between = span{next.to, previous.from}
		}
		if previous.reverse == next.reverse && between.length() > 0 {
			m.introns = append(m.introns, part{between, next.reverse, next.offset})
		}
	}
}

func (m *model) setFrame(first feature.Part, exceptions []feature.Exception, shift int) {
	m.phase = first.Phase
	for _, e := range exceptions {
		p := m.ref.Start(m.record) + (e.Position-shift)%m.ref.Length(m.record)
		for _, own := range m.parts {
			if offset, _ := own.offsetsOf(span{p, p + 1}); own.meets(span{p, p + 1}) && (offset-m.phase)%3 == 0 {
				if m.exceptions == nil {
					m.exceptions = map[int]byte{}
				}
				m.exceptions[(offset-m.phase)/3] = code.Letter(e.Acid)
			}
		}
	}
	isOpen := first.OpenLow && !first.Reverse || first.OpenHigh && first.Reverse
	m.hasStart = !isOpen && m.phase == 0 && m.Bases >= 3 && (m.code.IsStart(m.codon(0, m.refSymbol)) || m.exceptions[0] == 'M')
}
