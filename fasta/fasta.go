package fasta

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/sufseq/sufseq/internal/dna/iupac"
	"github.com/sufseq/sufseq/internal/input/charset"
	"github.com/sufseq/sufseq/internal/input/plain"
)

// fastaFile reads FASTA, FASTQ, and bases without a header. A header may have 16 MiB.
type fastaFile struct {
	*Reader
	// isBare says that the first record has no header.
	isBare  bool
	isFastq bool
	// blankAt is the number of the record's letters before its last blank, and gapAt the number
	// up to its last "-".
	blankAt, gapAt int
	number         numbering
}

func (f *fastaFile) next() error {
	f.blankAt, f.gapAt, f.number = 0, -1, numbering{}
	if f.isBare && f.records == 0 {
		f.beginRecord([]byte(nameAfter(f.file)))
		return nil
	}
	mark, err := f.skipToContent()
	if mark == '-' && f.skipSeparator() {
		mark, err = f.skipToContent()
	}
	if errors.Is(err, io.EOF) && f.records == 0 {
		f.warn(0, "the file holds no sequence")
	}
	if err != nil {
		return err
	}
	if mark != '>' && mark != '@' {
		return f.fault(`a FASTQ record should start here with "@"; is the quality above longer than its sequence?`)
	}
	f.in.skip(1)
	f.isFastq = mark == '@'
	return f.readHeader()
}

func (r *Reader) readHeader() error {
	header := r.header[:0]
	for more := true; more; {
		var piece []byte
		piece, more = r.in.linePiece()
		if bytes.IndexByte(piece, 0) >= 0 {
			return r.fault("binary data (a zero byte) in a header")
		}
		header = append(header, piece...)
		if len(header) > maxHeader {
			return r.fault("the header is longer than the limit of %d MiB", maxHeader>>20)
		}
	}
	r.beginRecord(header)
	r.mark(r.records-1, topologyOfHeader(header))
	if (len(header) == 0 || header[0] <= ' ' || header[0] > '~') && charset.FirstWord(header) == "" {
		r.warn(r.headerLine, "the record has no name; it is called "+r.Name())
	}
	return nil
}

func (f *fastaFile) letters() error {
	r := f.Reader
	if err := r.offerStretch(); err != nil {
		return err
	}
	// Chunks end at the same letters, whatever stretches were taken.
	size := chunkSize - r.length%chunkSize
	for len(r.chunk) < size {
		next := r.in.peek(1)
		if n := plain.Count(next[:min(len(next), size-len(r.chunk))]); n > 0 {
			r.take(next[:n])
			if n < len(next) && next[n] == '\n' {
				r.in.endLine()
			}
			continue
		}
		if len(next) == 0 {
			return f.endAtEOF()
		}
		if err := f.readOther(next[0]); err != nil || !r.inRecord {
			return err
		}
	}
	return nil
}

// readOther reads what starts with first, which is no plain base.
func (f *fastaFile) readOther(first byte) error {
	startsLine := f.in.atLineStart
	switch {
	case startsLine && first == '+' && f.isFastq:
		f.endRecord()
		return f.skipQuality()
	case startsLine && (first == '>' || first == '@') && f.isFastq:
		return f.fault(`truncated FASTQ: record %q has no "+" line and quality`, f.Name())
	case startsLine && first == '>':
		return f.end()
	case startsLine && first == ';':
		f.in.skipLine()
	// After a gap, "--" is the last line of an aligned record.
	case startsLine && first == '-' && f.gapAt != f.length && f.skipSeparator():
	case iupac.InSequence(first):
		f.take(f.in.unread[:1])
		if first == '-' {
			f.gapAt = f.length
		}
	case isDigit(first):
		return f.skipNumber()
	case f.in.skipSpace():
		f.blankAt = f.length
	default:
		return f.stray()
	}
	return nil
}

func (f *fastaFile) end() error {
	if f.length == 0 && f.number.line > 0 {
		return &Error{f.file, f.number.line, fmt.Errorf("record %q has numbers in place of bases; is this a file of quality values?", f.Name())}
	}
	f.endRecord()
	return nil
}

func (f *fastaFile) endAtEOF() error {
	if f.in.err != io.EOF { //nolint:errorlint // Readers return io.EOF bare.
		return f.in.err
	}
	if f.isFastq {
		return f.fault("truncated FASTQ: record %q has no quality", f.Name())
	}
	return f.end()
}
