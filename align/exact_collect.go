package align

import (
	"cmp"
	"context"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/spill"
	"github.com/sufseq/sufseq/internal/pairwalk"
	"github.com/sufseq/sufseq/saindex"
)

// collector takes the scanners' matches in order, and yields those that are wanted.
type collector struct {
	*prepared
	query *dna.Text
	yield func(saindex.Pair) error

	skipped    Skipped
	skippedEnd int
	// In MUM mode, the matches of one strand of one record wait in byRef. Those whose
	// reference interval lies within no other's then pass through byQuery.
	strand         saindex.Copy
	byRef, byQuery *spill.Sorter
}

func newCollector(r *prepared, query *dna.Text, spare int64, yield func(saindex.Pair) error) *collector {
	c := &collector{prepared: r, query: query, yield: yield, byRef: spill.NewSorter(r.opts.TempDir), byQuery: spill.NewSorter(r.opts.TempDir)}
	c.byRef.Allow(spare)
	c.byQuery.Allow(spare)
	return c
}

func (c *collector) close() {
	c.byRef.Close()
	c.byQuery.Close()
}

func (c *collector) pair(m match) saindex.Pair {
	start, reverse := c.query.Forward(m.query, m.length)
	return saindex.Pair{First: pairwalk.Place(c.text, m.ref), Second: pairwalk.Place(c.query, start), Length: m.length, Reverse: reverse}
}

func (c *collector) add(ctx context.Context, m match) error {
	if m.ref < 0 {
		// A region that overlaps the last one or touches it extends that one.
		if m.query > c.skippedEnd || m.end() < c.skippedEnd || c.skipped.Regions == 0 {
			c.skipped.Regions, c.skippedEnd = c.skipped.Regions+1, m.query
		}
		c.skipped.Bases, c.skippedEnd = c.skipped.Bases+m.end()-c.skippedEnd, m.end()
		return nil
	}
	pair := c.pair(m)
	if c.opts.Mode != MUM {
		return c.yield(pair)
	}
	if strand := (saindex.Copy{Place: saindex.Place{Record: pair.Second.Record}, Reverse: pair.Reverse}); strand != c.strand {
		if err := c.flush(ctx); err != nil {
			return err
		}
		c.strand = strand
	}
	return c.byRef.Add(spill.Row{A: m.ref, B: -m.length, C: m.query})
}

// flush yields the waiting matches that are unique in the query. A second copy of a
// match's bases there would extend to a match that holds its reference interval.
func (c *collector) flush(ctx context.Context) error {
	var last match
	lastIsUnique, reach := false, 0
	keepLast := func() error {
		if !lastIsUnique {
			return nil
		}
		return c.byQuery.Add(spill.Row{A: last.query, B: last.ref, C: last.length})
	}
	err := c.byRef.Drain(ctx, func(row spill.Row) error {
		m := match{row.A, row.C, -row.B}
		lastIsUnique = lastIsUnique && (m.ref != last.ref || m.length != last.length)
		err := keepLast()
		last, lastIsUnique, reach = m, m.ref+m.length > reach, max(reach, m.ref+m.length)
		return err
	})
	if err = cmp.Or(err, keepLast()); err != nil {
		return err
	}
	return c.byQuery.Drain(ctx, func(row spill.Row) error { return c.yield(c.pair(match{row.B, row.A, row.C})) })
}
