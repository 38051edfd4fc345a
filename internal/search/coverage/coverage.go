// Package coverage records which positions of a text are covered by intervals.
package coverage

import (
	"iter"
	"math/bits"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/saindex"
)

// Map has a bit for each position of a text.
type Map struct {
	text  *dna.Text
	words []uint64
	// full has a bit for each word that is known to be all ones, so that the
	// overlapping matches of a tandem array cost little.
	full []uint64
}

// Plan returns a map of text, which is empty once plan is allocated.
func Plan(plan *memory.Plan, text *saindex.Text) *Map {
	m := &Map{text: (*dna.Text)(text)}
	words := m.text.Len()/64 + 1
	memory.Array(plan, &m.words, words)
	memory.Array(plan, &m.full, words/64+1)
	return m
}

// Add covers length positions from a place on.
func (m *Map) Add(at saindex.Place, length int) {
	p := m.text.Start(at.Record) + at.Start
	for end := p + length; p < end; {
		word := p >> 6
		if fullWords := bits.TrailingZeros64(^(m.full[word>>6] >> (word & 63))); fullWords > 0 {
			p = (word + fullWords) << 6
			continue
		}
		n := min(end-p, 64-p&63)
		m.words[word] |= (1<<n - 1) << (p & 63)
		if m.words[word] == ^uint64(0) {
			m.full[word>>6] |= 1 << (word & 63)
		}
		p += n
	}
}

// Positions returns the number of positions in all records, breaks included.
func (m *Map) Positions() int { return m.text.ForwardLen() - m.text.Records() }

// Covered returns the number of positions that are covered.
func (m *Map) Covered() int {
	n := 0
	for _, word := range m.words {
		n += bits.OnesCount64(word)
	}
	return n
}

// Uncovered yields the longest regions that nothing covers, in order.
func (m *Map) Uncovered() iter.Seq[saindex.Region] {
	const allCovered, noneCovered = ^uint64(0), 0
	return func(yield func(saindex.Region) bool) {
		for record := range m.text.Records() {
			first, end := m.text.Start(record), m.text.End(record)
			for from := m.skip(first, end, allCovered); from < end; {
				to := m.skip(from, end, noneCovered)
				if !yield(saindex.Region{Record: record, Start: from - first, End: to - first}) {
					return
				}
				from = m.skip(to, end, allCovered)
			}
		}
	}
}

// skip returns the first position in [p, end) whose bit differs from those of same,
// or end.
func (m *Map) skip(p, end int, same uint64) int {
	for p < end {
		if other := (m.words[p>>6] ^ same) >> (p & 63); other != 0 {
			return min(p+bits.TrailingZeros64(other), end)
		}
		p += 64 - p&63
	}
	return end
}
