package saindex

import (
	"encoding/binary"
	"errors"

	"github.com/sufseq/sufseq/internal/dna"
)

// The NOTE section starts with a number, which is 1 if the notes are complete. Then each has its
// record, its topology and its description's length, and that description.
const (
	notesHeadBytes = 8
	noteHeadBytes  = 24
)

func encodeNotes(notes []dna.Note, areComplete bool) []byte {
	b := make([]byte, notesHeadBytes)
	if areComplete {
		b[0] = 1
	}
	for _, note := range notes {
		if note.Topology == dna.Unmarked && note.Description == "" {
			continue
		}
		b = append(b, littleEndian([]int{note.Record, int(note.Topology), len(note.Description)})...)
		b = append(b, note.Description...)
	}
	return b
}

// parseNotes takes an absent section for incomplete notes.
func parseNotes(b []byte) (notes []dna.Note, areComplete bool, err error) {
	if len(b) < notesHeadBytes {
		return nil, false, nil
	}
	number := func(i int) uint64 { return binary.LittleEndian.Uint64(b[8*i:]) }
	areComplete = number(0) == 1
	for b = b[notesHeadBytes:]; len(b) > 0; b = b[noteHeadBytes+number(2):] {
		if len(b) < noteHeadBytes || number(0) > dna.MaxPositions || number(1) > uint64(dna.Circular) || number(2) > uint64(len(b)-noteHeadBytes) {
			return nil, false, errors.New("its notes are inconsistent")
		}
		notes = append(notes, dna.Note{Record: int(number(0)), Topology: dna.Topology(number(1)), Description: string(b[noteHeadBytes:][:number(2)])})
	}
	return notes, areComplete, nil
}

// The OVLP section has a record and its overlap, by record, for each that has one.
const overlapBytes = 16

func encodeOverlaps(notes []dna.Note) (b []byte) {
	for _, note := range notes {
		if note.Overlap > 0 {
			b = append(b, littleEndian([]int{note.Record, note.Overlap})...)
		}
	}
	return b
}

// addOverlaps merges the section into notes. dna.Assemble checks the order and the lengths.
func addOverlaps(notes []dna.Note, b []byte) (merged []dna.Note, err error) {
	if len(b) == 0 {
		return notes, nil
	}
	if len(b)%overlapBytes != 0 {
		return nil, errors.New("its overlaps are incomplete")
	}
	for ; len(b) > 0; b = b[overlapBytes:] {
		record, overlap := binary.LittleEndian.Uint64(b), binary.LittleEndian.Uint64(b[8:])
		if record > dna.MaxPositions || overlap > dna.MaxPositions {
			return nil, errors.New("its overlaps are inconsistent")
		}
		note := dna.Note{Record: int(record)}
		for len(notes) > 0 && notes[0].Record < note.Record {
			merged, notes = append(merged, notes[0]), notes[1:]
		}
		if len(notes) > 0 && notes[0].Record == note.Record {
			note, notes = notes[0], notes[1:]
		}
		note.Overlap = int(overlap)
		merged = append(merged, note)
	}
	return append(merged, notes...), nil
}
