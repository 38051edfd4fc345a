package collection

import (
	"context"
	"slices"

	"github.com/sufseq/sufseq/internal/coverage"
	"github.com/sufseq/sufseq/internal/job/parallel"
)

// mostLinked returns as many of some genomes as it can find whose pairs are all linked.
func (d *Distances) mostLinked(ctx context.Context, genomes []int) ([]int, error) {
	conflicts := make([]coverage.Bits, len(genomes))
	err := parallel.Each(ctx, d.threads, len(genomes), func(_, i int) error {
		conflicts[i] = make(coverage.Bits, coverage.Words(len(genomes)))
		for k := range genomes {
			if k != i && !d.isLinked(genomes[min(i, k)], genomes[max(i, k)]) {
				conflicts[i].Set(k, k+1)
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	var kept []int
	for i, isDropped := range fewestToDrop(conflicts) {
		if !isDropped {
			kept = append(kept, genomes[i])
		}
	}
	return kept, nil
}

// fewestToDrop returns the members to drop so that no conflict is left: a least vertex cover. That is a
// hard problem, so the search ends after about a second's work, with the best that it has found. It is
// exact unless hundreds of genomes conflict at random.
func fewestToDrop(conflicts []coverage.Bits) []bool {
	const effort = 1 << 28
	n := len(conflicts)
	s := coverSearch{conflicts: conflicts, open: make([]int, n), isDropped: make([]bool, n), fewest: n + 1, effort: effort}
	for i := range conflicts {
		s.open[i] = conflicts[i].Count()
	}
	s.search(0)
	// A search that was cut short may have dropped a member, and later all that it conflicts with.
	for i := range s.best {
		s.best[i] = s.best[i] && slices.ContainsFunc(s.opponents(i), func(k int) bool { return !s.best[k] })
	}
	return s.best
}

type coverSearch struct {
	conflicts []coverage.Bits
	// open counts each member's conflicts with those that are not dropped.
	open      []int
	isDropped []bool
	best      []bool
	// fewest is the number that best drops, and effort the steps that are left.
	fewest, effort int
}

// search drops the member with the most conflicts or, if there is effort left, all its opponents instead.
func (s *coverSearch) search(dropped int) {
	worst, most, conflicts := 0, 0, 0
	for i, open := range s.open {
		if s.isDropped[i] {
			continue
		}
		conflicts += open
		if open >= most {
			worst, most = i, open
		}
	}
	s.effort -= len(s.open)
	if most == 0 {
		if dropped < s.fewest {
			s.best, s.fewest = slices.Clone(s.isDropped), dropped
		}
		return
	}
	if leastMore := (conflicts/2 + most - 1) / most; dropped+leastMore >= s.fewest {
		return
	}
	s.try([]int{worst}, dropped)
	if s.effort > 0 && dropped+most < s.fewest {
		s.try(slices.DeleteFunc(s.opponents(worst), func(k int) bool { return s.isDropped[k] }), dropped)
	}
}

// try searches on without some members, and then takes them back.
func (s *coverSearch) try(members []int, dropped int) {
	set := func(isDropped bool, change int) {
		for _, member := range members {
			s.isDropped[member] = isDropped
			for from, to := range s.conflicts[member].SetRuns(0, len(s.open)) {
				for k := from; k < to; k++ {
					s.open[k] += change
				}
			}
			s.effort -= len(s.open)
		}
	}
	set(true, -1)
	s.search(dropped + len(members))
	set(false, +1)
}

func (s *coverSearch) opponents(member int) (opponents []int) {
	for from, to := range s.conflicts[member].SetRuns(0, len(s.open)) {
		for k := from; k < to; k++ {
			opponents = append(opponents, k)
		}
	}
	return opponents
}
