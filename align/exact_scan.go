package align

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/spill"
	"github.com/sufseq/sufseq/internal/suffix/anchor"
)

// A match is by positions in the reference and in the query's strands. One with a
// negative ref stands for query bases whose matches were too frequent.
type match struct{ ref, query, length int }

func (m match) end() int { return m.query + m.length }

// scanner is one worker's pass along a query. It finds each match at its first
// anchor, and never compares the bases of a known match again, so long matches and
// tandem arrays cost no more than their rows.
type scanner struct {
	*prepared
	query        *dna.Text
	queryAnchors *anchor.Set
	// furthest is the match so far that ends last in the query.
	furthest match
	// A match's bases occur once for each match whose query interval holds its own.
	// So if at most limit occurrences are wanted, ends has the limit+1 latest ends of
	// the matches so far, and a wanted match ends after the least of them.
	limit int
	ends  spill.Heap[int]
	// lefts has, in the same way, the most bases to the left of the anchor that the matches of the
	// current walk agree on. A later one ends no further right, so it must pass the least of them.
	lefts spill.Heap[int]
	found []match
	batch lookups
}

// scan emits the matches whose first anchor lies in [from, to), by their start in
// the query and then in the reference.
func (s *scanner) scan(ctx context.Context, from, to int, emit func(match) error) error {
	s.furthest, s.ends.Items = match{}, s.ends.Items[:0]
	b := &s.batch
	if back := s.queryAnchors.Previous(from); s.limit > 0 && back <= anchor.MaxGap {
		// Matches that began before this range count against those in it.
		b.anchors[0], b.count = from-back, 1
		s.lookUp(b, s.query, 0, s.depth())
		s.gather(from-back, b.ranks[0], 0)
		for _, m := range s.found {
			s.noteEnd(m.end())
		}
	}
	b.count = 0
	for q := range s.queryAnchors.Between(from, to) {
		b.anchors[b.count] = q
		b.count++
		if b.count == batchSize {
			if err := cmp.Or(s.scanBatch(emit), ctx.Err()); err != nil {
				return err
			}
		}
	}
	return s.scanBatch(emit)
}

func (s *scanner) scanBatch(emit func(match) error) error {
	b := &s.batch
	s.lookUp(b, s.query, s.furthest.end()-s.seed+1, s.depth())
	for i, q := range b.anchors[:b.count] {
		s.gather(q, b.ranks[i], s.queryAnchors.Previous(q))
		if len(s.found) > 0 {
			if err := s.emitFound(emit); err != nil {
				return err
			}
		}
	}
	b.count = 0
	return nil
}

// depth returns how far a look-up compares. If only the longest matches are wanted, a walk
// that starts at the longest ends sooner.
func (s *scanner) depth() int { return s.seed + 256*min(s.limit, 1) }

// floor returns the end that a wanted match must pass.
func (s *scanner) floor() int {
	if len(s.ends.Items) > s.limit {
		return s.ends.Items[0]
	}
	return 0
}

func (s *scanner) noteEnd(end int) { keepHighest(&s.ends, s.limit+1, end) }

// keepHighest offers a value to the most highest, and reports whether it is now among them.
func keepHighest(highest *spill.Heap[int], most, value int) bool {
	switch {
	case len(highest.Items) < most:
		highest.Push(value)
	case value > highest.Items[0]:
		highest.Replace(value)
	default:
		return false
	}
	return true
}

// gather sets found to the matches through the anchor q, except those that also
// hold the anchor back bases before it. If back is 0 it excepts none. pivot is what
// lookUp found, unless the furthest match holds the seed and so names a better one.
func (s *scanner) gather(q, pivot, back int) {
	s.found = s.found[:0]
	shared := s.furthest.end() - q
	switch {
	case shared < s.seed && pivot < 0:
		return
	case shared < s.seed:
		shared = dna.CommonPrefix(s.text, s.starts.At(pivot), s.query, q, math.MaxInt)
	default:
		pivot = int(s.rank[s.numbering.Index(s.furthest.ref+q-s.furthest.query)])
	}
	s.lefts.Items = s.lefts.Items[:0]
	s.consider(pivot, q, back, shared)
	least := max(s.seed, s.floor()-q+1)
	s.walk(pivot, shared, -1, q, back, least)
	s.walk(pivot, shared, +1, q, back, least)
}

