package align

import (
	"iter"

	"github.com/sufseq/sufseq/align/internal/band"
	"github.com/sufseq/sufseq/internal/dna"
)

// A block is columns without a gap. A seed is a block whose bases all match.
type block = band.Block

// A path is blocks from left to right, which overlap in neither text. It is never empty.
type path []block

func (p path) last() block     { return p[len(p)-1] }
func (p path) refSpan() span   { return span{p[0].Ref, p.last().RefEnd()} }
func (p path) querySpan() span { return span{p[0].Query, p.last().QueryEnd()} }

// A piece is a path whose bases are aligned. Its score counts no gap for more than gapCeiling.
type piece struct {
	path
	score int
	extra bool
}

// part returns the columns [from, to) of a block.
func part(b block, from, to int) block {
	return block{Ref: b.Ref + from, Query: b.Query + from, Length: to - from}
}

// shift returns the length of the one gap that would lead from a to b.
func shift(a, b block) int { return max(a.Diagonal()-b.Diagonal(), b.Diagonal()-a.Diagonal()) }

// boxBetween returns the box from the end of a to the start of b.
func boxBetween(a, b block) band.Box {
	return band.Box{Ref: a.RefEnd(), Query: a.QueryEnd(), RefLength: b.Ref - a.RefEnd(), QueryLength: b.Query - a.QueryEnd()}
}

// texts are the reference and the strands of a query, with the thresholds that they are aligned by.
type texts struct {
	ref, query *dna.Text
	*thresholds
}

func (t texts) columnScore(ref, query int) int {
	return band.ColumnScore(t.ref.Symbol(ref), t.query.Symbol(query))
}

// hasBreak reports whether a column holds a break, or lies outside a record.
func (t texts) hasBreak(ref, query int) bool { return t.columnScore(ref, query) == band.Unknown }

// differences yields the offset of each column of b that is no match.
func (t texts) differences(b block) iter.Seq[int] {
	return func(yield func(int) bool) {
		for offset := 0; offset < b.Length; offset++ {
			offset += dna.CommonPrefix(t.ref, b.Ref+offset, t.query, b.Query+offset, b.Length-offset)
			if offset == b.Length || !yield(offset) {
				return
			}
		}
	}
}
