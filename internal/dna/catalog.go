package dna

import "slices"

// Source is a file, or other origin, of consecutive records.
type Source struct {
	Name string
	// FirstRecord and EndRecord bound its records, half-open.
	FirstRecord, EndRecord int
}

// catalog says what the positions of a text belong to.
type catalog struct {
	// starts has each record's first position, then the end of the last
	// record's separator.
	starts []int
	// Record i is called names[nameStarts[i]:nameStarts[i+1]]. One string
	// spares the collector millions of pointers.
	names      string
	nameStarts []int
	sources    []Source
	masked     bool
	notes      notes
}

func (c *catalog) catalogBytes() int64 {
	return int64(8*cap(c.starts)+len(c.names)+8*cap(c.nameStarts)) + c.notes.bytes()
}

// Records returns the number of records.
func (c *catalog) Records() int { return len(c.starts) - 1 }

// Name returns a record's name.
func (c *catalog) Name(record int) string {
	return c.names[c.nameStarts[record]:c.nameStarts[record+1]]
}

// Start returns a record's first position. Start(Records()) is ForwardLen.
func (c *catalog) Start(record int) int { return c.starts[record] }

// End returns the position of the separator that follows a record.
func (c *catalog) End(record int) int { return c.starts[record+1] - 1 }

// ForwardLen returns the number of positions of the forward strand.
func (c *catalog) ForwardLen() int { return c.starts[len(c.starts)-1] }

// Place turns a forward position into a record and an offset in it.
func (c *catalog) Place(p int) (record, offset int) {
	record, found := slices.BinarySearch(c.starts, p)
	if !found {
		record--
	}
	return record, p - c.starts[record]
}

// Masked reports whether lower-case letters were read as breaks.
func (c *catalog) Masked() bool { return c.masked }

// Sources lists where the records came from. The caller must not change it.
func (c *catalog) Sources() []Source { return c.sources }
