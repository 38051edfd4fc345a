package saindex

import (
	"math/bits"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/dna/iupac"
)

// CheckPattern says why s is no pattern, or returns nil. A pattern is one or more
// IUPAC nucleotide codes, in either case.
func CheckPattern(s string) error { return iupac.CheckPattern(s) }

// pattern is one strand of a pattern, ready to compare. Its memory is reused.
type pattern struct {
	sets []iupac.Set
	// words spells the pattern at dna.WindowBases a word, if it is plain: has one
	// base at each place.
	words []uint64
	plain bool
	// first is the lowest rank that a suffix with a plain pattern can have.
	first int
	// allowed has, for each word and base, the low bit of each place that takes it.
	allowed [][4]uint64
}

func (p *pattern) compile(s string, reverse bool) {
	p.sets, p.words, p.allowed, p.plain = p.sets[:0], p.words[:0], p.allowed[:0], true
	for from := 0; from < len(s); from += dna.WindowBases {
		var word uint64
		for i := from; i < min(from+dna.WindowBases, len(s)); i++ {
			set := iupac.Of(s[i])
			if reverse {
				set = iupac.Of(s[len(s)-1-i]).Complement()
			}
			p.sets, p.plain = append(p.sets, set), p.plain && set&(set-1) == 0
			word |= uint64(bits.TrailingZeros8(uint8(set))) << ((62 - 2*(i-from)) & 63)
		}
		p.words = append(p.words, word)
	}
}

// prepareMismatches must precede mismatches.
func (p *pattern) prepareMismatches() {
	p.allowed = append(p.allowed[:0], make([][4]uint64, len(p.words))...)
	for i, set := range p.sets {
		for base := range 4 {
			p.allowed[i/dna.WindowBases][base] |= uint64(set>>base&1) << (62 - 2*(i%dna.WindowBases))
		}
	}
}

// mismatches counts the places in [from, to) of the pattern that do not take the
// base of text, when the pattern starts at position start. It stops once they pass
// limit. Breaks are the caller's concern.
func (p *pattern) mismatches(text *dna.Text, start, from, to, limit int) int {
	const lowBits = 0x5555555555555555
	wrong := 0
	for word := from / dna.WindowBases; word*dna.WindowBases < to && wrong <= limit; word++ {
		first := word * dna.WindowBases
		low := text.Window(start + first)
		high, allowed := low>>1, &p.allowed[word]
		right := allowed[dna.A]&^high&^low | allowed[dna.C]&^high&low | allowed[dna.G]&high&^low | allowed[dna.T]&high&low
		places := uint64(lowBits) >> (2 * max(from-first, 0)) &^ (^uint64(0) >> (2 * min(to-first, dna.WindowBases)))
		wrong += bits.OnesCount64(places &^ right)
	}
	return wrong
}
