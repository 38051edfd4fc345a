package repeats

import (
	"cmp"
	"slices"
	"sync"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/tuning"
)

// An array is a long run of many copies.
type array struct{ start, end, period int }

// arrays remembers the arrays found so far, so that comparing one with itself at each
// multiple of its period, or with another of its kind, takes a step and not its length.
// What it lacks costs time and nothing else.
type arrays struct {
	tuning *tuning.Values
	lock   sync.RWMutex
	// list is by start.
	list []array
}

func (a *arrays) search(p int) int {
	after, _ := slices.BinarySearchFunc(a.list, p+1, func(known array, start int) int { return cmp.Compare(known.start, start) })
	return after
}

func (a *arrays) add(found array) {
	const leastCopies = 8
	if found.end-found.start < max(a.tuning.TandemArray, leastCopies*found.period) || a.around(found.start).end == found.end {
		return
	}
	a.lock.Lock()
	defer a.lock.Unlock()
	a.list = slices.Insert(a.list, a.search(found.start), found)
}

// around returns an array that holds p, or the zero array.
func (a *arrays) around(p int) array {
	a.lock.RLock()
	defer a.lock.RUnlock()
	if i := a.search(p); i > 0 && p < a.list[i-1].end {
		return a.list[i-1]
	}
	return array{}
}

// extend returns how many bases agree before p and q and from them on, and how many of
// those it compared.
func (a *arrays) extend(text *dna.Text, p, q int) (left, right, compared int) {
	short := a.tuning.ShortExtension
	left, right = dna.CommonSuffix(text, p, text, q, short), text.CommonPrefix(p, q, short)
	if max(left, right) < short {
		return left, right, 0
	}
	// Two arrays of one period that agree for a period agree as far as both reach.
	if x, y := a.around(p), a.around(q); x.period > 0 && x.period == y.period {
		back, on := min(p-x.start, q-y.start), min(x.end-p, y.end-q)
		if from := min(0, on-x.period); -from <= back && text.CommonPrefix(p+from, q+from, x.period) == x.period {
			left, right, compared = max(left, back), max(right, on), x.period
		}
	}
	moreLeft := dna.CommonSuffix(text, p-left, text, q-left, text.Len())
	moreRight := text.CommonPrefix(p+right, q+right, text.Len())
	return left + moreLeft, right + moreRight, compared + moreLeft + moreRight
}
