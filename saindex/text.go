package saindex

import "github.com/sufseq/sufseq/internal/dna"

// Text is a list of named DNA sequences, packed at two bits a base. It never
// changes and is safe for concurrent use.
//
// Its alphabet has five symbols: A, C, G, T and the break. N, other ambiguity
// codes and gap marks are breaks, which keep their coordinate and match
// nothing, not even another break.
type Text dna.Text

func (t *Text) packed() *dna.Text { return (*dna.Text)(t) }

// Records returns the number of records.
func (t *Text) Records() int { return t.packed().Records() }

// Name returns the name of a record. Records are numbered from 0.
func (t *Text) Name(record int) string { return t.packed().Name(record) }

// Len returns the length of a record, breaks included.
func (t *Text) Len(record int) int { return t.packed().Length(record) }

// Bases spells [start, end) of a record in upper case, with N for a break.
// The part of the interval that lies outside the record is left out, except that on a
// circle it goes on across the origin, for up to one lap.
func (t *Text) Bases(record, start, end int) string {
	if length := t.Len(record); end > length && start >= 0 && start < length && t.IsCircle(record) {
		return t.Bases(record, start, length) + t.Bases(record, 0, min(end-length, start))
	}
	first := t.packed().Start(record)
	start, end = min(max(start, 0), t.Len(record)), min(end, t.Len(record))
	return string(t.packed().AppendLetters(nil, first+start, first+end))
}

// Place is a 0-based offset on the forward strand of a record.
type Place struct {
	Record, Start int
}

// Region is the interval [Start, End) of a record.
type Region struct {
	Record, Start, End int
}

// Copy is one occurrence of a string. If Reverse is set, the bases from Place on
// are the string's reverse complement.
type Copy struct {
	Place
	Reverse bool
}

// Pair is two intervals of one length that are equal, or reverse complements
// of each other, and cannot be extended on either side.
type Pair struct {
	First, Second Place
	Length        int
	Reverse       bool
}
