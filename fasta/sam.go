package fasta

import (
	"bytes"
	"errors"
	"fmt"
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
	// read fills in a record's name, flags, CIGAR and sequence, or returns io.EOF.
	read func(*sam.Record) error
	// rest is the letters of the current read that are still to come.
	rest []byte
	// empty has the reads without bases, and clipped those whose primary alignment lacks some.
	empty, clipped tally
}

// A tally sums up the reads that share an oddity, for one warning.
type tally struct {
	count int
	// name and line are the first one's.
	name string
	line int
}

func (t *tally) add(name string, line int) {
	if t.count == 0 {
		t.name, t.line = name, line
	}
	t.count++
}

func (t tally) String() string {
	if t.count == 1 {
		return fmt.Sprintf("1 read, %q", t.name)
	}
	return fmt.Sprintf("%d reads, such as %q", t.count, t.name)
}

func newSAM(r *Reader) format { return &alignmentFile{Reader: r, kind: "SAM", read: r.readSAM} }

func (f *alignmentFile) next() error {
	for {
		var record sam.Record
		err := f.read(&record)
		if errors.Is(err, io.EOF) {
			return f.finish()
		}
		if err != nil {
			return err
		}
		if record.Flags&(sam.Secondary|sam.Supplementary) != 0 {
			continue
		}
		if record.Seq.Length == 0 {
			f.empty.add(record.Name, f.in.line)
			continue
		}
		if slices.ContainsFunc(record.Cigar, isHardClip) {
			f.clipped.add(record.Name, f.in.line)
		}
		return f.begin(&record)
	}
}

func isHardClip(op sam.CigarOp) bool { return op.Type() == sam.CigarHardClipped && op.Len() > 0 }

func (f *alignmentFile) finish() error {
	switch {
	case f.records == 0 && f.empty.count > 0:
		return f.fileFault(`this %s file holds no sequence, only "*" for %v; give one that has the bases`, f.kind, f.empty)
	case f.records == 0:
		return f.fileFault("this %s file holds no sequence", f.kind)
	}
	if f.empty.count > 0 {
		f.warn(f.empty.line, fmt.Sprintf("no bases in %v; such reads are skipped", f.empty))
	}
	if f.clipped.count > 0 {
		f.warn(f.clipped.line, fmt.Sprintf("a hard clip has cut bases from %v; only those that are left are read", f.clipped))
	}
	return io.EOF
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
	// A read that is trimmed to nothing may have two empty cells in place of "*".
	if len(cells) < columns || len(cells[columns-1]) == 0 && len(cells[sequenceColumn]) > 0 {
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
