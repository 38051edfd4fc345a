package align

import (
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/saindex"
)

// UnalignedRegion is a stretch of one genome that lies in no one-to-one alignment. One that goes
// on across the origin of a circle ends past its record's length.
type UnalignedRegion struct {
	saindex.Region
	// Whole says that it is all of its record.
	Whole bool
}

// Unaligned returns, in order, the stretches of each genome that hold 200 bases or more and have
// no one-to-one alignment. Breaks are no DNA that was lost or gained: they do not count as bases, and
// only a whole record starts or ends with one.
func (c *Comparison) Unaligned() (ref, query []UnalignedRegion) {
	inRef := make([][]saindex.Region, c.ref.Records())
	inQuery := make([][]saindex.Region, c.query.Records())
	for a := range c.oneToOne() {
		inRef[a.Ref.Record] = append(inRef[a.Ref.Record], a.Ref)
		inQuery[a.Query.Record] = append(inQuery[a.Query.Record], a.Query)
	}
	return c.unalignedOf(c.ref, inRef), c.unalignedOf(c.query, inQuery)
}

// An OwnRecord is one that the other genome lacks, such as a plasmid.
type OwnRecord struct {
	Record int
	// Aligned counts its bases in one-to-one alignments.
	Aligned int
}

// OwnRecords returns, in order, those of each genome that hold 200 bases or more, of which under a fifth
// aligns. It takes AlignOptions.Many to leave out a contig that is a further copy of something in the other.
func (c *Comparison) OwnRecords() (ref, query []OwnRecord) {
	return c.ownRecords(c.ref, func(a Alignment) saindex.Region { return a.Ref }), c.ownRecords(c.query, func(a Alignment) saindex.Region { return a.Query })
}

func (c *Comparison) ownRecords(text *dna.Text, regionOf func(Alignment) saindex.Region) (own []OwnRecord) {
	aligned, withCopies := make([]int, text.Records()), make([]int, text.Records())
	for _, a := range c.Alignments {
		region := regionOf(a)
		withCopies[region.Record] += length(region)
		if !a.Extra {
			aligned[region.Record] += length(region)
		}
	}
	for record := range aligned {
		bases := basesOf(text, saindex.Region{Record: record, End: text.Length(record)})
		if bases >= c.fewestUnaligned && 100*aligned[record] < c.ownAligned*bases && 100*withCopies[record] < c.ownCopied*bases {
			own = append(own, OwnRecord{record, aligned[record]})
		}
	}
	return own
}

// unalignedOf takes the aligned regions of each record.
func (t *thresholds) unalignedOf(text *dna.Text, byRecord [][]saindex.Region) (found []UnalignedRegion) {
	for record, aligned := range byRecord {
		for _, gap := range gapsAround(text, record, aligned) {
			if basesOf(text, gap) < t.fewestUnaligned {
				continue
			}
			isWhole := len(aligned) == 0
			if !isWhole {
				gap = withoutOuterBreaks(text, gap)
			}
			found = append(found, UnalignedRegion{gap, isWhole})
		}
	}
	slices.SortFunc(found, func(a, b UnalignedRegion) int { return byStart(a.Region, b.Region) })
	return found
}

// gapsAround returns the rest of a record. It sorts aligned.
func gapsAround(text *dna.Text, record int, aligned []saindex.Region) (gaps []saindex.Region) {
	slices.SortFunc(aligned, byStart)
	done := 0
	for _, r := range aligned {
		gaps = append(gaps, saindex.Region{Record: record, Start: done, End: r.Start})
		done = r.End
	}
	if len(aligned) > 0 && text.IsCircle(record) {
		return append(gaps[1:], gapBetween(text, aligned[len(aligned)-1], aligned[0]))
	}
	return append(gaps, saindex.Region{Record: record, Start: done, End: text.Length(record)})
}

// withoutOuterBreaks trims r, which must hold a base.
func withoutOuterBreaks(text *dna.Text, r saindex.Region) saindex.Region {
	isBreak := func(offset int) bool { return text.IsBreak(text.Start(r.Record) + offset%text.Length(r.Record)) }
	for isBreak(r.Start) {
		r.Start++
	}
	for isBreak(r.End - 1) {
		r.End--
	}
	return inFirstLap(text, r)
}
