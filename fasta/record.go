package fasta

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math/bits"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/sufseq/sufseq/internal/dna/iupac"
	"github.com/sufseq/sufseq/internal/input/charset"
)

// skipToContent passes over blanks and comments, and returns the next byte.
func (r *Reader) skipToContent() (byte, error) {
	for {
		next := r.in.peek(1)
		if len(next) == 0 {
			return 0, r.in.err
		}
		switch first := next[0]; {
		case first == ';':
			r.in.skipLine()
		case first == '@', first == '>', !r.in.skipSpace():
			return first, nil
		}
	}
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
	if (len(header) == 0 || header[0] <= ' ' || header[0] > '~') && firstWord(header) == "" {
		r.warn(r.headerLine, "the record has no name; it is called "+r.Name())
	}
	return nil
}

func (r *Reader) beginRecord(header []byte) {
	r.records++
	r.header, r.headerLine, r.inRecord, r.length = header, r.in.line, true, 0
}

// firstWord decodes the name apart from the description, which may have been
// pasted in from a file of another encoding.
func firstWord(header []byte) string {
	for word := range bytes.FieldsFuncSeq(header, func(r rune) bool { return r <= ' ' }) {
		for name := range strings.FieldsFuncSeq(charset.ToUTF8(word), charset.IsSpace) {
			return name
		}
	}
	return ""
}

// nameAfter makes a record's name from a file's: no folder, suffix or space.
func nameAfter(file string) string {
	name := filepath.Base(file)
	for _, suffix := range []string{".gz", ".bgz", ".xz", ".zst", ".bz2"} {
		name = strings.TrimSuffix(name, suffix)
	}
	if stem := strings.TrimSuffix(name, filepath.Ext(name)); stem != "" {
		name = stem
	}
	return strings.Join(strings.Fields(name), "_")
}

// readLetters fills r.chunk from the current record, and closes the record if
// that ends it.
func (r *Reader) readLetters() error {
	if r.chunk == nil {
		r.chunk = make([]byte, 0, chunkSize)
	}
	r.chunk = r.chunk[:0]
	for len(r.chunk) < chunkSize {
		next := r.in.peek(1)
		if n := countPlain(next[:min(len(next), chunkSize-len(r.chunk))]); n > 0 {
			r.chunk = append(r.chunk, next[:n]...)
			r.length += n
			r.in.skip(n)
			if n < len(next) && next[n] == '\n' {
				r.in.endLine()
			}
			continue
		}
		if len(next) == 0 {
			return r.endAtEOF()
		}
		switch first := next[0]; {
		case iupac.InSequence(first):
			r.chunk = append(r.chunk, first)
			r.length++
			r.in.skip(1)
		case r.in.atLineStart && first == '>' && !r.fastq:
			r.endRecord()
			return nil
		case r.in.atLineStart && first == '+' && r.fastq:
			r.endRecord()
			return r.skipQuality()
		case r.in.atLineStart && first == ';':
			r.in.skipLine()
		case '0' <= first && first <= '9':
			r.in.skip(1)
		case !r.in.skipSpace():
			return r.stray()
		}
	}
	return nil
}

func (r *Reader) endRecord() {
	r.inRecord = false
	if r.length == 0 {
		r.warn(r.headerLine, fmt.Sprintf("record %q has no bases", r.Name()))
	}
}

func (r *Reader) endAtEOF() error {
	if r.in.err != io.EOF { //nolint:errorlint // Readers return io.EOF bare.
		return r.in.err
	}
	if r.fastq {
		return r.fault("truncated FASTQ: record %q has no quality", r.Name())
	}
	r.endRecord()
	return nil
}

// skipQuality passes over the "+" line and a quality value for each letter.
// Counting is the only way to find their end, since they may start with "@".
func (r *Reader) skipQuality() error {
	r.in.skipLine()
	values, sequenceLines := 0, r.in.line-r.headerLine-1
	for lines := 0; values < r.length; {
		if len(r.in.peek(1)) == 0 {
			return r.fault("truncated FASTQ: record %q has %d bases and %d quality values", r.Name(), r.length, values)
		}
		// Under a sequence of one line, a second line is the next record and no quality.
		if lines == 1 && sequenceLines == 1 {
			return r.fault("record %q has %d bases and only %d quality values; is it truncated?", r.Name(), r.length, values)
		}
		r.in.endLine()
		for more := true; more; {
			var piece []byte
			piece, more = r.in.linePiece()
			values += countVisible(piece)
		}
		lines += min(values, 1)
	}
	if values > r.length {
		return r.fault("record %q has %d bases, and its quality is shorter or longer than that", r.Name(), r.length)
	}
	return nil
}

// countVisible counts the bytes from "!" to DEL, a word at a time.
func countVisible(b []byte) int {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	n := 0
	for ; len(b) >= 8; b = b[8:] {
		w := binary.LittleEndian.Uint64(b)
		n += bits.OnesCount64((w&^highs + (0x80-'!')*ones) &^ w & highs)
	}
	for _, c := range b {
		if '!' <= c && c < 0x80 {
			n++
		}
	}
	return n
}

// stray explains the character that comes next, which is no part of a sequence.
func (r *Reader) stray() error {
	letter, _ := decode(r.in.unread)
	atLineStart := r.in.atLineStart
	rest, _ := r.in.linePiece()
	switch {
	case r.fastq && atLineStart && (letter == '@' || letter == '>'):
		return r.fault(`truncated FASTQ: record %q has no "+" line and quality`, r.Name())
	case letter == '>':
		return r.fault(`">" inside a sequence line; were two files joined without a newline?`)
	case letter == '@' && atLineStart:
		return r.fault(`"@" starts a line of a FASTA record; was a FASTQ file joined to it?`)
	case unicode.IsControl(letter):
		return r.fault("binary data (byte 0x%02x) in a sequence line", letter)
	case looksLikeProtein(append(r.chunk[max(len(r.chunk)-20, 0):], rest...)) && isAminoAcid(letter):
		return r.fault("%q is not a nucleotide code; record %q looks like protein, and only DNA and RNA are read", string(letter), r.Name())
	}
	return r.fault("%q is not a nucleotide code", string(letter))
}
