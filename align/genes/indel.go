package genes

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/sufseq/sufseq/align/genes/internal/code"
	"github.com/sufseq/sufseq/internal/dna"
)

// An indel takes the bases of a span, or puts some into an empty one.
type indel struct {
	span
	inserted []byte
}

// mostShifts bounds the equivalent places that are tried, which in a satellite are without end.
const mostShifts = 256

// ofIndel tries the places at which an indel gives the same sequence, from the leftmost on.
func (s *sample) ofIndel(v variant) (mildest []hit) {
	d := indel{span: span{v.position + 1, v.position + len(v.ref)}}
	for _, letter := range []byte(v.alt[1:]) {
		d.inserted = append(d.inserted, symbolOf(letter))
	}
	s.nearby = s.near(s.nearby[:0], span{d.from - 1, d.to + mostShifts})
	for shift, canShift := 0, true; canShift && shift < mostShifts; shift++ {
		var hits []hit
		for _, m := range s.nearby {
			if h, touches := s.hitOf(m, d); touches {
				hits = append(hits, h)
			}
		}
		hits = withoutRedundantLoci(hits)
		// Of equal places, HGVS takes the last along the gene.
		isLater := len(hits) > 0 && !hits[0].parts[0].reverse
		if order := slices.Compare(harmOf(hits), harmOf(mildest)); shift == 0 || order < 0 || order == 0 && isLater {
			mildest = hits
		}
		d, canShift = s.shifted(d)
	}
	return mildest
}

// harmOf returns the terms, the gravest first.
func harmOf(hits []hit) (terms []Term) {
	for _, h := range hits {
		terms = append(terms, h.term)
	}
	slices.Sort(terms)
	slices.Reverse(terms)
	return terms
}

// shifted returns an indel one base to the right, and whether that gives the same sequence.
func (s *sample) shifted(d indel) (_ indel, isSame bool) {
	first, next := s.ref.Symbol(d.from), s.ref.Symbol(d.to)
	moved := indel{span: span{d.from + 1, d.to + 1}}
	if len(d.inserted) > 0 {
		first, moved.inserted = d.inserted[0], slices.Concat(d.inserted[1:], d.inserted[:1])
	}
	return moved, first == next && next != dna.Break && s.withSNPs(d.to) == next
}

// hitOf translates an indel that lies in one exon, or at one end of the gene.
func (s *sample) hitOf(m *model, d indel) (_ hit, touches bool) {
	term, touches := m.outsideCodons(d.span)
	h := hit{model: m, term: term}
	if term != Coding || m.code == nil {
		return h, touches
	}
	isTouched := func(p part) bool { return m.isIn(p, d.span) }
	number := slices.IndexFunc(m.parts, isTouched)
	if number < 0 || d.length() > 0 && slices.ContainsFunc(m.parts[number+1:], isTouched) {
		return h, true
	}
	e := edit{model: m, genome: s.withSNPs, inserted: d.inserted}
	e.from, e.to = m.parts[number].offsetsOf(d.span)
	if m.parts[number].reverse {
		e.inserted = reverseComplement(d.inserted)
	}
	h.part, h.base, h.codingChange = number+1, max(e.from, 0)+1, e.spell()
	h.term, h.change, h.residue = e.translate()
	return h, true
}

func reverseComplement(symbols []byte) []byte {
	turned := make([]byte, len(symbols))
	for i, symbol := range symbols {
		turned[len(symbols)-1-i] = complement(symbol)
	}
	return turned
}

// An edit is an indel by a gene's offsets, which may lie in its flanks, and on its strand.
type edit struct {
	*model
	genome   genome
	from, to int
	inserted []byte
}

func (e edit) gain() int { return len(e.inserted) - (e.to - e.from) }

// codonAt returns three bases of the edited gene. Those before the edit keep their offsets.
func (e edit) codonAt(offset int) (c code.Codon) {
	for i := range c {
		switch at := offset + i; {
		case at < e.from:
			c[i] = e.base(at, e.genome)
		case at < e.from+len(e.inserted):
			c[i] = e.inserted[at-e.from]
		default:
			c[i] = e.base(at-e.gain(), e.genome)
		}
	}
	return c
}

