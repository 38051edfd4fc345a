package fasta

import (
	"encoding/binary"
	"fmt"
	"math/bits"

	"github.com/sufseq/sufseq/internal/input/plain"
)

// skipQuality passes over the "+" line and a quality value for each letter.
// Counting is the only way to find their end, since they may start with "@".
func (f *fastaFile) skipQuality() error {
	f.in.skipLine()
	isOneLine := f.in.line-f.headerLine == 2
	var seen qualityLines
	for seen.values < f.length {
		if len(f.in.peek(1)) == 0 {
			return f.fault("truncated FASTQ: record %q has %d bases and %d quality values", f.Name(), f.length, seen.values)
		}
		f.in.endLine()
		piece, more := f.in.linePiece()
		start, width := qualityStart(piece), countVisible(piece)
		for more {
			piece, more = f.in.linePiece()
			width += countVisible(piece)
		}
		if width > 0 && !seen.add(start, width) && isOneLine {
			return f.shortQuality(seen)
		}
	}
	if seen.values > f.length && isOneLine && seen.lines > 1 {
		return f.shortQuality(seen)
	}
	if seen.values > f.length {
		return f.fault("record %q has %d bases, and its quality is shorter or longer than that", f.Name(), f.length)
	}
	return nil
}

// qualityStart returns a line's first byte if that is "@" or "+", "A" if it is all bases, or 0.
func qualityStart(line []byte) byte {
	switch {
	case len(line) == 0:
		return 0
	case line[0] == '@' || line[0] == '+':
		return line[0]
	case plain.IsLetter(line[0]) && plain.Count(line) == len(line):
		return 'A'
	}
	return 0
}

func (f *fastaFile) shortQuality(seen qualityLines) error {
	return &Error{f.file, f.headerLine + 3, fmt.Errorf("record %q has %d bases and only %d quality values; is it truncated?", f.Name(), f.length, seen.firstWidth)}
}

// qualityLines tells a wrapped quality from a short one that the next record would fill up.
type qualityLines struct {
	values, lines         int
	firstWidth, lastWidth int
	// starts has qualityStart of the last three lines.
	starts [3]byte
}

// add reports whether the lines may still be one quality: all but the last have one width, and
// no three look like a header, bases and "+".
func (q *qualityLines) add(start byte, width int) bool {
	if q.lines == 0 {
		q.firstWidth, q.lastWidth = width, width
	}
	isEven := q.lastWidth == q.firstWidth && width <= q.firstWidth
	q.values, q.lines, q.lastWidth = q.values+width, q.lines+1, width
	q.starts = [3]byte{q.starts[1], q.starts[2], start}
	return isEven && q.starts != [3]byte{'@', 'A', '+'}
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
