package format

import (
	"strconv"

	"github.com/sufseq/sufseq/internal/output/table"
	"github.com/sufseq/sufseq/saindex"
)

// Extras are the optional last columns of a row. In PAF they are tags.
type Extras struct {
	// Bases adds the bases of the first interval, and File the file of the second.
	Bases, File bool
}

func (e Extras) columns() (names string) {
	if e.Bases {
		names += " sequence"
	}
	if e.File {
		names += " file"
	}
	return names
}

// PairWriter writes exact pairs as the pair table, BEDPE or PAF.
type PairWriter struct {
	*table.Writer
	format Name
	extras Extras
}

// Pairs begins a list of exact pairs.
func (o Output) Pairs(extras Extras) PairWriter {
	w := PairWriter{format: o.Format, extras: extras}
	switch o.Format {
	case PAF:
		w.Writer = table.New(o.Writer, table.Bare, pafColumns+" NM cg"+extras.columns())
	case BEDPE:
		w.Writer = o.Table(bedpeColumns + extras.columns())
	default:
		w.Writer = o.Table(PairColumns + extras.columns())
	}
	return w
}

const bedpeColumns = "chrom1 start1 end1 chrom2 start2 end2 name score strand1 strand2"

// Between returns the function that writes pairs whose first interval is in a, and
// whose second is in b.
func (w PairWriter) Between(a, b Genome) func(saindex.Pair) error {
	basesTag, beforeFile := "", ""
	if w.format == PAF {
		basesTag, beforeFile = "sq:Z:", fileTag
	}
	var cigar []byte
	writeRow := func(p saindex.Pair) error {
		switch w.format {
		case PAF:
			const noQuality = 255
			addPAFIntervals(w.Writer, a.Text, b.Text, RegionAt(p.First, p.Length), RegionAt(p.Second, p.Length), p.Reverse)
			cigar = append(cigar[:0], "cg:Z:"...)
			cigar = append(strconv.AppendInt(cigar, int64(p.Length), 10), 'M')
			w.Int(p.Length).Int(p.Length).Int(noQuality).Plain("NM:i:0").Raw(cigar)
		case BEDPE:
			addIntervals(w.Writer, a.Text, b.Text, p).Plain(".").Int(p.Length).Strand(false).Strand(p.Reverse)
		default:
			AddPair(w.Writer, a.Text, b.Text, p)
		}
		if w.extras.Bases {
			w.Plain(basesTag + a.Bases(p.First.Record, p.First.Start, p.First.Start+p.Length))
		}
		if w.extras.File {
			w.Text(beforeFile + b.File)
		}
		return w.End()
	}
	return func(p saindex.Pair) error {
		if w.format.IsTable() || !crossesOrigin(a.Text, b.Text, p) {
			return writeRow(p)
		}
		for _, part := range SplitAtOrigins(a.Text, b.Text, p) {
			if err := writeRow(part); err != nil {
				return err
			}
		}
		return nil
	}
}

// RegionAt returns one side of a pair.
func RegionAt(at saindex.Place, length int) saindex.Region {
	return saindex.Region{Record: at.Record, Start: at.Start, End: at.Start + length}
}
