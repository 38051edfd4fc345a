package format

import (
	"cmp"
	"fmt"

	"github.com/sufseq/sufseq/internal/output/table"
	"github.com/sufseq/sufseq/repeats"
	"github.com/sufseq/sufseq/saindex"
)

// InexactTandemColumns are those of AddInexactTandem.
const InexactTandemColumns = "seq start end period copies identity score unit"

// InexactTandems begins a list of tandem arrays: a table, GFF3 or TRF's rows.
func (o Output) InexactTandems(text *saindex.Text) RowWriter[repeats.InexactTandem] {
	switch o.Format {
	case TRF:
		return o.arraysAsTRF(text)
	case GFF3:
		features := o.newTandemFeatures(text)
		return RowWriter[repeats.InexactTandem]{func(a repeats.InexactTandem) error {
			attributes := fmt.Sprintf("period=%d;copies=%.2f;identity=%.2f;unit=%s", len(a.Unit), a.Copies, a.Identity(), a.Unit)
			return features.write(a.Region, len(a.Unit), fmt.Sprint(a.Score), attributes)
		}, features.Close}
	}
	t := o.Table(InexactTandemColumns)
	return RowWriter[repeats.InexactTandem]{func(a repeats.InexactTandem) error { return AddInexactTandem(t, text, a).End() }, t.Close}
}

// AddInexactTandem adds the cells of an array.
func AddInexactTandem(t *table.Writer, text *saindex.Text, a repeats.InexactTandem) *table.Writer {
	return AddRegion(t, text, a.Region).Int(len(a.Unit)).Float(a.Copies, 2).Float(a.Identity(), 2).Int(a.Score).Plain(a.Unit)
}

// arraysAsTRF writes as trf -ngs does: positions from 1, percentages rounded down, and a name only
// before a record's first row.
func (o Output) arraysAsTRF(text *saindex.Text) RowWriter[repeats.InexactTandem] {
	out, record := newStream(o.Writer), -1
	percent := func(part, whole int) int { return 100 * part / max(whole, 1) }
	return RowWriter[repeats.InexactTandem]{func(a repeats.InexactTandem) error {
		if a.Record != record {
			record = a.Record
			out.printf("@%s\n", text.Name(record))
		}
		between := a.WithNeighbours
		out.printf("%d %d %d %.1f %[3]d", a.Start+1, a.End, len(a.Unit), a.Copies)
		out.printf(" %d %d %d", percent(between.Matches, between.All()), percent(between.GapBases, between.All()), a.Score)
		for _, count := range a.Composition {
			out.printf(" %d", percent(count, a.End-a.Start))
		}
		before, after := flanksOf(text, a.Region)
		out.printf(" %.2f %s %s %s %s", a.Entropy(), a.Unit, text.Bases(record, a.Start, a.End), cmp.Or(before, "."), cmp.Or(after, "."))
		return out.put([]byte{'\n'})
	}, out.Close}
}

// flanksOf returns up to 50 bases on each side of a region, which on a circle go on across the origin.
func flanksOf(text *saindex.Text, r saindex.Region) (before, after string) {
	const flank = 50
	if !text.IsCircle(r.Record) {
		return text.Bases(r.Record, r.Start-flank, r.Start), text.Bases(r.Record, r.End, r.End+flank)
	}
	lap := text.Len(r.Record)
	length := min(flank, lap-(r.End-r.Start))
	return basesOf(text, r.Record, r.Start-length+lap, length), basesOf(text, r.Record, r.End, length)
}
