package tally

import "encoding/binary"

// A strip is stored as:
//
//	2 bytes   its source in the lowest bit, and above that fineBits more of its minimizer's hash
//	a varint  its number of windows
//	8 bytes   its place, if it is of the Second source and places are kept
//	the rest  its bases, four a byte, the first in the high bits
//
// The overrun bytes after a strip may be read and overwritten.
const (
	fineBits  = 15
	headBytes = 2 + binary.MaxVarintLen64 + 8
	overrun   = 16
)

type strip struct {
	source  Source
	fine    int
	windows int
	place   int
	// bases goes on past the strip's own, by overrun at least.
	bases []byte
}

// mostWindows bounds a strip. Only a tandem run keeps its minimizer for longer.
func (j *Job) mostWindows() int { return max(j.K, 127) }

func (j *Job) basesBytes(windows int) int { return (j.K + windows + 2) >> 2 }

func (j *Job) hasPlace(source Source) bool { return source == Second && j.KeepsPlaces }

// parse reads the strip at the start of page, and returns its length in bytes.
func (j *Job) parse(s *strip, page []byte) int {
	head := int(binary.LittleEndian.Uint16(page))
	s.source, s.fine, s.windows = Source(head&1), head>>1, int(page[2])
	at := 3
	if s.windows >= 0x80 {
		windows, n := binary.Uvarint(page[2:])
		s.windows, at = int(windows), 2+n
	}
	if j.hasPlace(s.source) {
		s.place = int(binary.LittleEndian.Uint64(page[at:]))
		at += 8
	}
	s.bases = page[at:cap(page)]
	return at + j.basesBytes(s.windows)
}
