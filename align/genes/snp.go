package genes

import (
	"slices"
	"strconv"

	"github.com/sufseq/sufseq/align/genes/internal/code"
	"github.com/sufseq/sufseq/internal/dna"
)

func (s *sample) ofSNP(v variant) (hits []hit) {
	hits = s.hits[:0]
	at := span{v.position, v.position + 1}
	s.nearby = s.near(s.nearby[:0], at)
	for _, m := range s.nearby {
		term, touches := m.outsideCodons(at)
		if !touches {
			continue
		}
		before := len(hits)
		// Where the ribosome slips back, one base lies in two parts and two codons.
		for number, p := range m.parts {
			if m.code != nil && p.meets(at) {
				offset, _ := p.offsetsOf(at)
				h := s.translateSNP(m, offset)
				h.part = number + 1
				hits = append(hits, h)
			}
		}
		if len(hits) == before {
			hits = append(hits, hit{model: m, term: term})
		}
	}
	s.hits = hits
	return withoutRedundantLoci(slices.CompactFunc(hits, func(a, b hit) bool { return a.model == b.model && a.change == b.change }))
}

func (s *sample) translateSNP(m *model, offset int) hit {
	h := hit{model: m, term: Coding, base: offset + 1}
	h.codingChange = strconv.Itoa(h.base) + string([]byte{dna.Letters[m.base(offset, m.refSymbol)], '>', dna.Letters[m.base(offset, s.withSNPs)]})
	number := (offset - m.phase) / 3
	if offset < m.phase || number >= m.codons() {
		return h
	}
	h.residue = number + 1
	codon := m.codon(number, s.known)
	old, acid := m.acid(number), m.code.Acid(codon)
	if old == code.Unknown || acid == code.Unknown || s.hasIndelIn(m, number) {
		return h
	}
	isFirst := number == 0 && m.hasStart
	switch {
	case isFirst && m.code.IsStart(codon):
		h.term, acid = StartRetained, old
	case isFirst:
		h.term = StartLost
	case old == code.Stop && acid == code.Stop:
		h.term = StopRetained
	case old == code.Stop:
		h.term = StopLost
	case acid == code.Stop:
		h.term = StopGained
	case old == acid:
		h.term = Synonymous
	default:
		h.term = Missense
	}
	h.change = residueName(old, number) + string(rune(acid))
	return h
}

// residueName spells an amino acid and the number of its codon, as in D614.
func residueName(acid byte, number int) string { return string(rune(acid)) + strconv.Itoa(number+1) }

// hasIndelIn reports whether the query lacks a base of a codon, or has more between them. The codon is
// then none of the query's.
func (s *sample) hasIndelIn(m *model, number int) bool {
	const longestIndel = 50
	var positions [3]int
	for i := range positions {
		positions[i], _ = m.position(min(m.phase+3*number+i, m.Bases-1))
	}
	for _, p := range positions {
		for _, v := range s.variantsFrom(p - longestIndel) {
			if v.position > p {
				break
			}
			isInsertionWithin := v.position == p && len(v.alt) > len(v.ref) && slices.Contains(positions[:], p+1)
			if isInsertionWithin || v.position < p && p < v.position+len(v.ref) {
				return true
			}
		}
	}
	return false
}
