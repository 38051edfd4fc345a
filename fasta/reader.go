// Package fasta streams the records of sequence files as people save them: compressed
// or not, with any line ending or text encoding, with comments, position numbers or no
// header at all. It reads FASTA, FASTQ, GenBank, EMBL, GFF3, GFA, 2bit, SAM and BAM, and
// tells them by their content. What it cannot read for certain, it refuses with the file,
// the line and the cause.
package fasta

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/sufseq/sufseq/internal/input/charset"
	"github.com/sufseq/sufseq/internal/input/plain"
	"github.com/sufseq/sufseq/internal/job/fileerr"
)

const (
	// maxHeader is the longest header line, in bytes.
	maxHeader = 16 << 20
	// maxWarnings keeps a file of a million empty reads from flooding a log.
	maxWarnings = 10
	// chunkSize is the most letters that one call of Letters returns.
	chunkSize = 32 << 10
)

// Error is a fault in a file.
type Error struct {
	File string
	// Line counts from 1, and is 0 for a fault of the whole file.
	Line int
	Err  error
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s: %v", e.File, e.Err)
	}
	return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Err)
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// Reader reads records in constant memory, however long they are. Call Next for
// each record, then Letters until it returns io.EOF. Every other error is an
// *Error, and is final.
type Reader struct {
	// Warn, if set, hears of oddities that do not stop the reading.
	Warn func(message string)

	file       string
	in         scanner
	compressed bool
	// plainFile is the source, if it is one. offeredAt is the record's length after the last offer to it.
	plainFile *plain.File
	offeredAt int
	// format is nil until the first record is asked for.
	format   format
	err      error
	warnings int

	records    int
	header     []byte
	headerLine int
	// inRecord says that the current record may have more letters.
	inRecord bool
	length   int
	chunk    []byte
	// line is scratch for the formats that take a line, or a record, whole.
	line     []byte
	marks    map[int]Topology
	overlaps map[int]int
}

// NewReader returns a reader of r. file names it in messages, and names a
// sequence that has no header.
func NewReader(r io.Reader, file string) *Reader {
	return &Reader{file: file, in: scanner{source: r, line: 1, atLineStart: true}}
}

// Next moves to the next record, checking what is left of the current one. It
// returns io.EOF after the last.
func (r *Reader) Next() error {
	for r.inRecord && r.err == nil {
		_, _ = r.Letters() // A fault stays in r.err.
	}
	if r.err == nil {
		r.err = r.settle(r.next())
	}
	return r.err
}

func (r *Reader) next() (err error) {
	if r.format == nil {
		r.format, err = r.start()
		if err != nil {
			return err
		}
	}
	return r.format.next()
}

// Name returns the first word of the current record's header, as UTF-8. A
// record without one is called record_N, counting from 1.
func (r *Reader) Name() string {
	if name := charset.FirstWord(r.header); name != "" {
		return name
	}
	return fmt.Sprint("record_", r.records)
}

// Description returns what follows the name in the current record's header, as UTF-8.
func (r *Reader) Description() string {
	header := strings.TrimFunc(charset.ToUTF8(r.header), charset.IsSpace)
	if end := strings.IndexFunc(header, charset.IsSpace); end >= 0 {
		return strings.TrimFunc(header[end:], charset.IsSpace)
	}
	return ""
}

// HoldsReads reports whether the current record is one of FASTQ, SAM or BAM.
func (r *Reader) HoldsReads() bool {
	text, isText := r.format.(*fastaFile)
	_, isAlignment := r.format.(*alignmentFile)
	return isAlignment || isText && text.isFastq
}

// File returns the name that the reader was given.
func (r *Reader) File() string { return r.file }

// Line returns the line on which the current record starts, counting from 1. It is 0 in
// a file without lines.
func (r *Reader) Line() int { return r.headerLine }

// Letters returns the next part of the current record's sequence, valid until
// the next call, or io.EOF at its end. Letters are as in the file: IUPAC codes
// and X in either case, "?" for a missing base, and the gap marks "-", "." and "*".
func (r *Reader) Letters() ([]byte, error) {
	if r.err == nil && r.inRecord {
		r.chunk = slices.Grow(r.chunk[:0], chunkSize)
		r.err = r.settle(r.format.letters())
		if r.err == nil && len(r.chunk) > 0 {
			return r.chunk, nil
		}
	}
	if r.err == nil {
		return nil, io.EOF
	}
	return nil, r.err
}

func (r *Reader) fault(format string, args ...any) error {
	return &Error{r.file, r.in.line, fmt.Errorf(format, args...)}
}

// settle turns what stopped a step into the error to report. Damage to a
// compressed file shows first as nonsense in its content, so the damage is
// looked for, a little further on, before the content is blamed.
func (r *Reader) settle(err error) error {
	if err == nil {
		return nil
	}
	_, isFault := errors.AsType[*Error](err)
	if isFault && r.compressed && r.in.err == nil {
		const lookAhead = 64 << 20
		_, r.in.err = io.CopyN(io.Discard, r.in.source, lookAhead)
	}
	if r.in.err != nil && !errors.Is(r.in.err, io.EOF) {
		err, isFault = r.in.err, false
	}
	if isFault || errors.Is(err, io.EOF) {
		return err
	}
	return &Error{r.file, 0, fileerr.WithoutPath(err)}
}

func (r *Reader) warn(line int, message string) {
	r.warnings++
	switch {
	case r.Warn == nil:
	case r.warnings <= maxWarnings:
		r.Warn((&Error{r.file, line, errors.New(message)}).Error())
	case r.warnings == maxWarnings+1:
		r.Warn(r.file + ": further warnings are not shown")
	}
}
