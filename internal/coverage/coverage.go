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
	words Bits
	// full has a bit for each word that is known to be all ones, so that the
	// overlapping matches of a tandem array cost little.
	full []uint64
}

// Plan returns a map of text, which is empty once plan is allocated.
func Plan(plan *memory.Plan, text *saindex.Text) *Map {
	m := &Map{text: (*dna.Text)(text)}
	words := Words(m.text.Len())
	memory.Array(plan, (*[]uint64)(&m.words), words)
	memory.Array(plan, &m.full, words/64+1)
	return m
}

// Add covers length positions from a place on, across an origin too.
func (m *Map) Add(at saindex.Place, length int) {
	if past := at.Start + length - m.text.Length(at.Record); past > 0 {
		m.Add(saindex.Place{Record: at.Record}, past)
		length -= past
	}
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
func (m *Map) Covered() int { return m.words.Count() }

// Uncovered yields the longest regions that nothing covers, in order.
func (m *Map) Uncovered() iter.Seq[saindex.Region] { return m.regions(m.words.ClearRuns) }

// Regions yields the longest regions that are covered, in order.
func (m *Map) Regions() iter.Seq[saindex.Region] { return m.regions(m.words.SetRuns) }

func (m *Map) regions(runs func(from, to int) iter.Seq2[int, int]) iter.Seq[saindex.Region] {
	return func(yield func(saindex.Region) bool) {
		for record := range m.text.Records() {
			first := m.text.Start(record)
			for from, to := range runs(first, m.text.End(record)) {
				if !yield(saindex.Region{Record: record, Start: from - first, End: to - first}) {
					return
				}
			}
		}
	}
}
