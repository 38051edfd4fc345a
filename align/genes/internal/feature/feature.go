// Package feature reads the genes of GenBank, EMBL and GFF3 as plain data. It passes over any sequence.
//
// biogo has no reader for the first two, and its GFF reader refuses version 3.
package feature

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/sufseq/sufseq/fasta"
	"github.com/sufseq/sufseq/internal/input/decompress"
	"github.com/sufseq/sufseq/internal/job/fileerr"
	"github.com/sufseq/sufseq/internal/job/memory"
)

// A Sequence is an annotated record.
type Sequence struct {
	// Name is as package fasta has it, and Alias the locus of an entry, if any.
	Name, Alias string
	// Line is where it is first named.
	Line int
	// The file says that it has the positions [First, Last) from 0. Last is 0 if it does not say.
	First, Last int
	IsCircular  bool
	Features    []*Feature
}

// A Kind is what a feature is.
type Kind int

// The kinds. A Locus is a gene as a whole, beside its products.
const (
	Locus Kind = iota + 1
	CDS
	RNA
)

// A Feature is a gene, or a product of one.
type Feature struct {
	Kind Kind
	// Key is the kind as the file has it, such as "tRNA".
	Key                         string
	Gene, LocusTag, Product, ID string
	Line                        int
	// Parts are in the order in which they are read, unless IsUnordered is set.
	Parts       []Part
	IsUnordered bool
	// IsIncomplete says that a part lies in another record or is not known exactly, so the frame is not.
	IsIncomplete             bool
	IsPseudo, IsTransSpliced bool

	// Code is the number of the genetic code, or 0.
	Code        int
	Translation string
	Exceptions  []Exception
}

// A Part is the positions [Start, End) from 0. On a circle, End may pass the record's length.
type Part struct {
	Start, End int
	Reverse    bool
	// OpenLow and OpenHigh say that the feature goes on beyond Start or End.
	OpenLow, OpenHigh bool
	// Phase is the number of bases before the first whole codon. Only the first part's counts.
	Phase int

	isUnstranded bool
}

// An Exception is a codon that the code does not explain, by the position of its first base.
type Exception struct {
	Position int
	Acid     string
}

// ErrNoAnnotation is the cause for a file of another format.
var ErrNoAnnotation = errors.New("this is no annotation: it is neither GenBank, EMBL nor GFF3")

// A parser takes the lines of one format.
type parser interface {
	// take returns io.EOF if no more lines are wanted.
	take(line []byte) error
	finish() ([]*Sequence, error)
}

// A source is where a parser is.
type source struct {
	file  string
	line  int
	meter *memory.Meter
}

func (s *source) faultAt(line int, format string, args ...any) error {
	return &fasta.Error{File: s.file, Line: line, Err: fmt.Errorf(format, args...)}
}

func (s *source) fault(format string, args ...any) error { return s.faultAt(s.line, format, args...) }

// keep puts a feature with so much text on the budget, and all that is made of it later.
func (s *source) keep(textBytes int) error {
	const bytesPerFeature = 1000
	return s.meter.Set(s.meter.Bytes() + bytesPerFeature + 2*int64(textBytes))
}

const longestLine = 16 << 20

// Read reads a file in any compression and encoding. What it returns stays on the budget of ctx.
func Read(ctx context.Context, r io.Reader, file string) ([]*Sequence, error) {
	at := &source{file: file, meter: memory.NewMeter(ctx)}
	content, err := decompress.Open(r)
	if err != nil {
		return nil, at.faultAt(0, "%w", fileerr.WithoutPath(err))
	}
	lines := bufio.NewScanner(content)
	lines.Buffer(make([]byte, 64<<10), longestLine)
	lines.Split(splitLines)
	var p parser
	for err == nil && lines.Scan() {
		at.line++
		line := bytes.TrimRight(bytes.TrimPrefix(lines.Bytes(), []byte("\ufeff")), " \t\x1a")
		if p == nil {
			p, err = at.parserFor(line)
		}
		if p != nil && len(line) > 0 {
			err = p.take(line)
		}
		if err == nil && at.line%4096 == 0 {
			err = ctx.Err()
		}
	}
	switch failure := lines.Err(); {
	case errors.Is(failure, bufio.ErrTooLong) && p != nil:
		return nil, at.faultAt(at.line+1, "the line is longer than the limit of %d MiB", longestLine>>20)
	case failure != nil && !errors.Is(failure, bufio.ErrTooLong):
		return nil, at.faultAt(0, "%w", fileerr.WithoutPath(failure))
	case p == nil:
		return nil, at.faultAt(0, "%w", ErrNoAnnotation)
	case err != nil && !errors.Is(err, io.EOF):
		return nil, err
	}
	return p.finish()
}

// parserFor returns nil for a line that may be a title or a comment.
func (s *source) parserFor(line []byte) (parser, error) {
	const longestHeading = 200
	switch text := strings.TrimLeft(string(line[:min(len(line), 4096)]), `"`); {
	case strings.HasPrefix(text, "LOCUS"):
		return &flatParser{source: s, dialect: genBank}, nil
	case strings.HasPrefix(text, "ID   "):
		return &flatParser{source: s, dialect: embl}, nil
	case strings.HasPrefix(text, "##gff-version"), strings.HasPrefix(text, "##sequence-region"), isGFFRow(text):
		return newGFFParser(s), nil
	case strings.HasPrefix(text, ">"), strings.ContainsRune(text, 0), s.line > longestHeading && !strings.HasPrefix(text, "#"):
		return nil, io.EOF
	}
	return nil, nil
}

// splitLines ends a line at LF, CRLF or a lone CR.
func splitLines(data []byte, atEOF bool) (advance int, line []byte, err error) {
	// Looking at a piece at a time keeps a file without LF from costing a buffer for each line.
	const piece = 256
	for from := 0; from < len(data); from += piece {
		part := data[from:min(from+piece, len(data))]
		end := bytes.IndexByte(part, '\n')
		if end >= 0 {
			part = part[:end]
		}
		if carriage := bytes.IndexByte(part, '\r'); carriage >= 0 {
			end = carriage
		}
		switch at := from + end; {
		case end < 0:
		case bytes.HasPrefix(data[at:], []byte("\r\n")):
			return at + 2, data[:at], nil
		case data[at] == '\n' || at+1 < len(data) || atEOF:
			return at + 1, data[:at], nil
		}
	}
	if atEOF && len(data) > 0 {
		return len(data), data, nil
	}
	return 0, nil, nil
}

// kindOf returns that of a feature's key, or 0 for one that is passed over.
func kindOf(key string) Kind {
	switch key {
	case "CDS", "cds", "pseudogenic_CDS":
		return CDS
	case "gene", "pseudogene":
		return Locus
	case "mRNA", "precursor_RNA":
		return 0
	}
	switch {
	case strings.HasSuffix(key, "_gene"):
		return Locus
	case strings.HasSuffix(key, "RNA"):
		return RNA
	}
	return 0
}
