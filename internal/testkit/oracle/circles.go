package oracle

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
)

// Shapes is records, of which some are circles.
type Shapes struct {
	Records  []string
	IsCircle []bool
}

// Lines returns records of which none is a circle.
func Lines(records ...string) Shapes { return Shapes{records, make([]bool, len(records))} }

// RandomShapes takes most records of a Genome for circles, and makes some of those periodic.
func RandomShapes(rng *rand.Rand, records, size int) Shapes {
	s := Lines(Genome(rng, records, size)...)
	for i, record := range s.Records {
		s.IsCircle[i] = record != "" && rng.IntN(4) > 0
		if rng.IntN(8) == 0 {
			s.Records[i] = strings.Repeat(record[:min(len(record), 1+rng.IntN(9))], 1+rng.IntN(5))
		}
	}
	return s
}

// At returns a record's letter at any offset. Beyond the ends of a line, that is N.
func (s Shapes) At(record, offset int) byte {
	letters := s.Records[record]
	if s.IsCircle[record] {
		offset = (offset%len(letters) + len(letters)) % len(letters)
	}
	if offset < 0 || offset >= len(letters) {
		return 'N'
	}
	return letters[offset]
}

// Window returns so many letters from an offset, or none if the record has no such interval.
func (s Shapes) Window(record, start, length int) string {
	letters := s.Records[record]
	if length > len(letters) || !s.IsCircle[record] && start+length > len(letters) {
		return ""
	}
	return (letters + letters)[start:][:length]
}

func (s Shapes) longest(record int) int {
	if s.IsCircle[record] {
		return len(s.Records[record])
	}
	return math.MaxInt
}

func complement(letter byte) byte { return "NTGCA"[1+strings.IndexByte("ACGT", letter)] }

// Matches is the function of that name for shapes. A pair that is longer than one of its circles keeps
// its first bases, and one without any end is given from the origin of its first circle.
func (s Shapes) Matches(right Shapes, least int, both bool) (found []Pair) {
	for x, a := range s.Records {
		for y, b := range right.Records {
			for i := range len(a) {
				for j := range len(b) {
					for _, reverse := range []bool{false, true}[:1+sign(both)] {
						if p, isMaximal := s.pairAt(right, Pair{x, i, y, j, 0, reverse}); isMaximal && p.Length >= least {
							found = append(found, p)
						}
					}
				}
			}
		}
	}
	slices.SortFunc(found, comparePairs)
	return found
}

// pairAt completes a pair whose starts are those of its first column.
func (s Shapes) pairAt(right Shapes, p Pair) (_ Pair, isMaximal bool) {
	agree := func(i int) bool {
		own, other := s.At(p.Record1, p.Start1+i), right.At(p.Record2, p.Start2+i)
		if p.Reverse {
			other = complement(right.At(p.Record2, p.Start2-i))
		}
		return own == other && IsBase(own)
	}
	if agree(-1) && p.Start1 > 0 {
		return p, false
	}
	second := len(right.Records[p.Record2])
	endless := len(s.Records[p.Record1]) + second
	for p.Length < endless && agree(p.Length) {
		p.Length++
	}
	isMaximal = !agree(-1) || p.Length == endless
	p.Length = min(p.Length, s.longest(p.Record1), right.longest(p.Record2))
	if p.Reverse {
		p.Start2 = (p.Start2 - p.Length + 1 + second) % second
	}
	return p, isMaximal
}

// Repeats is the function of that name for shapes.
func (s Shapes) Repeats(least int, both bool) []Pair {
	return slices.DeleteFunc(s.Matches(s, least, both), isMirrored)
}

// Copies is the function of that name for shapes.
func (s Shapes) Copies(word string, both bool) (found []Copy) {
	for x, record := range s.Records {
		for i := range len(record) {
			for strand, w := range strands(word, both) {
				if s.Window(x, i, len(w)) == w {
					found = append(found, Copy{x, i, strand == 1})
				}
			}
		}
	}
	return found
}

// Windows returns every interval of k letters.
func (s Shapes) Windows(k int) (windows []string) {
	for x, record := range s.Records {
		for i := range len(record) {
			windows = append(windows, s.Window(x, i, k))
		}
	}
	return windows
}

func comparePairs(p, q Pair) int {
	return cmp.Or(q.Length-p.Length, p.Record1-q.Record1, p.Start1-q.Start1, p.Record2-q.Record2, p.Start2-q.Start2, sign(p.Reverse)-sign(q.Reverse))
}

// isMirrored reports whether a pair within one text is the other spelling of a repeat, or no repeat.
func isMirrored(p Pair) bool {
	order := cmp.Or(p.Record1-p.Record2, p.Start1-p.Start2)
	return order > 0 || order == 0 && !p.Reverse
}
