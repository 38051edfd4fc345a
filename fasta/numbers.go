package fasta

import (
	"bytes"
	"strconv"

	"github.com/sufseq/sufseq/internal/input/plain"
)

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

// A numbering is the last number that was dropped from a record.
type numbering struct {
	value, line int
	// length is the number of letters before it, and leads says that none is on its line.
	length int
	leads  bool
}

// skipNumber drops the digits that come next if they plainly number the bases: they give the
// right position, or stand alone at either end of a line, or in a ruler above one.
func (f *fastaFile) skipNumber() error {
	const longest, leastWord = 20, 10
	next := f.in.peek(2 * longest)
	next = next[:min(len(next), 2*longest)]
	after := bytes.TrimLeft(next, "0123456789")
	digits := next[:len(next)-len(after)]
	value, err := strconv.Atoi(string(digits))

	inRuler := f.number.leads && f.number.line == f.in.line && f.number.length == f.length
	leads := f.in.atLineStart || inRuler
	rest := bytes.TrimLeft(after, " \t")
	trails := len(rest) == 0 || isLineEnd(rest[0])
	standsAlone := (leads || f.blankAt == f.length) && (trails || len(rest) < len(after) || after[0] > '~')
	isPosition := value == f.length || value == f.length+1
	switch {
	case f.length == 1 && !leads && !standsAlone && digits[0] <= '3':
		return f.fault("record %q is in colour space (SOLiD), which has digits for bases; convert it first", f.Name())
	case inRuler && value <= f.number.value:
		return f.fault("record %q has numbers in place of bases; is this a file of quality values?", f.Name())
	case err == nil && (isPosition && (leads || trails || standsAlone) || standsAlone && (leads || trails) || leads && plain.Count(after) >= leastWord):
		f.number = numbering{value, f.in.line, f.length, leads}
		f.in.skip(len(digits))
		return nil
	}
	return f.fault("%.20q in a sequence line is not a nucleotide code, and not the position of a base", digits)
}

// skipSeparator drops the line "--" that grep leaves between records, if that comes next.
func (f *fastaFile) skipSeparator() bool {
	const longest = len("--\r\n>")
	next := f.in.peek(longest)
	rest, hasDashes := bytes.CutPrefix(next[:min(len(next), longest)], []byte("--"))
	header := bytes.TrimLeft(rest, "\r\n")
	if !hasDashes || len(header) == len(rest) || len(header) == 0 || header[0] != '>' && header[0] != '@' {
		return false
	}
	f.warn(f.in.line, `skipped the line "--" between two records, as grep leaves it`)
	f.in.skipLine()
	return true
}