func (e edit) acidAt(number int) byte {
	if number == 0 && e.hasStart {
		return 'M' // An edit that loses the start is not translated.
	}
	return e.code.Acid(e.codonAt(e.phase + 3*number))
}

// translate returns what the edit does, and the residue at which that starts. The ends come first, since the
// frame does not matter there: a start that still stands before the second codon, or a stop in its old place,
// is retained. Bases before the first whole codon, or after the last, cannot be translated.
func (e edit) translate() (_ Term, change string, residue int) {
	first, last := (e.from-e.phase)/3, e.codons()-1
	if e.hasStart && e.from < 3 {
		switch {
		case e.to <= 3 && e.code.IsStart(e.codonAt(e.gain())):
			return StartRetained, "M1M", 1
		case e.from < 0 || !e.code.IsStart(e.codonAt(0)):
			return StartLost, "M1?", 1
		}
	}
	switch {
	case e.from < e.phase || first > last:
		return Coding, "", 0
	case e.hasStop() && first == last && e.acidAt(last) == code.Stop:
		return StopRetained, residueName(code.Stop, last) + "*", last + 1
	case e.hasStop() && (first == last && e.gain()%3 != 0 || e.to > e.Bases):
		return StopLost, residueName(code.Stop, last) + "?", last + 1
	case e.to > e.phase+3*e.codons():
		return Coding, "", 0
	case e.gain()%3 != 0:
		for first < last && e.acidAt(first) == e.acid(first) {
			first++
		}
		return Frameshift, residueName(e.acid(first), first) + "fs", first + 1
	}
	return e.inFrame(first, (e.to-e.phase+2)/3)
}

// inFrame compares the codons [first, end) with those that take their place.
func (e edit) inFrame(first, end int) (_ Term, change string, residue int) {
	var lost, gained []byte
	for number := first; number < end; number++ {
		lost = append(lost, e.acid(number))
	}
	for number := first; number < end+e.gain()/3; number++ {
		gained = append(gained, e.acidAt(number))
	}
	for len(lost) > 0 && len(gained) > 0 && lost[0] == gained[0] {
		lost, gained, first = lost[1:], gained[1:], first+1
	}
	for len(lost) > 0 && len(gained) > 0 && lost[len(lost)-1] == gained[len(gained)-1] {
		lost, gained = lost[:len(lost)-1], gained[:len(gained)-1]
	}
	term := InframeDeletion
	switch stop := bytes.IndexByte(gained, code.Stop); {
	case stop >= 0:
		term, gained = StopGained, gained[:stop+1]
	case bytes.IndexByte(lost, code.Stop) >= 0:
		term = StopLost
	case e.gain() > 0:
		term = InframeInsertion
	}
	switch {
	case len(gained) == 0:
		change = e.rangeName(first, first+len(lost)-1) + "del"
	case len(lost) > 0:
		change = e.rangeName(first, first+len(lost)-1) + "delins" + string(gained)
	case first > 0 && first < e.codons():
		change = e.rangeName(first-1, first) + "ins" + string(gained)
	}
	return term, change, first + 1
}

func (m *model) rangeName(first, last int) string {
	if first == last {
		return residueName(m.acid(first), first)
	}
	return residueName(m.acid(first), first) + "_" + residueName(m.acid(last), last)
}

// spell returns the edit as HGVS has it after "c.".
func (e edit) spell() string {
	name := func(offset int) string {
		switch {
		case offset < 0:
			return fmt.Sprint(offset)
		case offset >= e.Bases:
			return fmt.Sprint("*", offset-e.Bases+1)
		}
		return fmt.Sprint(offset + 1)
	}
	bounds := func(from, to int) string {
		if to-from == 1 {
			return name(from)
		}
		return name(from) + "_" + name(to-1)
	}
	letters, isCopy := make([]byte, len(e.inserted)), true
	for i, symbol := range e.inserted {
		letters[i], isCopy = dna.Letters[symbol], isCopy && symbol == e.base(e.from-len(letters)+i, e.refSymbol)
	}
	switch {
	case len(letters) == 0:
		return bounds(e.from, e.to) + "del"
	case isCopy:
		return bounds(e.from-len(letters), e.from) + "dup"
	}
	return bounds(e.from-1, e.from+1) + "ins" + string(letters)
}
