package inexact

import (
	"context"
	"errors"

	"github.com/sufseq/sufseq/internal/circle"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/saindex"
)

// The rule looks to both sides of a seed, so circles are unrolled on both, by a margin. A seed counts
// where it starts within its circles. If the rule then meets the end of a margin, the search starts
// again with a wider one.
var errShortMargin = errors.New("a repeat reaches the end of a margin")

// lines is a text with its circles unrolled.
type lines struct {
	*dna.Text
	circles *dna.Text
	margin  int
	// least has the start of each circle's least rotation. The rule asks which copy comes first, and
	// counting from there makes the answer the same however a circle is turned.
	least map[int]int
}

func newLines(ctx context.Context, text *dna.Text, margin int) (_ *lines, release func(), err error) {
	l := &lines{Text: text, circles: text, margin: margin, least: map[int]int{}}
	if !text.HasCircles() {
		return l, func() {}, nil
	}
	for _, record := range text.Circles() {
		l.least[record] = (*saindex.Text)(text).LeastRotation(record, saindex.Options{ForwardOnly: true}).Offset
	}
	l.Text, release, err = text.Unroll(ctx, margin, margin)
	return l, release, err
}

// A spot is a position of the lines, by the record and the offset that it stands for.
type spot struct {
	dna.Ring
	record, offset int
	// margin is the record's own.
	margin int
}

func (l *lines) spotOf(p int) spot {
	record, offset := l.Place(p)
	s := spot{Ring: l.circles.Ring(record), record: record}
	if s.IsCircle {
		s.margin = min(l.margin, s.Length)
	}
	s.offset = offset - s.margin
	return s
}

func (s spot) isHome() bool { return s.offset >= 0 && s.offset < s.Length }

// isCutOff reports whether the spot is the first or the last of a circle's line.
func (s spot) isCutOff() bool {
	return s.IsCircle && (s.offset == -s.margin || s.offset == s.Length+s.margin-1)
}

func (s spot) couldShowMore() bool { return s.isCutOff() && s.margin < s.Length }

func (l *lines) position(s spot) int { return l.circles.Start(s.record) + s.Fold(s.offset) }

func (l *lines) rank(s spot) int {
	return l.circles.Start(s.record) + s.Fold(s.offset-l.least[s.record])
}

// column returns the spots of both copies at a position of the first.
func (f *finder) column(p, diagonal int) (first, second spot) {
	return f.lines.spotOf(p), f.lines.spotOf(f.forward(p+diagonal, 1))
}

// keepOnCircles keeps the best extension of a seed, which was chosen among the runs near.
func (f *finder) keepOnCircles(near []run, seed run, best extension, diagonal int) error {
	first, second := f.column(seed.start, diagonal)
	lastOfFirst, lastOfSecond := f.column(seed.end()-1, diagonal)
	longest := min(circle.Longest(f.Text, first.record), circle.Longest(f.Text, second.record))
	// A seed that is cut off at both ends may have none. It is then given from the first origin.
	isEndless := (first.isCutOff() || second.isCutOff()) && (lastOfFirst.isCutOff() || lastOfSecond.isCutOff())
	if isEndless {
		if first.offset > 0 || lastOfFirst.offset < 0 {
			return nil
		}
		best = extension{start: seed.start - first.offset, length: seed.length}
		first, second = f.column(best.start, diagonal)
	}
	if !first.isHome() || !second.isHome() {
		return nil
	}
	for _, p := range []int{near[0].start, near[len(near)-1].end() - 1} {
		if a, b := f.column(p, diagonal); a.couldShowMore() || b.couldShowMore() {
			return errShortMargin
		}
	}
	for ; best.length > longest; best.length-- {
		if p := best.start + best.length - 1; !isEndless && f.first.Symbol(p) != f.second.Symbol(p+diagonal) {
			best.mismatches--
		}
	}
	r := f.repeatAt(best, diagonal)
	first, second = f.lines.spotOf(r.First), f.lines.spotOf(r.Second)
	isMirror := f.kind.isBackwards() && f.lines.rank(first) > f.lines.rank(second) && (!isEndless || first.record != second.record)
	if r.Length < f.MinLength || isMirror {
		return nil
	}
	r.First, r.Second = min(f.lines.position(first), f.lines.position(second)), max(f.lines.position(first), f.lines.position(second))
	return f.found.Add(r.row())
}
