package fasta

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/sufseq/sufseq/internal/dna/iupac"
	"github.com/sufseq/sufseq/internal/input/entry"
)

// flatFile reads GenBank and EMBL, whose entries are annotations, numbered lines of sequence,
// and "//". A line may have 16 MiB.
type flatFile struct {
	*Reader
	dialect
	entry entry.Entry
}

type dialect struct {
	name string
	// opening starts an entry's first line, and sequence the line above its bases.
	opening, sequence string
	// note takes in a line of annotation, the first too.
	note func(e *entry.Entry, line []byte)
}

func newGenBank(r *Reader) format {
	return &flatFile{Reader: r, dialect: dialect{"GenBank", "LOCUS", "ORIGIN", (*entry.Entry).NoteGenBank}}
}

func newEMBL(r *Reader) format {
	return &flatFile{Reader: r, dialect: dialect{"EMBL", "ID   ", "SQ", (*entry.Entry).NoteEMBL}}
}

const entryEnd = "//"

func (f *flatFile) next() error {
	line, err := f.skipToEntry()
	if err != nil {
		return err
	}
	f.entry = entry.Entry{}
	firstLine := f.in.line
	for !bytes.HasPrefix(line, []byte(f.sequence)) {
		f.note(&f.entry, line)
		line, err = f.readAnnotation()
		switch {
		case errors.Is(err, io.EOF) || bytes.HasPrefix(line, []byte(f.opening)):
			return f.fault("truncated %s file: entry %q ends before its sequence", f.name, f.entry.Name())
		case err != nil:
			return err
		case bytes.HasPrefix(line, []byte(entryEnd)):
			return f.noSequence()
		}
	}
	if f.entry.IsProtein {
		return f.fault("%s entry %q is protein, and only DNA and RNA are read", f.name, f.entry.Name())
	}
	f.beginRecord(fmt.Appendf(f.header[:0], "%s %s", f.entry.Name(), f.entry.Definition))
	f.headerLine = firstLine
	f.mark(f.records-1, topologyIn(f.entry.Traits))
	return nil
}

// skipToEntry passes over the heading of a release file. Between entries it allows no text, since
// that could be sequence.
func (f *flatFile) skipToEntry() ([]byte, error) {
	for {
		line, err := f.readLine(maxHeader)
		switch {
		case errors.Is(err, io.EOF) && f.records == 0:
			return nil, f.fileFault("the %s file has no entry", f.name)
		case err != nil || bytes.HasPrefix(line, []byte(f.opening)):
			return line, err
		case f.records > 0 && !bytes.HasPrefix(line, []byte(entryEnd)):
			return nil, f.fault("a %s entry should start here with %q; is the file truncated, or joined to another?", f.name, f.opening)
		}
	}
}

// readAnnotation returns the next line that has a keyword. Others are indented, and may start
// with any word.
func (f *flatFile) readAnnotation() ([]byte, error) {
	for {
		for next := f.in.peek(1); len(next) > 0 && isLineEnd(next[0]); next = f.in.peek(1) {
			f.in.endLine()
		}
		const indent = "     "
		if !bytes.HasPrefix(f.in.peek(len(indent)), []byte(indent)) {
			return f.readLine(maxHeader)
		}
		f.in.skipLine()
	}
}

func (f *flatFile) noSequence() error {
	return f.fault("%s entry %q holds no sequence; download it in full, or as FASTA", f.name, f.entry.Name())
}

// letters gives upper case, as the FASTA of an entry has it: lower case means no mask here.
func (f *flatFile) letters() error {
	for len(f.chunk) < chunkSize {
		next := f.in.peek(len("CONTIG"))
		switch {
		case len(next) == 0:
			return f.endWithoutMark()
		case f.in.atLineStart && bytes.HasPrefix(next, []byte(entryEnd)):
			f.in.skipLine()
			return f.end()
		case f.in.atLineStart && bytes.HasPrefix(next, []byte(f.opening)):
			return f.endWithoutMark()
		case f.in.atLineStart && bytes.HasPrefix(next, []byte("CONTIG")):
			f.in.skipLine()
		case iupac.InSequence(next[0]):
			f.takeWord(next)
		case isDigit(next[0]):
			f.in.skip(1)
		case !f.in.skipSpace():
			return f.stray()
		}
	}
	return nil
}

func (f *flatFile) takeWord(next []byte) {
	n := 0
	for ; n < len(next) && iupac.InSequence(next[n]) && len(f.chunk) < chunkSize; n++ {
		letter := next[n]
		if letter >= 'a' {
			letter -= 'a' - 'A'
		}
		f.chunk = append(f.chunk, letter)
	}
	f.length += n
	f.in.skip(n)
}

func (f *flatFile) end() error {
	f.inRecord = false
	if f.length == 0 {
		return f.noSequence()
	}
	if f.entry.Length > 0 && f.length != f.entry.Length {
		f.warn(f.headerLine, fmt.Sprintf("entry %q has %d bases, but is said to have %d", f.entry.Name(), f.length, f.entry.Length))
	}
	return nil
}

// endWithoutMark accepts an entry that lacks its "//" only if all its bases are there.
func (f *flatFile) endWithoutMark() error {
	if f.length == 0 || f.length != f.entry.Length {
		return f.fault("truncated %s file: entry %q ends after %d bases, without %q", f.name, f.entry.Name(), f.length, entryEnd)
	}
	return f.end()
}

// topologyIn returns the topology that one of words names.
func topologyIn(words []string) Topology {
	for _, word := range words {
		if topology := topologyNamed(word); topology != Unmarked {
			return topology
		}
	}
	return Unmarked
}
