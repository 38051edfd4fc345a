package inexact

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/spill"
	"github.com/sufseq/sufseq/internal/job/tuning"
)

// The rule, for L bases and K mismatches:
//
//  1. A seed is a maximal exact pair of at least L/(K+1) bases.
//  2. It extends to each side across up to K mismatches in all, each time as far as the next mismatch
//     or break. Leftwards it may not take in another seed.
//  3. Of its extensions of L bases or more, the least likely by chance is kept.
//  4. That is a repeat if its first copy does not start after its second.

// A finder compares the text with one kind of copy of it.
type finder struct {
	Search
	lines         *lines
	first, second side
	kind          Kind
	piece, seed   int
	found         *spill.Sorter
	positionMask  uint64
	// largeGroup is the number of positions with one key from which they are put in classes.
	largeGroup, longestPeriod int
}

func newFinder(s Search, l *lines, kind Kind, found *spill.Sorter, sizes *tuning.Values) *finder {
	forward := newSide(l.Text, sizes)
	f := &finder{
		Search: s, lines: l, first: forward, second: forward, kind: kind, found: found,
		piece: s.MinLength / (s.Mismatches + 2), seed: s.MinLength / (s.Mismatches + 1),
		positionMask: 1<<bits.Len(uint(l.Len())) - 1, largeGroup: sizes.KeyGroup, longestPeriod: sizes.ShortExtension,
	}
	if kind != Direct {
		f.second = newSide(l.Transformed(kind.isBackwards(), kind != Reversed), sizes)
	}
	return f
}

func (f *finder) sides() []*dna.Text {
	if f.kind == Direct {
		return []*dna.Text{f.first.Text}
	}
	return []*dna.Text{f.first.Text, f.second.Text}
}

// begins takes two positions at which two pieces may match, and reports whether a window around them
// qualifies. Along a long repeat, only the first such positions count.
func (f *finder) begins(p, q, apart int) bool {
	return f.isInWindow(p, q, apart) && !f.isInWindow(p-1, q-1, apart)
}

// extendNear extends the seeds around two positions.
func (f *finder) extendNear(p, q int) error {
	switch {
	case f.kind == Direct:
		p, q = min(p, q), max(p, q)
	case f.kind == Complemented && p >= q:
		return nil
	}
	runs, own := f.runsAround(p, q, 2*f.Mismatches)
	for i := max(own-f.Mismatches, 0); i < min(own+f.Mismatches+1, len(runs)); i++ {
		if runs[i].length < f.seed {
			continue
		}
		if err := f.extendSeed(runs, i, q-p); err != nil {
			return err
		}
	}
	return nil
}

// isInWindow reports whether the two pieces match, as those of a window with few enough mismatches.
func (f *finder) isInWindow(p, q, apart int) bool {
	for before := 0; before <= f.Mismatches+1-apart && before*f.piece <= min(p, q); before++ {
		if f.hasFewMismatches(p-before*f.piece, q-before*f.piece) {
			matches := func(offset int) bool {
				return dna.CommonPrefix(f.first.Text, p+offset, f.second.Text, q+offset, f.piece) == f.piece
			}
			return matches(0) && matches(apart*f.piece)
		}
	}
	return false
}

func (f *finder) hasFewMismatches(p, q int) bool {
	const lowBits = 0x5555555555555555
	if max(p, q)+f.MinLength > f.first.Len() {
		return false
	}
	for done, left := 0, f.Mismatches; done < f.MinLength; done += dna.WindowBases {
		differing := (f.first.Window(p+done) ^ f.second.Window(q+done)) >> (64 - 2*min(f.MinLength-done, dna.WindowBases))
		left -= bits.OnesCount64((differing | differing>>1) & lowBits)
		if left < 0 {
			return false
		}
	}
	return f.first.NextBreak(p, p+f.MinLength) == p+f.MinLength && f.second.NextBreak(q, q+f.MinLength) == q+f.MinLength
}

// A run is the matching bases between two mismatches or breaks, by its position in the first text. It
// may be empty.
type run struct{ start, length int }

func (r run) end() int { return r.start + r.length }

// runsAround returns the run that holds p, at index own, and up to so many on each side of it.
func (f *finder) runsAround(p, q, many int) (runs []run, own int) {
	diagonal := q - p
	isBreak := func(p int) bool { return f.first.Symbol(p) == dna.Break || f.second.Symbol(p+diagonal) == dna.Break }
	for end := p; len(runs) <= many; {
		length := f.matchBefore(end, end+diagonal)
		runs = append(runs, run{end - length, length})
		end -= length + 1
		if isBreak(end) {
			break
		}
	}
	slices.Reverse(runs)
	own = len(runs) - 1
	for {
		last := &runs[len(runs)-1]
		last.length += f.matchAfter(last.end(), last.end()+diagonal)
		if len(runs) > own+many || isBreak(last.end()) {
			return runs, own
		}
		runs = append(runs, run{start: last.end() + 1})
	}
}

// An extension is a seed with some runs on each side.
type extension struct{ start, length, mismatches, onLeft int }

// LogChance returns the logarithm of the chance that two places have a repeat of so many bases and
// mismatches. Below 1e-300 the chance counts as 0.
func LogChance(length, mismatches int) float64 {
	chance := float64(length-mismatches)*math.Log(0.25) + float64(mismatches+2)*math.Log(0.75)
	for i := range mismatches {
		chance += math.Log(float64(length-i) / float64(i+1))
	}
	if chance <= -300*math.Ln10 {
		return math.Inf(-1)
	}
	return chance
}

// compareExtensions puts the least likely first, then the highest identity, the longest, and that with
// more mismatches on the left.
func compareExtensions(a, b extension) int {
	return cmp.Or(cmp.Compare(LogChance(a.length, a.mismatches), LogChance(b.length, b.mismatches)),
		a.mismatches*b.length-b.mismatches*a.length, b.length-a.length, b.onLeft-a.onLeft)
}

func (f *finder) extendSeed(runs []run, seed, diagonal int) error {
	var best extension
	for left := 0; left <= min(f.Mismatches, seed) && (left == 0 || runs[seed-left].length < f.seed); left++ {
		for right := 0; right <= min(f.Mismatches-left, len(runs)-1-seed); right++ {
			start := runs[seed-left].start
			e := extension{start, runs[seed+right].end() - start, left + right, left}
			if e.length >= f.MinLength && (best.length == 0 || compareExtensions(e, best) < 0) {
				best = e
			}
		}
	}
	if best.length == 0 {
		return nil
	}
	if f.Text.HasCircles() {
		return f.keepOnCircles(runs[max(seed-f.Mismatches, 0):min(seed+f.Mismatches+1, len(runs))], runs[seed], best, diagonal)
	}
	if r := f.repeatAt(best, diagonal); r.First <= r.Second {
		return f.found.Add(r.row())
	}
	return nil
}

// repeatAt returns an extension by the positions of the first text.
func (f *finder) repeatAt(e extension, diagonal int) Repeat {
	return Repeat{e.start, f.forward(e.start+diagonal, e.length), e.length, f.kind, e.mismatches}
}

// forward returns where so many bases of the second text start in the first.
func (f *finder) forward(q, length int) int {
	if f.kind.isBackwards() {
		return f.first.ForwardLen() - 1 - q - length
	}
	return q
}
