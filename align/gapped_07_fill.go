package align

import (
	"context"
	"slices"

	"github.com/sufseq/sufseq/align/internal/band"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/progress"
	"github.com/sufseq/sufseq/internal/job/tuning"
)

// fill aligns the bases between the seeds of each chain. A long chain is shared among workers,
// who meet in the middle of a seed.
func (j *job) fill(ctx context.Context, chains []path) ([]path, error) {
	type task struct {
		seeds  path
		filled *path
	}
	var tasks []task
	parts, size := make([][]path, len(chains)), tuning.Of(ctx).FillTask
	for i, seeds := range chains {
		seeds = j.withoutDetours(seeds)
		parts[i] = make([]path, (len(seeds)+size-1)/size)
		for k := range parts[i] {
			own := slices.Clone(seeds[k*size : min((k+1)*size+1, len(seeds))])
			if k > 0 {
				own[0] = part(own[0], own[0].Length/2, own[0].Length)
			}
			if len(own) > size {
				own[size].Length /= 2
			}
			tasks = append(tasks, task{own, &parts[i][k]})
		}
	}
	bar := progress.Start(ctx, "aligning", len(tasks))
	defer bar.Finish()
	err := parallel.Each(ctx, j.opts.Threads, len(tasks), func(worker, i int) error {
		defer bar.Add(1)
		filled := path{tasks[i].seeds[0]}
		for _, seed := range tasks[i].seeds[1:] {
			filled = j.bridge(j.kernel(worker), filled, seed)
		}
		*tasks[i].filled = filled
		return nil
	})
	paths := make([]path, len(chains))
	for i := range paths {
		paths[i] = slices.Concat(parts[i]...)
	}
	return paths, err
}

// withoutDetours drops, in place, each short run of seeds that lies to one side of both its
// neighbours. In a tandem repeat such a run may pair the wrong copies; if not, the kernel finds
// it again.
func (t *thresholds) withoutDetours(seeds path) path {
	kept := seeds[:1]
	for first, end := 1, 1; first < len(seeds); first = end {
		diagonal, bases := seeds[first].Diagonal(), 0
		for ; end < len(seeds) && seeds[end].Diagonal() == diagonal; end++ {
			bases += seeds[end].Length
		}
		if end < len(seeds) && bases < t.shortDetour {
			before, next := kept.last(), seeds[end]
			_, canSkip := t.linkScore(before, next)
			if canSkip && (diagonal-before.Diagonal())*(diagonal-next.Diagonal()) > 0 {
				continue
			}
		}
		kept = append(kept, seeds[first:end]...)
	}
	return kept
}

// bridge extends p, which ends in a seed, through the next seed.
func (t texts) bridge(kernel *band.Aligner, p path, next block) path {
	last := &p[len(p)-1]
	box := boxBetween(*last, next)
	switch {
	case box.RefLength == box.QueryLength && t.needsNoGap(block{Ref: box.Ref, Query: box.Query, Length: box.RefLength}):
		last.Length += box.RefLength + next.Length
		return p
	case box.RefLength == 0 || box.QueryLength == 0:
		return append(p, next)
	}
	return t.alignThrough(kernel, p, next)
}

// alignThrough extends p through next, which lies at most mostUnseeded bases after it.
func (t *thresholds) alignThrough(kernel *band.Aligner, p path, next block) path {
	last := &p[len(p)-1]
	last.Length -= min(t.seedOverlap, last.Length/2)
	next = part(next, min(t.seedOverlap, next.Length/2), next.Length)
	p, _ = kernel.Global(p, boxBetween(*last, next))
	return append(p, next)
}

// needsNoGap reports whether b has so few mismatches that two gaps would cost more.
func (t texts) needsNoGap(b block) bool {
	allowance := band.Match - 2*band.GapScore(1)
	for range t.differences(b) {
		allowance -= band.Match - band.Mismatch
		if allowance <= 0 {
			return false
		}
	}
	return true
}
