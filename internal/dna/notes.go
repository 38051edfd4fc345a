package dna

import (
	"cmp"
	"slices"
)

// Topology is what a file says of a record's shape. The values are those of fasta.Topology, and
// are saved in indexes.
type Topology uint8

// The topologies.
const (
	Unmarked Topology = iota
	Linear
	Circular
)

// A Note is what a file says of a record, beside its name and its bases.
type Note struct {
	Record      int
	Topology    Topology
	Description string
	// Overlap is the number of its last bases that repeat its first, and is below its length.
	Overlap int
	// IsCircle is the user's choice, and is not saved.
	IsCircle bool
}

// notes has a Note for each record of which anything is said.
type notes struct {
	list []Note
	// areLost says that some records came from an index that did not save their notes.
	areLost    bool
	hasCircles bool
	// textBytes is the length of all descriptions.
	textBytes int
}

func (n *notes) add(note Note) {
	if note.Topology != Unmarked || note.Description != "" || note.Overlap > 0 || note.IsCircle {
		n.hasCircles = n.hasCircles || note.IsCircle
		n.list, n.textBytes = append(n.list, note), n.textBytes+len(note.Description)
	}
}

func (n *notes) bytes() int64 {
	const perNote = 80 // With the list's growth.
	return int64(perNote*cap(n.list) + n.textBytes)
}

// sort orders the list by record, and joins the notes of each.
func (n *notes) sort() {
	slices.SortStableFunc(n.list, func(a, b Note) int { return cmp.Compare(a.Record, b.Record) })
	joined := n.list[:0]
	for _, note := range n.list {
		if last := len(joined) - 1; last >= 0 && joined[last].Record == note.Record {
			joined[last].Topology = cmp.Or(note.Topology, joined[last].Topology)
			joined[last].Description += note.Description
			joined[last].Overlap = cmp.Or(note.Overlap, joined[last].Overlap)
		} else {
			joined = append(joined, note)
		}
	}
	n.list = joined
}

// AddNote says more of a record. Notes may come in any order.
func (b *Builder) AddNote(note Note) { b.notes.add(note) }

// Note returns what is said of a record.
func (t *Text) Note(record int) Note {
	i, found := slices.BinarySearchFunc(t.notes.list, record, func(n Note, record int) int { return cmp.Compare(n.Record, record) })
	if !found {
		return Note{Record: record}
	}
	return t.notes.list[i]
}

// Notes returns the notes that say anything, by record. They are incomplete if the text came from
// an index that lacks them. The caller must not change them.
func (t *Text) Notes() (_ []Note, areComplete bool) { return t.notes.list, !t.notes.areLost }
