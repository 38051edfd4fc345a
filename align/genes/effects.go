package genes

import (
	"iter"
	"slices"
	"sort"
	"strings"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/saindex"
)

// Effects yields, in the order of the reference, an effect for each variant or large difference of a
// query and each gene that it touches, or one without a gene. Each is judged in the reference's frame,
// also after a frameshift. The reference's align.OwnRecords count as deleted, where they do not align.
func (m *Map) Effects(query *saindex.Text, c *align.Comparison) iter.Seq[Effect] {
	return func(yield func(Effect) bool) {
		s := m.newSample(query, c)
		events := s.largeDifferences(c)
		var effects []Effect
		for next := 0; next < len(s.variants) || len(events) > 0; {
			if len(events) > 0 && (next == len(s.variants) || s.spanOf(events[0].Ref).from <= s.variants[next].position) {
				effects, events = s.ofEvent(effects[:0], events[0]), events[1:]
			} else {
				effects = s.ofVariant(effects[:0], s.variants[next])
				next++
			}
			for _, e := range effects {
				if !yield(e) {
					return
				}
			}
		}
	}
}

// Unexamined yields the coding sequences and RNAs of which the comparison shows only a part, or nothing. A
// change there may have no effect to its name.
func (m *Map) Unexamined(c *align.Comparison) iter.Seq[*Gene] {
	return func(yield func(*Gene) bool) {
		examined := m.examinedIn(c)
		isUnexamined := func(p part) bool { return !examined.hold(p.span) }
		for _, own := range m.models {
			if !own.isLocus && slices.ContainsFunc(own.parts, isUnexamined) && !yield(&own.Gene) {
				return
			}
		}
	}
}

// spans ascend, and do not touch.
type spans []span

func (all spans) hold(s span) bool {
	i := sort.Search(len(all), func(i int) bool { return all[i].to > s.from })
	return i < len(all) && all[i].holds(s)
}

func (m *Map) examinedIn(c *align.Comparison) (examined spans) {
	for r := range c.Examined() {
		if own, last := m.spanOf(r), len(examined)-1; last >= 0 && examined[last].to == own.from {
			examined[last].to = own.to
		} else {
			examined = append(examined, own)
		}
	}
	return examined
}

// A sample is a query, as far as it is known along the reference.
type sample struct {
	*Map
	query      *saindex.Text
	comparison *align.Comparison
	variants   []variant
	// examined is where a variant would have been called.
	examined spans
	// latest is the index that variantsFrom last found.
	latest int
	// nearby and hits are scratch.
	nearby []*model
	hits   []hit
}

// A variant is one of align, by its position. Equal changes are stored once, so the variants take less
// memory than their alignment did.
type variant struct {
	position int
	*change
}

type change struct{ ref, alt string }

func (v variant) isSNP() bool { return len(v.ref) == len(v.alt) }

func (m *Map) newSample(query *saindex.Text, c *align.Comparison) *sample {
	// With the extra alignments, a further copy would be placed where it came from, and not where it went.
	oneToOne := *c
	oneToOne.Alignments = slices.DeleteFunc(slices.Clone(c.Alignments), func(a align.Alignment) bool { return a.Extra })
	s := &sample{Map: m, query: query, comparison: &oneToOne, examined: m.examinedIn(c)}
	most := 0
	for _, a := range oneToOne.Alignments {
		most += a.Mismatches + a.GapBases
	}
	s.variants = make([]variant, 0, most)
	changes := map[change]*change{}
	for v := range c.Variants() {
		stored := changes[change{v.Ref, v.Alt}]
		if stored == nil {
			stored = &change{v.Ref, v.Alt}
			changes[*stored] = stored
		}
		s.variants = append(s.variants, variant{m.ref.Start(v.Record) + v.Start, stored})
	}
	return s
}

func (m *Map) spanOf(r saindex.Region) span {
	return span{m.ref.Start(r.Record) + r.Start, m.ref.Start(r.Record) + r.End}
}

// variantsFrom returns those at a position or after it.
func (s *sample) variantsFrom(position int) []variant {
	// Nearly all calls ask about the codon of the latest one.
	const near = 8
	from, to := max(s.latest-near, 0), min(s.latest+near, len(s.variants))
	if from > 0 && s.variants[from-1].position >= position || to < len(s.variants) && s.variants[to].position < position {
		from, to = 0, len(s.variants)
	}
	for from < to {
		if middle := (from + to) / 2; s.variants[middle].position < position {
			from = middle + 1
		} else {
			to = middle
		}
	}
	s.latest = from
	return s.variants[from:]
}

