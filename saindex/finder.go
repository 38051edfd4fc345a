package saindex

import (
	"context"
	"iter"
	"slices"
)

// finder is one worker's means of finding patterns. If its index has no suffixes,
// it tests every position of the text.
type finder struct {
	*Index
	opts        SearchOptions
	seedingBias float64
	// batch has the strands to search of each of some patterns. strands are those of the
	// current one, and pattern is the strand being searched.
	batch   [lockstep]pattern
	strands []pattern
	pattern *pattern
}

// passes returns the strands of a pattern to search. A text with both strands needs one.
func (f *finder) passes() int {
	if f.opts.ForwardOnly || f.text.HasReverse() {
		return 1
	}
	return 2
}

// each calls use with the number of each of patterns[from:to], during which find reports
// that pattern's hits.
func (f *finder) each(patterns []string, from, to int, use func(i int) error) error {
	return f.file.guard(func() error { return f.eachInBatches(patterns, from, to, use) })
}

func (f *finder) eachInBatches(patterns []string, from, to int, use func(i int) error) error {
	passes := f.passes()
	for ; from < to; from += lockstep / passes {
		batch := f.batch[:min(lockstep, (to-from)*passes)]
		for j := range batch {
			batch[j].compile(patterns[from+j/passes], j%passes == 1)
		}
		if f.isExact() {
			f.findFirsts(batch)
		}
		for i := range len(batch) / passes {
			f.strands = batch[i*passes:][:passes]
			if err := use(from + i); err != nil {
				return err
			}
		}
	}
	return nil
}

func (f *finder) isExact() bool { return f.opts.Mismatches == 0 && f.Len() > 0 }

// A report takes a hit by its forward position.
type report func(start, mismatches int, reverse bool) error

// find reports the current pattern's hits in any order. If counted is not nil, hits that
// need not be looked at are added to it instead.
func (f *finder) find(ctx context.Context, counted *int, hit report) error {
	if f.opts.ForwardOnly && f.text.HasReverse() {
		counted = nil
	}
	for pass := range f.strands {
		f.pattern = &f.strands[pass]
		length := len(f.pattern.sets)
		found := func(p, mismatches int) error {
			start, reverse := f.text.Forward(p, length)
			if start < 0 || start+length > f.text.ForwardLen() {
				f.file.fail("a hit lies outside the text")
				return f.file.damage()
			}
			if err := f.file.damage(); err != nil || reverse && f.opts.ForwardOnly {
				return err
			}
			return hit(start, mismatches, reverse || pass == 1)
		}
		var err error
		if f.pattern.plain && f.isExact() {
			err = f.findExact(counted, found)
		} else {
			err = f.findSimilar(ctx, found)
		}
		if err != nil {
			return err
		}
	}
	return f.file.damage()
}

func (f *finder) findExact(counted *int, found func(p, mismatches int) error) error {
	first := f.pattern.first
	end := f.endOf(first, f.pattern.words, len(f.pattern.sets))
	if counted != nil {
		*counted += end - first
		return nil
	}
	for rank := first; rank < end; rank++ {
		f.checkStarts(rank, rank+1)
		if err := found(f.checkedStart(rank), 0); err != nil {
			return err
		}
	}
	return nil
}

func (f *finder) findSimilar(ctx context.Context, found func(p, mismatches int) error) error {
	p, length, limit := f.pattern, len(f.pattern.sets), f.opts.Mismatches
	p.prepareMismatches()
	plan := planSeeds(p, limit, f.Len(), f.seedingBias)
	if plan.seeds == nil {
		return f.scan(ctx, found)
	}
	for i, s := range plan.seeds {
		err := eachVariant(p, s, s.from, 0, plan.mismatches, func(word uint64) error {
			first, end := f.ranksOf([]uint64{word}, s.to-s.from)
			for start := range f.candidates(first, end, s.from) {
				if start < 0 || start+length > f.text.Len() {
					continue
				}
				f.checkBases(start, start+length)
				wrong := p.mismatches(f.text, start, 0, length, limit)
				if wrong > limit || f.text.NextBreak(start, start+length) < start+length {
					continue
				}
				// A hit belongs to the first seed that finds it.
				finds := func(s seed) bool { return p.mismatches(f.text, start, s.from, s.to, limit) <= plan.mismatches }
				if slices.ContainsFunc(plan.seeds[:i], finds) {
					continue
				}
				if err := found(start, wrong); err != nil {
					return err
				}
			}
			return ctx.Err()
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// candidates yields the positions that lie offset before the suffixes from first to end.
// It asks for the bases of many at once, since each is a cache miss.
func (f *finder) candidates(first, end, offset int) iter.Seq[int] {
	return func(yield func(int) bool) {
		var batch [32]int
		for ; first < end; first += len(batch) {
			starts := batch[:min(len(batch), end-first)]
			f.checkStarts(first, first+len(starts))
			for i := range starts {
				starts[i] = f.checkedStart(first+i) - offset
			}
			f.text.Prefetch(starts, 0)
			for _, start := range starts {
				if !yield(start) {
					return
				}
			}
		}
	}
}

// scan tests every position.
func (f *finder) scan(ctx context.Context, found func(p, mismatches int) error) error {
	length, limit := len(f.pattern.sets), f.opts.Mismatches
	const step = 1 << 16
	for start, end := range f.text.Stretches(0, f.text.Len()) {
		for from := start; from+length <= end && ctx.Err() == nil; from += step {
			f.checkBases(from, from+step+length)
			for p := from; p < from+step && p+length <= end; p++ {
				if wrong := f.pattern.mismatches(f.text, p, 0, length, limit); wrong <= limit {
					if err := found(p, wrong); err != nil {
						return err
					}
				}
			}
		}
	}
	return ctx.Err()
}
