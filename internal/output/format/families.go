package format

import (
	"fmt"
	"strings"

	"github.com/sufseq/sufseq/internal/output/table"
	"github.com/sufseq/sufseq/repeats"
	"github.com/sufseq/sufseq/saindex"
)

// Families begins a row for each repeat of text, with all its places in one cell.
func (o Output) Families(text *saindex.Text, withBases bool) RowWriter[repeats.Family] {
	t := o.Table("length copies places" + Extras{Bases: withBases}.columns())
	return RowWriter[repeats.Family]{func(f repeats.Family) error {
		places := make([]string, len(f.Copies))
		for i, c := range f.Copies {
			name, end, strand := text.Name(c.Record), c.Start+f.Length, table.Sign(c.Reverse)
			if t.IsJSON() {
				places[i] = fmt.Sprintf(`{"seq":%s,"start":%d,"end":%d,"strand":%q}`, table.Quote(name), c.Start, end, strand)
			} else {
				places[i] = fmt.Sprintf("%s:%d-%d:%s", name, c.Start, end, strand)
			}
		}
		t.Int(f.Length).Int(len(f.Copies))
		if t.IsJSON() {
			t.Raw([]byte("[" + strings.Join(places, ",") + "]"))
		} else {
			t.Text(strings.Join(places, " ")) // No name holds a space.
		}
		if withBases {
			first := f.Copies[0]
			t.Plain(text.Bases(first.Record, first.Start, first.Start+f.Length))
		}
		return t.End()
	}, t.Close}
}
