package fasta

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/biogo/hts/sam"

	"github.com/sufseq/sufseq/internal/dna/iupac"
)

// maxAlignment is the most bytes of a record of SAM or BAM, which is held whole.
const maxAlignment = 256 << 20

// alignmentFile gives each read of SAM or BAM once, as it was sequenced.
type alignmentFile struct {
	*Reader
	kind string
	// read fills in a record's name, flags and sequence, or returns io.EOF.
	read func(*sam.Record) error
	// rest is the letters of the current read that are still to come.
	rest []byte
}

func newSAM(r *Reader) format { return &alignmentFile{Reader: r, kind: "SAM", read: r.readSAM} }

func (f *alignmentFile) next() error {
	for {
		var record sam.Record
		err := f.read(&record)
		if errors.Is(err, io.EOF) && f.records == 0 {
			return f.fileFault("this %s file holds no sequence", f.kind)
		}
		if err != nil {
			return err
		}
		if record.Flags&(sam.Secondary|sam.Supplementary) == 0 {
			return f.begin(&record)
		}
	}
}

func (f *alignmentFile) begin(record *sam.Record) error {
	name := f.header[:0]
	name = append(name, record.Name...)
	switch record.Flags & (sam.Paired | sam.Read1 | sam.Read2) {
	case sam.Paired | sam.Read1:
		name = append(name, "/1"...)
	case sam.Paired | sam.Read2:
		name = append(name, "/2"...)
	}
	f.beginRecord(name)
	f.rest = record.Seq.Expand()
	if len(f.rest) == 0 {
		return f.fault(`read %q holds no sequence, only "*"; give a %s file that has the bases`, f.Name(), f.kind)
	}
	if bytes.IndexByte(f.rest, '=') >= 0 {
		return f.fault(`read %q has "=" for bases of the reference, which the %s file does not hold`, f.Name(), f.kind)
	}
	if record.Flags&sam.Reverse != 0 {
		slices.Reverse(f.rest)
		for i, letter := range f.rest {
			f.rest[i] = iupac.Of(letter).Complement().Letter()
		}
	}
	return nil
}

func (f *alignmentFile) letters() error {
	n := min(len(f.rest), chunkSize)
	f.chunk, f.rest, f.length = append(f.chunk, f.rest[:n]...), f.rest[n:], f.length+n
	f.inRecord = len(f.rest) > 0
	return nil
}

// readSAM passes over the header and the tags. They say nothing of a read's bases, and the
// library refuses many that other programs write.
func (r *Reader) readSAM(record *sam.Record) error {
	const columns, sequenceColumn = 11, 9
	line, err := r.readLine(maxAlignment)
	for err == nil && line[0] == '@' {
		line, err = r.readLine(maxAlignment)
	}
	if err != nil {
		return err
	}
	cells := bytes.SplitN(bytes.TrimRight(line, " "), []byte("\t"), columns+1)
	if len(cells) < columns || len(cells[columns-1]) == 0 {
		return r.fault("truncated SAM file: the line has %d of its %d columns", min(len(cells), columns-1), columns)
	}
	// The library would take U, and any stray letter, for N.
	for i, letter := range cells[sequenceColumn] {
		if set := iupac.Of(letter); set != 0 {
			cells[sequenceColumn][i] = set.Letter()
		} else if letter != '=' && !iupac.InSequence(letter) {
			return r.fault("%q is not a nucleotide code", string(rune(letter)))
		}
	}
	if err := record.UnmarshalSAM(nil, bytes.Join(cells[:columns], []byte("\t"))); err != nil {
		return r.fault("corrupt or truncated SAM file: %w", err)
	}
	return nil
}
