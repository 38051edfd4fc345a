// Package circle lets the analyses of lines serve circles. Each circle is unrolled into a line that
// goes on with a copy of its start, so that whatever crosses its origin shows whole. The results
// are then folded back: each is kept once, where it starts within the circle.
package circle

import (
	"cmp"
	"errors"
	"math"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/spill"
	"github.com/sufseq/sufseq/saindex"
)

// A walk reads one copy of a string, and beyond it.
type walk struct {
	dna.Ring
	// first is the offset of the string's first base.
	first   int
	reverse bool
}

func walkOf(text *dna.Text, c saindex.Copy, length int) walk {
	if c.Reverse {
		return walk{text.Ring(c.Record), c.Start + length - 1, true}
	}
	return walk{text.Ring(c.Record), c.Start, false}
}

func (w walk) at(i int) byte {
	if w.reverse {
		return w.Symbol(w.first-i, true)
	}
	return w.Symbol(w.first+i, false)
}

func agreeAt(i int, walks ...walk) bool {
	for _, w := range walks {
		if w.at(i) != walks[0].at(i) || w.at(i) == dna.Break {
			return false
		}
	}
	return true
}

// Longest returns the most bases that an interval of a record may have.
func Longest(text *dna.Text, record int) int {
	if text.IsCircle(record) {
		return text.Length(record)
	}
	return math.MaxInt
}

// FoldPair takes a maximal pair of a and b unrolled, and reports whether it stands for one of the
// circles. One that is longer than a circle keeps its first bases. One that has no end at all is
// given from the origin of its first circle.
func FoldPair(a, b *dna.Text, p saindex.Pair) (_ saindex.Pair, isKept bool) {
	shown, longest := p.Length, min(Longest(a, p.First.Record), Longest(b, p.Second.Record))
	if longest == math.MaxInt {
		return p, true
	}
	p.Length = min(shown, longest)
	if p.Reverse {
		p.Second.Start += shown - p.Length
	}
	first, second := walkOf(a, saindex.Copy{Place: p.First}, p.Length), walkOf(b, saindex.Copy{Place: p.Second, Reverse: p.Reverse}, p.Length)
	switch {
	case p.First.Start >= first.Length || p.Second.Start >= second.Length:
		return p, false
	case agreeAt(-1, first, second):
		return p, p.First.Start == 0 && shown >= longest && isEndless(first, second)
	}
	return p, shown >= longest || !agreeAt(shown, first, second)
}

// isEndless takes two walks that agree for the length of the shorter circle. By the theorem of Fine
// and Wilf, they agree for ever if they do for both lengths together.
func isEndless(a, b walk) bool {
	for i := 0; a.Length != b.Length && i < a.Length+b.Length; i++ {
		if !agreeAt(i, a, b) {
			return false
		}
	}
	return a.IsCircle && b.IsCircle
}

// FoldCopies takes the copies of a maximal repeat of text unrolled, and returns those within the
// circles, in place. It returns none if those are no maximal repeat.
func FoldCopies(text *dna.Text, length int, copies []saindex.Copy) []saindex.Copy {
	kept := copies[:0]
	var walks []walk
	for _, c := range copies {
		if c.Start < text.Length(c.Record) && length <= Longest(text, c.Record) {
			kept, walks = append(kept, c), append(walks, walkOf(text, c, length))
		}
	}
	if len(kept) < 2 || agreeAt(-1, walks...) || agreeAt(length, walks...) {
		return nil
	}
	return kept
}

// ComparePairs orders pairs longest first, then by their places, and direct before inverted.
func ComparePairs(a, b saindex.Pair) int {
	order := cmp.Or(b.Length-a.Length, a.First.Record-b.First.Record, a.First.Start-b.First.Start,
		a.Second.Record-b.Second.Record, a.Second.Start-b.Second.Start)
	switch {
	case order != 0 || a.Reverse == b.Reverse:
		return order
	case a.Reverse:
		return 1
	}
	return -1
}

// A List is results of unrolled texts that come in order, and how to fold them.
type List[T any] struct {
	// Search yields the first top results, or all if top is 0.
	Search func(top int, yield func(T) error) error
	// Fold may move a result further down the order of Compare.
	Fold    func(T) (_ T, isKept bool)
	Compare func(a, b T) int
}

var errEnough = errors.New("enough results")

// Each yields the first top folded results, or all if top is 0. Folding drops some, so it asks for a
// few more, and searches again if those were too few.
func (l List[T]) Each(top int, yield func(T) error) error {
	const growth = 8
	for asked, done := top+min(top, 1)*(top/2+4), 0; ; asked *= growth {
		number := 0
		seen, err := l.fold(asked, func(result T) error {
			number++
			if number <= done {
				return nil
			}
			done++
			if err := yield(result); err != nil || done != top {
				return err
			}
			return errEnough
		})
		if errors.Is(err, errEnough) {
			return nil
		}
		if err != nil || top == 0 || seen < asked {
			return err
		}
	}
}

// fold yields the results whose place in the order is certain, and returns how many it saw unfolded.
func (l List[T]) fold(asked int, yield func(T) error) (seen int, err error) {
	moved := spill.Heap[T]{Less: func(a, b T) bool { return l.Compare(a, b) < 0 }}
	yieldMoved := func(isDue func(T) bool) error {
		for len(moved.Items) > 0 && isDue(moved.Items[0]) {
			if err := yield(moved.Items[0]); err != nil {
				return err
			}
			moved.Pop()
		}
		return nil
	}
	err = l.Search(asked, func(result T) error {
		seen++
		if folded, isKept := l.Fold(result); isKept {
			moved.Push(folded)
		}
		return yieldMoved(func(waiting T) bool { return l.Compare(waiting, result) <= 0 })
	})
	if err != nil || seen == asked {
		return seen, err
	}
	return seen, yieldMoved(func(T) bool { return true })
}

// Pairs returns the list of the pairs between a and b that have least bases or more.
func Pairs(a, b *dna.Text, least int, search func(top int, yield func(saindex.Pair) error) error) List[saindex.Pair] {
	return List[saindex.Pair]{search, func(p saindex.Pair) (saindex.Pair, bool) {
		p, isKept := FoldPair(a, b, p)
		return p, isKept && p.Length >= least
	}, ComparePairs}
}
