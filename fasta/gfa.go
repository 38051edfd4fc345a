package fasta

import (
	"bytes"
	"errors"
	"io"
	"strconv"

	"github.com/sufseq/sufseq/internal/dna/iupac"
	"github.com/sufseq/sufseq/internal/input/plain"
)

// gfaFile reads the segments of an assembly graph, in GFA 1 or 2. A segment may have any length.
// Its name and its tags, or a link, may have 16 MiB.
type gfaFile struct {
	*Reader
	// Links may come before or after their segments, so both are kept by name until the end.
	segments map[string]segment
	loops    []loop
	// isLinked has the segments with a link that is no loop.
	isLinked map[string]bool
	// stated is the current segment's length according to GFA 2, or 0. It need not be true.
	stated int
	// hadTags says that the last whole segment had tags.
	hadTags bool
}

type segment struct{ record, length int }

func newGFA(r *Reader) format {
	return &gfaFile{Reader: r, segments: map[string]segment{}, isLinked: map[string]bool{}}
}

func (f *gfaFile) next() error {
	for {
		_, err := f.skipToContent()
		if errors.Is(err, io.EOF) {
			return f.finish()
		}
		if err != nil {
			return err
		}
		switch kind := f.in.peek(2); {
		case bytes.HasPrefix(kind, []byte("S\t")):
			f.in.skip(2)
			return f.beginSegment()
		case bytes.HasPrefix(kind, []byte("L\t")):
			if err := f.readLink(); err != nil {
				return err
			}
		case bytes.HasPrefix(kind, []byte("E\t")):
			if err := f.readEdge(); err != nil {
				return err
			}
		case kind[0] == '>':
			return f.fault(`">" starts a line of a GFA file; was a FASTA file joined to it?`)
		default:
			f.in.skipLine()
		}
	}
}

func (f *gfaFile) finish() error {
	if f.records == 0 {
		return f.fileFault("this GFA file holds no sequence: it has no segment")
	}
	f.closeLoops()
	return io.EOF
}

// readCell appends a cell to dst, and passes over the tab that must follow it.
func (f *gfaFile) readCell(dst []byte) ([]byte, error) {
	for next := f.in.peek(1); len(next) > 0 && !isLineEnd(next[0]); next = f.in.peek(1) {
		f.in.skip(1)
		if next[0] == '\t' {
			return dst, nil
		}
		if len(dst) == maxHeader {
			return nil, f.fault("the name is longer than the limit of %d MiB", maxHeader>>20)
		}
		dst = append(dst, next[0])
	}
	return nil, f.fault("truncated GFA file: the segment ends before its sequence")
}

func (f *gfaFile) beginSegment() error {
	name, err := f.readCell(f.header[:0])
	if err != nil {
		return err
	}
	f.stated = 0
	f.beginRecord(name)
	if next := f.in.peek(1); len(next) > 0 && isDigit(next[0]) {
		length, err := f.readCell(nil)
		if err != nil {
			return err
		}
		f.stated, _ = strconv.Atoi(string(length)) // At worst it is not checked.
	}
	if next := f.in.peek(1); len(next) > 0 && next[0] == '*' {
		return f.fault(`GFA segment %q holds no sequence, only "*"; give the graph that has the sequences`, f.Name())
	}
	return nil
}

func (f *gfaFile) letters() error {
	for len(f.chunk) < chunkSize {
		next := f.in.peek(1)
		if len(next) == 0 || next[0] <= ' ' {
			return f.endSegment(len(next) == 0)
		}
		n := max(plain.Count(next[:min(len(next), chunkSize-len(f.chunk))]), 1)
		if !iupac.InSequence(next[0]) {
			return f.stray()
		}
		f.take(next[:n])
	}
	return nil
}

func (f *gfaFile) endSegment(atEndOfFile bool) error {
	var tags []byte
	for more := true; more && len(tags) <= maxHeader; {
		var piece []byte
		piece, more = f.in.linePiece()
		tags = append(tags, piece...)
	}
	if len(tags) > maxHeader {
		return f.fault("the tags are longer than the limit of %d MiB", maxHeader>>20)
	}
	if atEndOfFile && (f.length < f.stated || f.hadTags || f.length == 0) {
		return f.fault("truncated GFA file: segment %q ends after %d bases; if that is all, end its line", f.Name(), f.length)
	}
	f.segments[string(f.header)] = segment{f.records - 1, f.length}
	f.hadTags = len(bytes.TrimSpace(tags)) > 0
	f.endRecord()
	return nil
}
