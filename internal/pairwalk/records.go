package pairwalk

import (
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/saindex"
)

// Place returns a forward position of text as the library reports it.
func Place(text *dna.Text, p int) saindex.Place {
	record, start := text.Place(p)
	return saindex.Place{Record: record, Start: start}
}

// Region returns a range of positions within one record as the library reports it.
func Region(text *dna.Text, start, end int) saindex.Region {
	record, offset := text.Place(start)
	return saindex.Region{Record: record, Start: offset, End: offset + end - start}
}

// In returns the pair by the records of text.
func (p Pair) In(text *dna.Text) saindex.Pair {
	return saindex.Pair{First: Place(text, p.First), Second: Place(text, p.Second), Length: p.Length, Reverse: p.Reverse}
}

// In returns the copy by the records of text.
func (c Copy) In(text *dna.Text) saindex.Copy {
	return saindex.Copy{Place: Place(text, c.Start), Reverse: c.Reverse}
}
