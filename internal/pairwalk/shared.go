package pairwalk

import (
	"context"
	"math"
	"slices"

	"github.com/sufseq/sufseq/internal/suffix/sufsort"
)

// Shared returns the longest string that at least quorum files hold, as its first
// copy in each file that holds it. File i starts at position borders[i]. Of
// equally long strings it returns the one that comes first in the text. quorum is
// at least 2, and the time is linear in the number of sorted suffixes.
func (s Search) Shared(ctx context.Context, borders []int, quorum int) (length int, copies []Copy, err error) {
	bytes := int64(32 * s.threads() * len(borders))
	rungs, err := s.ladder(ctx, 1, bytes)
	if err != nil {
		return 0, nil, err
	}
	for _, rung := range rungs {
		finders := make([]sharedFinder, s.threads())
		err := s.walk(ctx, rung, visitorNeeds{bytes: bytes}, func(w *walker, f fork) error {
			finder := &finders[w.worker]
			if finder.count == nil {
				*finder = sharedFinder{borders: borders, quorum: quorum, count: make([]int, len(borders))}
			}
			finder.visit(w, f)
			return nil
		})
		if err != nil {
			return 0, nil, err
		}
		var winner sharedFinder
		for _, finder := range finders {
			if finder.length > 0 && winner.losesTo(finder.length, finder.places[0]) {
				winner = finder
			}
		}
		if winner.length > 0 {
			for _, place := range winner.places {
				copies = append(copies, copyAt(place))
			}
			return winner.length, copies, nil
		}
	}
	return 0, nil, nil
}

// sharedFinder keeps the best string that one worker has seen.
type sharedFinder struct {
	borders []int
	quorum  int
	// count is zero for every file between visits.
	count []int

	length int
	places []int
}

func (b *sharedFinder) losesTo(length, firstPlace int) bool {
	return length > b.length || length == b.length && firstPlace < b.places[0]
}

func (b *sharedFinder) visit(w *walker, f fork) {
	if len(f.starts) < b.quorum {
		return
	}
	files := w.lengths[:len(f.starts)]
	for i, p := range f.starts {
		start, _ := w.Text.Forward(p, 1)
		after, _ := slices.BinarySearch(b.borders, start+1)
		files[i] = uint32(after - 1)
	}
	shared := b.deepest(f.lcp, files, w.numbers)
	length := f.left + shared
	if shared == 0 || length < w.least {
		return
	}
	w.least = length
	for first, end := range sufsort.Runs(f.lcp, shared) {
		// count holds one more than the index, in places, of each file's best.
		places, earliest := w.numbers[:0], math.MaxInt
		for i := first; i < end; i++ {
			at := place(w.Text.Forward(f.starts[i]-f.left, length))
			if b.count[files[i]] == 0 {
				places = append(places, at)
				b.count[files[i]] = len(places)
			}
			own := &places[b.count[files[i]]-1]
			*own = min(*own, at)
			earliest = min(earliest, at)
		}
		for _, file := range files[first:end] {
			b.count[file] = 0
		}
		if len(places) >= b.quorum && b.losesTo(length, earliest) {
			b.length = length
			b.places = append(b.places[:0], places...)
			slices.Sort(b.places)
		}
	}
}

// deepest returns the most bases that members from a quorum of files share. It
// slides the narrowest window that holds a quorum over the members, and keeps
// the window's ascending LCP minima in queue.
func (b *sharedFinder) deepest(lcp, files []uint32, queue []int) int {
	deepest, first, distinct := uint32(0), 0, 0
	head, tail := 0, 0
	for i, file := range files {
		b.count[file]++
		if b.count[file] == 1 {
			distinct++
		}
		for tail > head && lcp[queue[tail-1]] >= lcp[i] {
			tail--
		}
		queue[tail] = i
		tail++
		for ; distinct == b.quorum; first++ {
			for queue[head] <= first {
				head++
			}
			deepest = max(deepest, lcp[queue[head]])
			b.count[files[first]]--
			if b.count[files[first]] == 0 {
				distinct--
			}
		}
	}
	for _, file := range files[first:] {
		b.count[file] = 0
	}
	return int(deepest)
}
