package dna

import "slices"

// Overlap returns the number of a circle's last positions that repeat its first, and so are no
// part of it. A line has none.
func (t *Text) Overlap(record int) int {
	if !t.IsCircle(record) {
		return 0
	}
	return t.Note(record).Overlap
}

// HasOverlaps reports whether any circle has one.
func (t *Text) HasOverlaps() bool {
	return slices.ContainsFunc(t.notes.list, func(note Note) bool { return note.IsCircle && note.Overlap > 0 })
}

// WithoutOverlaps returns a copy of the forward strand in which each circle ends before its
// overlap. Later records move up, so no sorted arrays come with it.
func (t *Text) WithoutOverlaps() *Text {
	c := t.catalog
	c.starts, c.notes = make([]int, 1, len(t.starts)), notes{areLost: t.notes.areLost}
	var p packer
	p.grow(t.ForwardLen())
	for record := range t.Records() {
		overlap := t.Overlap(record)
		p.copyRange(t, t.Start(record), t.End(record)-overlap)
		p.putBreak()
		c.starts = append(c.starts, p.size)
		note := t.Note(record)
		note.Overlap -= overlap
		c.notes.add(note)
	}
	return p.finish(c)
}

// Tails returns a record for each of circles: its last reach bases, or all, and then its overlap.
func (t *Text) Tails(circles []int, reach int) *Text {
	var b Builder
	for _, record := range circles {
		from := max(t.End(record)-t.Overlap(record)-reach, t.Start(record))
		b.BeginRecord("")
		b.AddRange(t, from, t.End(record))
	}
	return b.Finish()
}
