package dna

import "errors"

// Sorted is the suffix and LCP arrays of a text, kept in an index.
type Sorted interface {
	// Len returns the number of suffixes.
	Len() int
	// Read fills starts and lcp, of one length, with the rows from rank on.
	Read(rank int, starts []int, lcp []uint32) error
}

// Sorted returns the arrays that came with the text, or nil.
func (t *Text) Sorted() Sorted { return t.sorted }

// Attach gives a new text the arrays of its forward strand, or of both.
func (t *Text) Attach(arrays Sorted, both bool) {
	if both {
		t.sortedBoth = arrays
	} else {
		t.sorted = arrays
	}
}

// Parts is a text in the form in which it is saved.
type Parts struct {
	// Bases has four positions a byte, in PaddedLen bytes.
	Bases []byte
	Len   int
	// Runs has the start and the end of each run of breaks.
	Runs []int
	// Starts and NameStarts have an entry for each record, and one for the end.
	Starts, NameStarts []int
	Names              string
	Sources            []Source
	Masked             bool
	Notes              []Note
	// HasAllNotes is false for a text from before notes were saved.
	HasAllNotes bool
}

// PaddedLen returns the length of Parts.Bases for so many positions.
func PaddedLen(positions int) int { return 16 * ((positions + padding + 63) / 64) }

// Parts takes the text apart. The caller must not change the parts.
func (t *Text) Parts() Parts {
	runs := []int{0}
	for start, end := range t.Stretches(0, t.size) {
		runs = append(runs, start, end)
	}
	runs = append(runs, t.size)
	if runs[1] == 0 {
		runs = runs[2:]
	}
	return Parts{t.bases, t.size, runs, t.starts, t.nameStarts, t.names, t.sources, t.masked, t.notes.list, !t.notes.areLost}
}

// Assemble makes a text that shares the memory of parts, without reading its
// bases. Parts come from files, so all that a method relies on is checked.
func Assemble(parts Parts) (*Text, error) {
	records := len(parts.Starts) - 1
	if records < 0 || len(parts.NameStarts) != records+1 || parts.Starts[0] != 0 || len(parts.Runs)%2 != 0 ||
		!ascends(parts.Starts, 1, parts.Len) || !ascends(parts.NameStarts, 0, len(parts.Names)) || !ascends(parts.Runs, 1, parts.Len) {
		return nil, errors.New("its list of records is inconsistent")
	}
	forward := parts.Starts[records]
	if parts.Len > 2*MaxPositions || len(parts.Bases) != PaddedLen(parts.Len) || parts.Len != forward && parts.Len != 2*forward {
		return nil, errors.New("its sequences have the wrong length")
	}
	t := &Text{
		bases: parts.Bases, breaks: make([]uint64, len(parts.Bases)/16), size: parts.Len, mirrorEnd: forward - 1,
		catalog: catalog{parts.Starts, parts.Names, parts.NameStarts, parts.Sources, parts.Masked, notes{areLost: !parts.HasAllNotes}},
	}
	for i, note := range parts.Notes {
		if note.Record >= records || i > 0 && note.Record <= parts.Notes[i-1].Record {
			return nil, errors.New("its notes are out of order")
		}
		if note.Overlap > 0 && note.Overlap >= t.Length(note.Record) {
			return nil, errors.New("an overlap is as long as its record")
		}
		t.notes.add(note)
	}
	t.nearBreak = make([]uint64, len(t.breaks)>>zoneShift+1)
	for i := 0; i < len(parts.Runs); i += 2 {
		t.markBreaks(parts.Runs[i], parts.Runs[i+1])
	}
	t.markBreaks(t.size, 64*len(t.breaks))
	for record := range records {
		if !t.IsBreak(t.End(record)) {
			return nil, errors.New("a record lacks its separator")
		}
	}
	next := 0
	for _, source := range parts.Sources {
		if source.FirstRecord != next || source.EndRecord < next {
			return nil, errors.New("its list of files is inconsistent")
		}
		next = source.EndRecord
	}
	if next != records {
		return nil, errors.New("its list of files is incomplete")
	}
	return t, nil
}

// ascends reports whether values lie from 0 to limit, at least step apart.
func ascends(values []int, step, limit int) bool {
	least := 0
	for _, value := range values {
		if value < least || value > limit {
			return false
		}
		least = value + step
	}
	return true
}

func (t *Text) markBreaks(from, to int) {
	for from < to {
		n := min(to-from, 64-from&63)
		t.breaks[from>>6] |= (1<<n - 1) << (from & 63)
		t.markZones(from >> 6)
		from += n
	}
}

// markZones notes that a word of the break vector is not zero.
func (t *Text) markZones(word int) {
	for _, zone := range [...]int{word << 6 >> zoneShift, max(word-1, 0) << 6 >> zoneShift} {
		t.nearBreak[zone>>6] |= 1 << (zone & 63)
	}
}
