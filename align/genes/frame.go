package genes

import (
	"sort"

	"github.com/sufseq/sufseq/align/genes/internal/code"
	"github.com/sufseq/sufseq/internal/dna"
)

// A genome gives the symbol at a position of the reference.
type genome func(position int) byte

func (m *model) refSymbol(position int) byte { return m.ref.Symbol(position) }

func complement(symbol byte) byte {
	if symbol == dna.Break {
		return symbol
	}
	return dna.T - symbol
}

// position returns that of an offset in the gene. Beyond its ends it goes on into the flanks.
func (m *model) position(offset int) (_ int, reverse bool) {
	p := &m.parts[0]
	if len(m.parts) > 1 {
		p = &m.parts[max(sort.Search(len(m.parts), func(i int) bool { return m.parts[i].offset > offset })-1, 0)]
	}
	if p.reverse {
		return p.to - 1 - (offset - p.offset), true
	}
	return p.from + offset - p.offset, false
}

// base returns the symbol at an offset, on the gene's strand.
func (m *model) base(offset int, from genome) byte {
	position, reverse := m.position(offset)
	switch {
	case position < m.ref.Start(m.record) || position >= m.ref.End(m.record):
		return dna.Break
	case reverse:
		return complement(from(position))
	}
	return from(position)
}

func (m *model) codingBases() int { return max(m.Bases-m.phase, 0) }

// codons counts them. A last one that is cut short counts only as a stop that a poly(A) tail completes.
func (m *model) codons() int {
	whole := m.codingBases() / 3
	if m.codingBases()%3 != 0 && m.exceptions[whole] == code.Stop {
		return whole + 1
	}
	return whole
}

func (m *model) codon(number int, from genome) (c code.Codon) {
	for i := range c {
		if offset := m.phase + 3*number + i; offset < m.Bases {
			c[i] = m.base(offset, from)
		} else {
			c[i] = dna.A
		}
	}
	return c
}

// acid returns the reference's for a codon.
func (m *model) acid(number int) byte {
	if acid, isException := m.exceptions[number]; isException {
		return acid
	}
	if number == 0 && m.hasStart {
		return 'M'
	}
	return m.code.Acid(m.codon(number, m.refSymbol))
}

func (m *model) hasStop() bool { return m.codons() > 0 && m.acid(m.codons()-1) == code.Stop }

// protein is acid for every codon. It reads the parts straight through, which is several times as fast.
func (m *model) protein() string {
	bases := make([]byte, 0, m.Bases+2)
	for _, p := range m.parts {
		origin := m.ref.Start(m.record)
		bases = m.ref.View(m.record, p.from-origin, p.to-origin, p.reverse).Append(bases, symbols, 0, p.length())
	}
	bases = append(bases, dna.A, dna.A)
	acids := make([]byte, m.codons())
	for number := range acids {
		acids[number] = m.code.Acid(code.Codon(bases[m.phase+3*number:]))
	}
	for number := range m.exceptions {
		if number >= 0 && number < len(acids) {
			acids[number] = m.acid(number)
		}
	}
	if m.hasStart {
		acids[0] = m.acid(0)
	}
	return string(acids)
}

// symbols spells each symbol as itself.
const symbols = "\x00\x01\x02\x03\x04"
