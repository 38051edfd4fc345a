package dna

import (
	"context"
	"slices"

	"github.com/sufseq/sufseq/internal/job/memory"
)

// WithCircles returns the text in which the records that isCircle chooses are circles. It shares the
// bases and the positions, unless a circle has an overlap to lose. An analysis unrolls the circles,
// and folds its results back.
func (t *Text) WithCircles(isCircle func(Note) bool) *Text {
	chosen := t.ChooseCircles(isCircle)
	if chosen.HasOverlaps() {
		return chosen.WithoutOverlaps()
	}
	return chosen
}

// ChooseCircles is WithCircles for a text whose positions must stay, as an index's must. The
// overlaps stay too. Ring and Junctions allow for them, but no analysis does.
func (t *Text) ChooseCircles(isCircle func(Note) bool) *Text {
	other := *t
	other.notes = notes{areLost: t.notes.areLost}
	for record := range t.Records() {
		note := t.Note(record)
		note.IsCircle = isCircle(note) && t.Length(record) > 0
		other.notes.add(note)
	}
	return &other
}

// Length returns the number of positions of a record.
func (t *Text) Length(record int) int { return t.End(record) - t.Start(record) }

// IsCircle reports whether a record is taken for a circle.
func (t *Text) IsCircle(record int) bool { return t.notes.hasCircles && t.Note(record).IsCircle }

// HasCircles reports whether any is.
func (t *Text) HasCircles() bool { return t.notes.hasCircles }

// HasCircularMark reports whether a file has marked any record as circular, whatever it is taken for.
func (t *Text) HasCircularMark() bool {
	return slices.ContainsFunc(t.notes.list, func(note Note) bool { return note.Topology == Circular })
}

// Circles returns the records that are taken for circles.
func (t *Text) Circles() (records []int) {
	for _, note := range t.notes.list {
		if note.IsCircle {
			records = append(records, note.Record)
		}
	}
	return records
}

// A Ring reads a record at any offset: round and round if it is a circle, and else with breaks
// beyond its ends.
type Ring struct {
	text          *Text
	start, Length int
	IsCircle      bool
}

// Ring returns a record's.
func (t *Text) Ring(record int) Ring {
	return Ring{t, t.Start(record), t.Length(record) - t.Overlap(record), t.IsCircle(record)}
}

// Fold returns the offset within a circle that another stands for.
func (r Ring) Fold(offset int) int {
	if !r.IsCircle {
		return offset
	}
	return (offset%r.Length + r.Length) % r.Length
}

// Symbol returns the symbol at an offset, or its complement.
func (r Ring) Symbol(offset int, complement bool) byte {
	offset = r.Fold(offset)
	if offset < 0 || offset >= r.Length {
		return Break
	}
	symbol := r.text.Symbol(r.start + offset)
	if complement && symbol != Break {
		return T - symbol
	}
	return symbol
}

// Unroll returns a text of lines, in which each circle has its last bases in front and its first
// ones behind: so many, and at most all. The copy is on the budget of ctx until release.
func (t *Text) Unroll(ctx context.Context, before, after int) (_ *Text, release func(), err error) {
	size := t.ForwardLen()
	for _, record := range t.Circles() {
		size += min(before, t.Length(record)) + min(after, t.Length(record))
	}
	if size > MaxPositions {
		return nil, nil, ErrTooLong
	}
	copied := memory.Allowance(PackedBytes(size) + 2*t.catalogBytes())
	if err := copied.Take(ctx); err != nil {
		return nil, nil, err
	}
	var b Builder
	b.Grow(size + 1)
	for record := range t.Records() {
		start, end, reach := t.Start(record), t.End(record), 0
		if t.IsCircle(record) {
			reach = end - start
		}
		b.BeginRecord(t.Name(record))
		b.AddRange(t, end-min(before, reach), end)
		b.AddRange(t, start, end)
		b.AddRange(t, start, start+min(after, reach))
	}
	unrolled := b.Finish()
	return unrolled, func() {
		unrolled.Discard()
		copied.Free()
	}, nil
}

// Junctions returns a record for each of circles: its last reach bases, and then its first. Every
// window of reach+1 bases there crosses the origin. A shorter circle gives all its bases twice.
func (t *Text) Junctions(circles []int, reach int) *Text {
	var b Builder
	for _, record := range circles {
		start, end := t.Start(record), t.End(record)-t.Overlap(record)
		own := min(reach, end-start)
		b.BeginRecord("")
		b.AddRange(t, end-own, end)
		b.AddRange(t, start, start+own)
	}
	return b.Finish()
}

// Transformed returns the forward positions read backwards, or complemented, or both, as one record.
// Read backwards, position p comes to ForwardLen()-2-p.
func (t *Text) Transformed(backwards, complemented bool) *Text {
	const batch = 4096
	letters := Letters
	if backwards != complemented {
		letters = "TGCAN" // A reverse View has complemented the bases already.
	}
	size := max(t.ForwardLen()-1, 0)
	view := View{t, 0, false}
	if backwards {
		view = View{t, size - 1, true}
	}
	var b Builder
	b.Grow(size + 1)
	b.BeginRecord("")
	part := make([]byte, 0, batch)
	for from := 0; from < size; from += batch {
		b.AddLetters(view.Append(part, letters, from, min(from+batch, size)))
	}
	return b.Finish()
}
