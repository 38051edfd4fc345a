package fasta

import (
	"bytes"
	"fmt"
	"regexp"
)

// A format finds the records of one kind of file. Both methods work on the Reader's state.
type format interface {
	// next begins the next record, or returns io.EOF.
	next() error
	// letters adds to the empty chunk, and ends the record if no more follow.
	letters() error
}

const samAlignment = `(?:[^\t\r\n]+\t\d+\t[^\t\r\n]+\t\d+\t\d+\t(?:[^\t\r\n]+\t){4})`

// otherFormats are those that are read beside FASTA and FASTQ, by how their files start.
var otherFormats = []struct {
	signature
	open func(*Reader) format
}{
	{signature{magics: []string{bamMagic}}, newBAM},
	{signature{magics: []string{"\x43\x27\x41\x1a", "\x1a\x41\x27\x43"}}, newTwoBit},
	{signature{pattern: `\A(?:@(?:HD|SQ|RG|PG)\t[A-Z][A-Z]:|@CO\t|` + samAlignment + ")"}, newSAM},
	{signature{pattern: `(?m)^LOCUS +\S+.* (?:bp|aa)\b|\ALOCUS\s`}, newGenBank},
	{signature{pattern: `(?m)^ID   \S`}, newEMBL},
	{signature{pattern: `(?m)^(?:##gff-version|##FASTA|(?:[^\t\r\n]+\t){3}\d+\t\d+\t[^\t\r\n]+\t[-+.?]\t)`}, newGFF},
	{signature{pattern: `(?m)^(?:H\t\w\w:[A-Za-z]:|S\t\S+\t(?:\d+\t)?[A-Za-z*]|L\t\S+\t[+-]\t|E\t\S+\t\S+[+-]\t\S+[+-]\t)`}, newGFA},
}

// A signature is how a kind of file starts: with one of magics, or else as pattern says.
type signature struct {
	magics  []string
	pattern string
}

func (s signature) matches(start []byte) bool {
	for _, magic := range s.magics {
		if bytes.HasPrefix(start, []byte(magic)) {
			return true
		}
	}
	return s.pattern != "" && regexp.MustCompile(s.pattern).Match(start)
}

// startOf returns the part of a file's head that tells its kind, with LF for each line ending.
func startOf(head []byte) []byte {
	const telling = 16 << 10
	start := bytes.TrimLeft(head[:min(len(head), telling)], "\ufeff \t\r\n")
	return bytes.ReplaceAll(start, []byte("\r"), []byte("\n"))
}

// readLine returns the next line that is not blank, without its ending, valid until the next
// call. At the end of the file it returns io.EOF.
func (r *Reader) readLine(limit int) ([]byte, error) {
	for r.in.skipSpace() {
		continue
	}
	if len(r.in.peek(1)) == 0 {
		return nil, r.in.err
	}
	r.line = r.line[:0]
	for more := true; more; {
		var piece []byte
		piece, more = r.in.linePiece()
		r.line = append(r.line, piece...)
		if len(r.line) > limit {
			return nil, r.fault("the line is longer than the limit of %d MiB", limit>>20)
		}
	}
	return r.line, nil
}

// fileFault is fault for a file that has no lines, or for the whole of one.
func (r *Reader) fileFault(format string, args ...any) error {
	return &Error{r.file, 0, fmt.Errorf(format, args...)}
}
