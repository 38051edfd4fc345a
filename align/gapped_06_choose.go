package align

import (
	"context"
	"slices"

	"github.com/sufseq/sufseq/internal/job/parallel"
)

// place turns chains into pieces of the unclaimed bases, and claims those.
func (j *job) place(ctx context.Context, chains []chain) (placed []piece, err error) {
	if err := j.rank(ctx, chains); err != nil {
		return nil, err
	}
	for _, least := range j.tiers {
		chosen := j.choose(chains, least)
		if len(chosen) == 0 {
			continue
		}
		paths, err := j.fill(ctx, chosen)
		if err != nil {
			return nil, err
		}
		cores, err := j.settle(ctx, paths, j.isWorthExtending)
		if err != nil {
			return nil, err
		}
		paths, err = j.extend(ctx, cores)
		if err != nil {
			return nil, err
		}
		pieces, err := j.settle(ctx, paths, j.isSignificant)
		if err != nil {
			return nil, err
		}
		placed = append(placed, pieces...)
	}
	return placed, nil
}

// choose claims and returns the unclaimed parts of chains that score least or more. chains come
// best first, so a repeat goes to the copy with the longest flanks. No base is aligned yet.
func (j *job) choose(chains []chain, least int) (chosen []path) {
	var run path
	closeRun := func() {
		if len(run) > 0 && j.chainScore(run) >= max(least, j.leastCore) {
			j.claims.claim(run)
			chosen = append(chosen, slices.Clone(run))
		}
		run = run[:0]
	}
	for _, c := range chains {
		if c.score < least {
			break
		}
		for _, seed := range c.seeds {
			if len(run) > 0 && !j.continues(run.last(), seed) {
				closeRun()
			}
			for free := range j.claims.freeParts(seed) {
				if free.Ref > seed.Ref {
					closeRun()
				}
				run = append(run, free)
			}
		}
		closeRun()
	}
	return chosen
}

func (j *job) continues(previous, next block) bool {
	_, follows := j.linkScore(previous, next)
	return follows && j.claims.isFree(boxBetween(previous, next))
}

// settle polishes claimed paths, and returns the pieces to keep. Only those stay claimed.
func (j *job) settle(ctx context.Context, paths []path, keep func(piece) bool) ([]piece, error) {
	for _, p := range paths {
		j.claims.release(p)
	}
	polished := make([][]piece, len(paths))
	err := parallel.Each(ctx, j.opts.Threads, len(paths), func(_, i int) error {
		polished[i] = slices.DeleteFunc(j.polish(paths[i]), func(p piece) bool { return !keep(p) })
		return nil
	})
	pieces := slices.Concat(polished...)
	for _, p := range pieces {
		j.claims.claim(p.path)
	}
	return pieces, err
}