// walk considers the ranks on one side of a pivot, with which the query shares known
// bases, while they can share least. What each shares with the query follows from
// what it shares with the pivot, unless the two lengths are equal.
func (s *scanner) walk(pivot, known, step, q, back, least int) {
	// The LCP between rank and rank+step is at rank+border.
	border := max(step, 0)
	withPivot, lastLeft, streak := math.MaxInt, -1, 0
	s.lefts.Items = s.lefts.Items[:0]
	for rank, steps := pivot, 0; rank+step >= 0 && rank+step < len(s.lcp) && steps < s.longestWalk; steps++ {
		withPivot = min(withPivot, int(s.lcp[rank+border]))
		if withPivot < min(least, known) {
			return
		}
		rank += step
		shared := min(withPivot, known)
		if withPivot == known {
			shared += dna.CommonPrefix(s.text, s.starts.At(rank)+known, s.query, q+known, math.MaxInt)
			if shared > known {
				known, withPivot, streak = shared, math.MaxInt, 0
				s.lefts.Items = s.lefts.Items[:0]
			}
		}
		left := s.consider(rank, q, back, shared)
		streak++
		if left != lastLeft {
			lastLeft, streak = left, 1
		}
		// The rest of a run is passed at one step, if its matches belong to an earlier anchor,
		// or if they lie within the last limit+1 and none can reach further than those.
		older := left == back && back > 0
		if streak < s.longRun/2 || !older && (s.limit == 0 || streak <= s.limit) {
			continue
		}
		run := s.runOf(rank)
		if edge := run.first + border*(run.end-1-run.first); edge != rank {
			atEdge := min(withPivot, int(s.least.Min(min(rank, edge)+1, max(rank, edge)+1)))
			if older || withPivot < known || atEdge > known || s.query.Symbol(q+known) == dna.Break {
				rank, withPivot = edge, atEdge
			}
		}
		streak = 0
	}
}

// consider adds the match with the anchor of the given rank, which goes on for shared
// bases from q, unless it belongs to an earlier anchor. It returns the bases that agree
// before q, up to back.
func (s *scanner) consider(rank, q, back, shared int) (left int) {
	p := s.starts.At(rank)
	left = dna.CommonSuffix(s.text, p, s.query, q, back)
	m := match{p - left, q - left, left + shared}
	if m.end() > s.furthest.end() {
		s.furthest = m
	}
	if left == back && back > 0 {
		return left
	}
	if m.end() <= s.floor() {
		return left
	}
	isWanted := m.length >= s.opts.MinLength
	if s.limit > 0 {
		isWanted = keepHighest(&s.lefts, s.limit+1, left)
	}
	if isWanted {
		s.found = append(s.found, m)
	}
	return left
}

func (s *scanner) emitFound(emit func(match) error) error {
	slices.SortFunc(s.found, func(a, b match) int { return cmp.Or(a.query-b.query, a.ref-b.ref) })
	for rest := s.found; len(rest) > 0; {
		start, n, before := rest[0].query, 0, s.floor()
		for ; n < len(rest) && rest[n].query == start; n++ {
			if s.limit > 0 {
				s.noteEnd(rest[n].end())
			}
		}
		floor := s.floor()
		if floor > before && floor-start >= s.opts.MinLength && s.opts.Mode == MEM {
			if err := emit(match{-1, start, floor - start}); err != nil {
				return err
			}
		}
		for _, m := range rest[:n] {
			if m.length >= s.opts.MinLength && m.end() > floor {
				if err := emit(m); err != nil {
					return err
				}
			}
		}
		rest = rest[n:]
	}
	return nil
}
