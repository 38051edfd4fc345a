package saindex

import (
	"math/bits"

	"github.com/sufseq/sufseq/internal/dna"
)

// A seed is a part of a pattern that is looked up with all its variants.
type seed struct{ from, to int }

// seeding is a way to find every hit. If a pattern is cut into n pieces, a hit with
// m mismatches has at most m/n in one of them.
type seeding struct {
	seeds      []seed
	mismatches int
	// cost is an estimate, in the time it takes to test one position.
	cost float64
}

// planSeeds returns the cheapest seeding of a pattern, in a text of so many
// suffixes. It has no seeds if testing every position is cheaper.
func planSeeds(p *pattern, mismatches, suffixes int, bias float64) seeding {
	best := seeding{cost: float64(suffixes)}
	const maxSeedMismatches = 3
	for allowed := range min(mismatches, maxSeedMismatches) + 1 {
		pieces := mismatches/(allowed+1) + 1
		if pieces > len(p.sets) {
			continue
		}
		plan := seeding{mismatches: allowed}
		for i := range pieces {
			s, cost := bestSeed(p, i*len(p.sets)/pieces, (i+1)*len(p.sets)/pieces, allowed, suffixes)
			plan.seeds, plan.cost = append(plan.seeds, s), plan.cost+cost
		}
		if plan.cost < best.cost*bias {
			best = plan
		}
	}
	return best
}

// bestSeed returns the cheapest part of the piece [from, to) to look up.
func bestSeed(p *pattern, from, to, allowed, suffixes int) (best seed, least float64) {
	// A look-up and a candidate both wait for memory, which a scan does not.
	const lookupCost, candidateCost, startsTried = 150, 8, 64
	for start := from; start < min(to, from+startsTried); start++ {
		// variants[j] counts the spellings of the seed with j mismatches.
		variants, candidates := [4]float64{1}, float64(suffixes)
		for end := start + 1; end <= min(to, start+dna.WindowBases); end++ {
			right, total := float64(bits.OnesCount8(uint8(p.sets[end-1]))), 0.0
			for j := allowed; j >= 0; j-- {
				variants[j] *= right
				if j > 0 {
					variants[j] += variants[j-1] * (4 - right)
				}
				total += variants[j]
			}
			candidates /= 4
			if cost := total * (lookupCost + candidateCost*candidates); best.to == 0 || cost < least {
				best, least = seed{start, end}, cost
			}
		}
	}
	return best, least
}

// eachVariant yields every spelling of a seed with up to so many mismatches. word
// holds the bases before place.
func eachVariant(p *pattern, s seed, place int, word uint64, mismatches int, yield func(word uint64) error) error {
	if place == s.to {
		return yield(word)
	}
	for base := range uint64(4) {
		left := mismatches - int(^p.sets[place]>>base&1)
		if left < 0 {
			continue
		}
		if err := eachVariant(p, s, place+1, word|base<<(62-2*(place-s.from)), left, yield); err != nil {
			return err
		}
	}
	return nil
}