// withSNPs is the reference with the query's SNPs.
func (s *sample) withSNPs(position int) byte {
	for _, v := range s.variantsFrom(position) {
		if v.position > position {
			break
		}
		if v.isSNP() {
			return symbolOf(v.alt[0])
		}
	}
	return s.ref.Symbol(position)
}

// known is withSNPs, with a break wherever the query has none or does not show it.
func (s *sample) known(position int) byte {
	if !s.examined.hold(span{position, position + 1}) {
		return dna.Break
	}
	return s.withSNPs(position)
}

func symbolOf(letter byte) byte { return byte(strings.IndexByte(dna.Letters, letter)) }

// A hit is what a difference does to one model.
type hit struct {
	*model
	term                 Term
	change, codingChange string
	part, base, residue  int
}

func (s *sample) ofVariant(effects []Effect, v variant) []Effect {
	record, start := s.ref.Place(v.position)
	difference := Effect{Region: saindex.Region{Record: record, Start: start, End: start + len(v.ref)}, Ref: v.ref, Alt: v.alt}
	if v.isSNP() {
		return appendEffects(effects, difference, s.ofSNP(v))
	}
	return appendEffects(effects, difference, s.ofIndel(v))
}

func appendEffects(effects []Effect, difference Effect, hits []hit) []Effect {
	if len(hits) == 0 {
		return append(effects, difference)
	}
	for _, h := range hits {
		e := difference
		e.Gene, e.Term, e.Change, e.CodingChange = &h.Gene, h.term, h.change, h.codingChange
		e.Part, e.Base, e.Residue = h.part, h.base, h.residue
		effects = append(effects, e)
	}
	return effects
}

// withoutRedundantLoci drops the hit of a whole gene if one of its products has one.
func withoutRedundantLoci(hits []hit) []hit {
	for i := len(hits) - 1; i >= 0; i-- {
		locus := hits[i].model
		if locus.isLocus && slices.ContainsFunc(hits, func(product hit) bool { return product.isProductOf(locus) }) {
			hits = slices.Delete(hits, i, i+1)
		}
	}
	return hits
}

func (m *model) isProductOf(locus *model) bool {
	switch {
	case m.isLocus:
		return false
	case m.LocusTag != "" && locus.LocusTag != "":
		return m.LocusTag == locus.LocusTag
	case m.Name != "" && m.Name == locus.Name:
		return true
	}
	return slices.ContainsFunc(locus.parts, func(p part) bool { return p.holds(m.parts[0].span) })
}

// outsideCodons returns what a change of s does as far as no translation is needed to tell, and whether it
// touches the model at all.
func (m *model) outsideCodons(s span) (term Term, touches bool) {
	const spliceSite, shortestIntron = 2, 10
	for _, intron := range m.introns {
		if !intron.meets(s) {
			continue
		}
		donor, acceptor := span{intron.from, intron.from + spliceSite}, span{intron.to - spliceSite, intron.to}
		if intron.reverse {
			donor, acceptor = acceptor, donor
		}
		switch {
		case intron.length() < shortestIntron:
			// The ribosome skips these bases.
			term = max(term, m.inExon())
		case donor.meets(s) && m.isCoding:
			term = max(term, SpliceDonor)
		case acceptor.meets(s) && m.isCoding:
			term = max(term, SpliceAcceptor)
		default:
			term = max(term, Intron)
		}
		touches = true
	}
	if slices.ContainsFunc(m.parts, func(p part) bool { return m.isIn(p, s) }) {
		return max(term, m.inExon()), true
	}
	return term, touches
}

// isIn reports whether s has a base of an exon, or lies between two of the gene's bases.
func (m *model) isIn(p part, s span) bool {
	if s.length() > 0 || !p.holds(s) {
		return p.meets(s)
	}
	offset, _ := p.offsetsOf(s)
	return offset > 0 && offset < m.Bases
}

func (m *model) inExon() Term {
	switch {
	case m.isCoding:
		return Coding
	case m.Biotype == "gene":
		return InGene
	}
	return NonCoding
}
