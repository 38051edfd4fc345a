package dna

import (
	"cmp"
	"context"

	"github.com/sufseq/sufseq/internal/job/memory"
)

// An Oriented record is one that is read as it stands, or as its reverse complement.
type Oriented struct {
	Record  int
	Reverse bool
}

// Arranged returns a text of the given records, as nameless lines. With bothStrands, its reverse
// complement follows as in BothStrands. The copy is on the budget of ctx until release.
func (t *Text) Arranged(ctx context.Context, records []Oriented, bothStrands bool) (_ *Text, release func(), err error) {
	var p packer
	add := func(record int, reverse bool) {
		if reverse {
			p.copyReversed(t, t.Start(record), t.End(record))
		} else {
			p.copyRange(t, t.Start(record), t.End(record))
		}
		p.putBreak()
	}
	starts := make([]int, len(records)+1)
	for i, r := range records {
		starts[i+1] = starts[i] + t.Length(r.Record) + 1
	}
	size := starts[len(records)]
	positions := size
	if bothStrands {
		positions *= 2
	}
	plan := new(memory.Plan)
	memory.Array(plan, &p.bases, PaddedLen(positions))
	memory.Array(plan, &p.breaks, PaddedLen(positions)/16)
	if err := plan.Take(ctx); err != nil {
		return nil, nil, err
	}
	for _, r := range records {
		add(r.Record, r.Reverse)
	}
	for i := len(records) - 1; bothStrands && i >= 0; i-- {
		add(records[i].Record, !records[i].Reverse)
	}
	arranged := p.finish(catalog{starts: starts, nameStarts: make([]int, len(starts))})
	arranged.mirrorEnd = size - 1
	return arranged, plan.Free, nil
}

// CompareRecords orders records by their symbols alone, the longer first.
func (t *Text) CompareRecords(a, b Oriented) int {
	length := t.Length(a.Record)
	order := cmp.Compare(t.Length(b.Record), length)
	for offset := 0; order == 0 && offset < length; offset += WindowBases {
		n := min(WindowBases, length-offset)
		basesA, breaksA := t.orientedWindow(a, offset, n)
		basesB, breaksB := t.orientedWindow(b, offset, n)
		order = cmp.Or(cmp.Compare(basesA, basesB), cmp.Compare(breaksA, breaksB))
	}
	return order
}

// orientedWindow returns n symbols of a record, from an offset on, with zeros for the rest.
func (t *Text) orientedWindow(r Oriented, offset, n int) (bases, breaks uint64) {
	if r.Reverse {
		return t.reversedWindow(t.End(r.Record)-offset-n, n)
	}
	p := t.Start(r.Record) + offset
	return t.Window(p) >> (64 - 2*n) << (64 - 2*n), t.BreakBits(p) & (1<<n - 1)
}
