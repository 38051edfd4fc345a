package align

import (
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/saindex"
)

// A region of a circle starts within its record, and ends past the record's length if it crosses
// the origin. These functions take such regions, and those of lines.

// modulo is never negative.
func modulo(n, lap int) int { return (n%lap + lap) % lap }

// inFirstLap shifts a region of a circle by whole laps, so that it starts within its record.
func inFirstLap(text *dna.Text, r saindex.Region) saindex.Region {
	if !text.IsCircle(r.Record) {
		return r
	}
	start := modulo(r.Start, text.Length(r.Record))
	return saindex.Region{Record: r.Record, Start: start, End: start + length(r)}
}

// gapBetween returns what lies after a and before b, which do not overlap.
func gapBetween(text *dna.Text, a, b saindex.Region) saindex.Region {
	size := modulo(b.Start-a.End, text.Length(a.Record))
	return inFirstLap(text, saindex.Region{Record: a.Record, Start: a.End, End: a.End + size})
}

// arc returns the region from the start of first to the end of last, at most a lap further on.
func arc(text *dna.Text, first, last saindex.Region) saindex.Region {
	first.End = first.Start + 1 + modulo(last.End-1-first.Start, text.Length(first.Record))
	return first
}

// isNearOrigin reports whether r is on a circle, and crosses its origin or stops so close to it
// that the bases between may not align by themselves.
func (t *thresholds) isNearOrigin(text *dna.Text, r saindex.Region) bool {
	return text.IsCircle(r.Record) && (r.Start < t.longestStub || r.End > text.Length(r.Record)-t.longestStub)
}

// basesOf counts the positions of r that are no break.
func basesOf(text *dna.Text, r saindex.Region) int {
	origin, lap := text.Start(r.Record), text.Length(r.Record)
	beforeOrigin, _ := text.Composition(origin+r.Start, origin+min(r.End, lap))
	afterOrigin, _ := text.Composition(origin, origin+max(r.End-lap, 0))
	return beforeOrigin + afterOrigin
}

// roomBeyond returns the number of positions by which r can be widened on a side.
func roomBeyond(text *dna.Text, r saindex.Region, side int) int {
	switch {
	case text.IsCircle(r.Record):
		return text.Length(r.Record) - length(r)
	case side == left:
		return r.Start
	}
	return text.Length(r.Record) - r.End
}

// symbolBeyond returns the symbol that has so many others between it and a side of r.
func symbolBeyond(text *dna.Text, r saindex.Region, side, distance int) byte {
	offset := r.End + distance
	if side == left {
		offset = r.Start - 1 - distance
	}
	return text.Symbol(text.Start(r.Record) + modulo(offset, text.Length(r.Record)))
}

// widened returns r with so many more positions on a side.
func widened(text *dna.Text, r saindex.Region, side, positions int) saindex.Region {
	if side == left {
		r.Start -= positions
	} else {
		r.End += positions
	}
	return inFirstLap(text, r)
}
