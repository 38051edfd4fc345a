package format

import (
	"github.com/sufseq/sufseq/internal/output/table"
	"github.com/sufseq/sufseq/repeats"
)

// Inexact begins the pair table for repeats of any kind, with their mismatches if those were allowed.
func (o Output) Inexact(g Genome, withBases, withMismatches bool) RowWriter[repeats.Inexact] {
	columns := PairColumns + Extras{Bases: withBases}.columns()
	if withMismatches {
		columns += " mismatches"
	}
	t := o.Table(columns)
	return RowWriter[repeats.Inexact]{func(r repeats.Inexact) error {
		t.Interval(g.Name(r.First.Record), r.First.Start, r.Length).Interval(g.Name(r.Second.Record), r.Second.Start, r.Length)
		t.Int(r.Length).Plain("+-RC"[r.Kind:][:1])
		if withBases {
			t.Plain(g.Bases(r.First.Record, r.First.Start, r.First.Start+r.Length))
		}
		if withMismatches {
			t.Int(r.Mismatches)
		}
		return t.End()
	}, t.Close}
}

// REPuter begins its columns: a length and a start from 0, the kind, the same for the second copy,
// minus the mismatches, and the E-value. REPuter reads one sequence; of several, both names follow.
func (o Output) REPuter(g Genome, opts repeats.InexactOptions) RowWriter[repeats.Inexact] {
	out := newStream(o.Writer)
	out.printf("# %d %d %d %s\n", g.Positions(), -opts.Mismatches, opts.MinLength, table.Cell(g.File))
	return RowWriter[repeats.Inexact]{func(r repeats.Inexact) error {
		bases := g.Positions()
		if opts.PerSequence {
			bases = g.Len(r.First.Record)
		}
		out.printf("%5d %8d %c %5d %8d %3d %.2e", r.Length, r.First.Start, "FPRC"[r.Kind], r.Length, r.Second.Start, -r.Mismatches, r.EValue(bases))
		if g.Records() > 1 {
			out.printf(" %s %s", g.Name(r.First.Record), g.Name(r.Second.Record))
		}
		return out.put([]byte{'\n'})
	}, out.Close}
}
