package fasta

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
)

// A loop leads from the end of a segment to its own start.
type loop struct {
	segment string
	// overlap is the number of the segment's last bases that repeat its first.
	overlap int
	line    int
}

// readCells returns the cells of a link or an edge, which has at least so many.
func (f *gfaFile) readCells(kind string, least int) ([][]byte, error) {
	line, err := f.readLine(maxHeader)
	if err != nil {
		return nil, err
	}
	cells := bytes.Fields(line)
	if len(cells) < least {
		return nil, f.fault("truncated GFA file: the %s has %d columns", kind, len(cells))
	}
	return cells, nil
}

// readLink reads GFA 1's "L from + to + 77M".
func (f *gfaFile) readLink() error {
	cells, err := f.readCells("link", 5)
	if err != nil {
		return err
	}
	from, fromSign, to, toSign := string(cells[1]), string(cells[2]), string(cells[3]), string(cells[4])
	if from != to || fromSign != toSign {
		f.link(from, to)
		return nil
	}
	cigar := "*"
	if len(cells) > 5 {
		cigar = string(cells[5])
	}
	overlap, isValid := overlapAtEnd(cigar, fromSign == "-")
	if !isValid {
		return f.fault(`the overlap %.40q of GFA segment %q is neither a CIGAR, such as 77M, nor "*"`, cigar, from)
	}
	f.loops = append(f.loops, loop{from, overlap, f.in.line})
	return nil
}

// overlapAtEnd returns the number of bases that a loop's CIGAR covers at the segment's end. That
// end is the CIGAR's reference, or its query if the loop is written for the reverse strand.
func overlapAtEnd(cigar string, isReverse bool) (overlap int, isValid bool) {
	if cigar == "*" {
		return 0, true
	}
	covering := "M=XDN"
	if isReverse {
		covering = "M=XIS"
	}
	for cigar != "" {
		at := strings.IndexAny(cigar, "MIDNSHP=X")
		if at < 0 {
			return 0, false
		}
		length, err := strconv.ParseUint(cigar[:at], 10, 32)
		if err != nil {
			return 0, false
		}
		if strings.IndexByte(covering, cigar[at]) >= 0 {
			overlap += int(length)
		}
		cigar = cigar[at+1:]
	}
	return overlap, true
}

// A side is the interval that an edge aligns of one of its segments, on the forward strand.
type side struct {
	segment          string
	sign             byte
	length           int
	hasStart, hasEnd bool
}

// readEdge reads GFA 2's "E id first+ second+ begin end begin end alignment".
func (f *gfaFile) readEdge() error {
	cells, err := f.readCells("edge", 8)
	if err != nil {
		return err
	}
	first, err := f.parseSide(cells[2], cells[4], cells[5])
	if err != nil {
		return err
	}
	second, err := f.parseSide(cells[3], cells[6], cells[7])
	if err != nil {
		return err
	}
	isOwnStrand := first.segment == second.segment && first.sign == second.sign
	switch {
	case first.hasStart == first.hasEnd || second.hasStart == second.hasEnd:
		// A containment, or an alignment within a segment, joins no ends.
	case !isOwnStrand:
		f.link(first.segment, second.segment)
	case first.hasEnd && second.hasStart:
		f.loops = append(f.loops, loop{first.segment, first.length, f.in.line})
	case first.hasStart && second.hasEnd:
		f.loops = append(f.loops, loop{second.segment, second.length, f.in.line})
	}
	return nil
}

func (f *gfaFile) parseSide(reference, begin, end []byte) (side, error) {
	last := len(reference) - 1
	sign := reference[last]
	if sign != '+' && sign != '-' {
		return side{}, f.fault(`the GFA edge names segment %.40q without "+" or "-"`, reference)
	}
	// "$" follows a position that is the segment's end.
	endDigits, hasEnd := bytes.CutSuffix(end, []byte("$"))
	from, fromErr := strconv.Atoi(string(bytes.TrimSuffix(begin, []byte("$"))))
	to, toErr := strconv.Atoi(string(endDigits))
	if fromErr != nil || toErr != nil || from < 0 || to < from {
		return side{}, f.fault("the GFA edge runs from %.40q to %.40q, which is no interval", begin, end)
	}
	return side{segment: string(reference[:last]), sign: sign, length: to - from, hasStart: from == 0, hasEnd: hasEnd}, nil
}

// link notes a link that is no loop. A hairpin, from a segment to its other strand, is one.
func (f *gfaFile) link(from, to string) { f.isLinked[from], f.isLinked[to] = true, true }

// closeLoops marks as circles the segments that have loops and no other links. A repeat that
// loops among others keeps its overlap too, for whoever takes it for a circle all the same.
func (f *gfaFile) closeLoops() {
	f.overlaps = map[int]int{}
	for _, l := range f.loops {
		s, exists := f.segments[l.segment]
		if !exists {
			continue
		}
		if l.overlap > 0 && l.overlap >= s.length {
			f.warn(l.line, fmt.Sprintf("skipped a link of segment %q to itself, whose overlap of %d would leave none of its %d bases", l.segment, l.overlap, s.length))
			continue
		}
		// A loop is often written once for each strand, and perhaps only once with its overlap.
		if l.overlap > f.overlaps[s.record] {
			f.overlaps[s.record] = l.overlap
		}
		if !f.isLinked[l.segment] {
			f.mark(s.record, Circular)
		}
	}
}
