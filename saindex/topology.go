package saindex

import (
	"errors"

	"github.com/sufseq/sufseq/internal/dna"
)

// Topology says which records are circles. Repeats, tandem runs, k-mers, exact matches, hits and
// amplicons may then cross a circle's origin: such an interval starts within its record, and ends past
// the record's length. None is longer than its record. Other analyses take every record for a line.
//
// Where an assembly graph says that a record's last bases repeat its first, a circle ends before
// that overlap, and a line keeps it.
type Topology int

// The topologies.
const (
	AllLinear Topology = iota
	AllCircular
	// AsMarked takes a record for a circle if its file says so.
	AsMarked
)

// ErrNoMarks refuses AsMarked for sequences from an index of the first release.
var ErrNoMarks = errors.New("the index was saved without the marks of its circles; build it again, or take all records for circles")

// withTopology leaves the overlaps in place.
func withTopology(text *dna.Text, topology Topology) (*dna.Text, error) {
	if _, areComplete := text.Notes(); topology == AsMarked && !areComplete {
		return nil, ErrNoMarks
	}
	return text.ChooseCircles(func(note dna.Note) bool {
		return topology == AllCircular || topology == AsMarked && note.Topology == dna.Circular
	}), nil
}

// WithTopology returns the same sequences with the given circles. If one has an overlap, they are
// a copy without it, to which no later topology restores it.
func (t *Text) WithTopology(topology Topology) (*Text, error) {
	text, err := withTopology(t.packed(), topology)
	if err != nil {
		return nil, err
	}
	if text.HasOverlaps() {
		text = text.WithoutOverlaps()
	}
	return (*Text)(text), nil
}

// WithTopology returns the same index with the given circles. Closing either closes both.
// Len and Suffix still tell of the arrays, which were sorted with any overlaps.
func (ix *Index) WithTopology(topology Topology) (*Index, error) {
	text, err := withTopology(ix.text, topology)
	if err != nil {
		return nil, err
	}
	other := *ix
	other.text = text
	return &other, nil
}

// IsCircle reports whether a record is taken for a circle.
func (t *Text) IsCircle(record int) bool { return t.packed().IsCircle(record) }

// IsCircle reports whether a record is taken for a circle.
func (ix *Index) IsCircle(record int) bool { return ix.text.IsCircle(record) }

// RecordLen returns the length of a record, with its breaks and without a circle's overlap.
func (ix *Index) RecordLen(record int) int { return ix.text.Ring(record).Length }

// Records returns the number of records.
func (ix *Index) Records() int { return ix.text.Records() }
