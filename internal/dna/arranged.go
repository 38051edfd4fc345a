package dna

import (
	"cmp"
	"context"
	"slices"

	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/tuning"
)

// An Oriented record is one that is read as it stands, or as its reverse complement.
type Oriented struct {
	Record  int
	Reverse bool
}

// Arranged returns a text of the given records, as nameless lines. With bothStrands, its reverse
// complement follows as in BothStrands. The copy is on the budget of ctx until release.
func (t *Text) Arranged(ctx context.Context, records []Oriented, bothStrands bool, threads int) (_ *Text, release func(), err error) {
	a := arranging{t, records, make([]int, len(records)+1)}
	for i, r := range records {
		a.starts[i+1] = a.starts[i] + t.Length(r.Record) + 1
	}
	size := a.starts[len(records)]
	positions := size
	if bothStrands {
		positions *= 2
	}
	var whole packer
	plan := new(memory.Plan)
	memory.Array(plan, &whole.bases, PaddedLen(positions))
	memory.Array(plan, &whole.breaks, PaddedLen(positions)/16)
	if err := plan.Take(ctx); err != nil {
		return nil, nil, err
	}
	if err := a.packAll(ctx, &whole, positions, threads); err != nil {
		plan.Free()
		return nil, nil, err
	}
	arranged := whole.finish(catalog{starts: a.starts, nameStarts: make([]int, len(a.starts))})
	arranged.mirrorEnd = size - 1
	return arranged, plan.Free, nil
}

// arranging is a call of Arranged. starts has those of the records on the copy's forward strand.
type arranging struct {
	source  *Text
	records []Oriented
	starts  []int
}

// packAll fills whole. A packer writes a little past its end, so each thread packs into its own, and copies that.
func (a arranging) packAll(ctx context.Context, whole *packer, positions, threads int) error {
	partSize := 64 * tuning.Of(ctx).CopiedWords
	if threads <= 1 || positions <= 4*partSize {
		a.pack(whole, 0, positions)
		return nil
	}
	parts := make([]packer, min(threads, mostCopiers))
	whole.size = positions
	return parallel.Ranges(ctx, len(parts), positions, partSize, func(worker, from, to int) error {
		part := &parts[worker]
		clear(part.bases)
		clear(part.breaks)
		part.size = 0
		part.grow(partSize)
		a.pack(part, from, to)
		copy(whole.bases[from/4:], part.bases[:(part.size+3)/4])
		copyBreaks(whole.breaks[from/64:], part.breaks[:(part.size+63)/64])
		return nil
	})
}

// mostCopiers are as fast as memory.
const mostCopiers = 16

// pack appends the positions [from, to) of the copy to p.
func (a arranging) pack(p *packer, from, to int) {
	for from < to {
		r, offset := a.locate(from)
		start, end := a.source.Start(r.Record), a.source.End(r.Record)
		n := min(end-start-offset, to-from)
		if r.Reverse {
			p.copyReversed(a.source, end-offset-n, end-offset)
		} else {
			p.copyRange(a.source, start+offset, start+offset+n)
		}
		from += n
		if from < to {
			p.putBreak()
			from++
		}
	}
}

// locate returns the record that a position of the copy lies in or just after, as it is read there, and the offset.
func (a arranging) locate(p int) (_ Oriented, offset int) {
	size := a.starts[len(a.records)]
	if p < size {
		next, _ := slices.BinarySearch(a.starts, p+1)
		return a.records[next-1], p - a.starts[next-1]
	}
	// The reverse strand has the last record first, so this counts from the end of the forward one.
	fromEnd := 2*size - p
	next, _ := slices.BinarySearch(a.starts, fromEnd)
	r := a.records[next-1]
	return Oriented{r.Record, !r.Reverse}, a.starts[next] - fromEnd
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
