package format

import (
	"fmt"
	"strings"

	"github.com/sufseq/sufseq/internal/output/table"
	"github.com/sufseq/sufseq/repeats"
	"github.com/sufseq/sufseq/saindex"
)

// FamilyWriter writes a row for each repeat, with all its places in one cell.
type FamilyWriter struct {
	*table.Writer
	text      *saindex.Text
	withBases bool
}

// Families begins a list of the repeats of text.
func (o Output) Families(text *saindex.Text, withBases bool) FamilyWriter {
	return FamilyWriter{o.Table("length copies places" + Extras{Bases: withBases}.columns()), text, withBases}
}

// Write adds a family.
func (w FamilyWriter) Write(f repeats.Family) error {
	places := make([]string, len(f.Copies))
	for i, c := range f.Copies {
		name, end, strand := w.text.Name(c.Record), c.Start+f.Length, table.Sign(c.Reverse)
		if w.IsJSON() {
			places[i] = fmt.Sprintf(`{"seq":%s,"start":%d,"end":%d,"strand":%q}`, table.Quote(name), c.Start, end, strand)
		} else {
			places[i] = fmt.Sprintf("%s:%d-%d:%s", name, c.Start, end, strand)
		}
	}
	w.Int(f.Length).Int(len(f.Copies))
	if w.IsJSON() {
		w.Raw([]byte("[" + strings.Join(places, ",") + "]"))
	} else {
		w.Text(strings.Join(places, " ")) // No name holds a space.
	}
	if w.withBases {
		first := f.Copies[0]
		w.Plain(w.text.Bases(first.Record, first.Start, first.Start+f.Length))
	}
	return w.End()
}
