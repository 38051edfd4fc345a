package fasta

import (
	"fmt"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/sufseq/sufseq/internal/input/plain"
	"github.com/sufseq/sufseq/internal/job/lazy"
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

func (r *Reader) beginRecord(header []byte) {
	r.records++
	r.header, r.headerLine, r.inRecord, r.length = header, r.in.line, true, 0
	r.offeredAt = 0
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

func (r *Reader) endRecord() {
	r.inRecord = false
	if r.length == 0 {
		r.warn(r.headerLine, fmt.Sprintf("record %q has no bases", r.Name()))
	}
}

// take adds the letters that come next to the chunk.
func (r *Reader) take(letters []byte) {
	r.chunk = append(r.chunk, letters...)
	r.length += len(letters)
	r.in.skip(len(letters))
}

// placeholder matches the end of what BioMart exports for a sequence that it lacks.
var placeholder = lazy.Regexp(`(?i)unavailable|not available|is annotated`)

// stray explains the character that comes next, which is no part of a sequence.
func (r *Reader) stray() error {
	letter, _ := decode(r.in.unread)
	atLineStart := r.in.atLineStart
	r.in.peek(longestPiece) // The message must not depend on where the buffer ends.
	rest, _ := r.in.linePiece()
	switch {
	case placeholder().Match(rest):
		return r.fault(`record %q has a note in place of its bases, as in "Sequence unavailable"; remove the record`, r.Name())
	case letter == '>':
		return r.fault(`">" inside a sequence line; were two files joined without a newline?`)
	case letter == '@' && atLineStart:
		return r.fault(`"@" starts a line of a FASTA record; was a FASTQ file joined to it?`)
	case unicode.IsControl(letter):
		return r.fault("binary data (byte 0x%02x) in a sequence line", letter)
	case looksLikeProtein(append(r.chunk[max(len(r.chunk)-plain.ContextLetters, 0):], rest...)) && isAminoAcid(letter):
		return r.fault("%q is not a nucleotide code; record %q looks like protein, and only DNA and RNA are read", string(letter), r.Name())
	}
	return r.fault("%q is not a nucleotide code", string(letter))
}
