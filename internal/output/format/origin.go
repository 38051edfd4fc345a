package format

import (
	"slices"

	"github.com/sufseq/sufseq/saindex"
)

// BED, BEDPE and PAF allow no end past a record's length, so an interval across an origin takes two rows.

// Rows returns the rows of BED for a region of a record of the given length. JSON takes it whole.
func (o Output) Rows(r saindex.Region, length int) []saindex.Region {
	if r.End <= length || o.Format == JSON {
		return []saindex.Region{r}
	}
	return []saindex.Region{{Record: r.Record, Start: r.Start, End: length}, {Record: r.Record, End: r.End - length}}
}

// SplitAtOrigins cuts a pair wherever one of its intervals crosses an origin.
func SplitAtOrigins(a, b *saindex.Text, p saindex.Pair) (parts []saindex.Pair) {
	lengthA, lengthB := a.Len(p.First.Record), b.Len(p.Second.Record)
	inSecond := lengthB - p.Second.Start
	if p.Reverse {
		inSecond = p.Length - inSecond
	}
	cuts := []int{lengthA - p.First.Start, inSecond, p.Length}
	slices.Sort(cuts)
	done := 0
	for _, cut := range cuts {
		if cut <= done || cut > p.Length {
			continue
		}
		part := p
		part.Length, part.First.Start, part.Second.Start = cut-done, (p.First.Start+done)%lengthA, (p.Second.Start+done)%lengthB
		if p.Reverse {
			part.Second.Start = (p.Second.Start + p.Length - cut) % lengthB
		}
		parts, done = append(parts, part), cut
	}
	return parts
}

func crossesOrigin(a, b *saindex.Text, p saindex.Pair) bool {
	return p.First.Start+p.Length > a.Len(p.First.Record) || p.Second.Start+p.Length > b.Len(p.Second.Record)
}
