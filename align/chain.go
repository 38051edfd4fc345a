package align

import (
	"slices"

	"github.com/sufseq/sufseq/internal/search/band"
)

// mostUnseeded is the most bases between two seeds of a chain.
const mostUnseeded = 2000

// A chain is seeds that line up, with no structural gap between them. So each chain stands for
// one alignment, or for several if stretches between its seeds turn out to be unlike.
type chain struct {
	seeds path
	score int
}

// A link is what chaining knows of a seed. Indexes are of seeds, and -1 is none.
type link struct {
	// score is that of the best chain that ends in the seed, whose seed before that is previous.
	score    int
	previous int32
	// heir is the next seed of the best chain through this one.
	heir int32
	// inBin is the latest earlier seed on a like diagonal.
	inBin int32
}

// chainSeeds returns chains that share no seed. seeds ascend in the query.
// A seed looks back at a bounded number of others, so the cost is linear.
func chainSeeds(seeds []block) []chain {
	links := linkSeeds(seeds)
	// Where chains fork, the best keeps the stem. Scores become those of the chains' ends.
	for i, l := range slices.Backward(links) {
		if l.previous >= 0 && l.score > links[l.previous].score {
			links[l.previous].score, links[l.previous].heir = l.score, int32(i)
		}
	}
	var chains []chain
	ordered := make(path, 0, len(seeds))
	for i, l := range links {
		if l.previous >= 0 && links[l.previous].heir == int32(i) {
			continue
		}
		first := len(ordered)
		ordered = append(ordered, seeds[i])
		for next := l.heir; next >= 0; next = links[next].heir {
			ordered = append(ordered, after(ordered.last(), seeds[next]))
		}
		chains = append(chains, chain{ordered[first:], chainScore(ordered[first:])})
	}
	return chains
}

// linkSeeds finds each seed's best predecessor, among the latest of three bins of diagonals.
func linkSeeds(seeds []block) []link {
	const binShift, bins, lookBack = 6, 1 << 15, 8
	latest := slices.Repeat([]int32{-1}, bins)
	links := make([]link, len(seeds))
	for i, seed := range seeds {
		bin := seed.Diagonal() >> binShift
		l := link{score: seed.Length, previous: -1, heir: -1, inBin: latest[bin&(bins-1)]}
		for near := bin - 1; near <= bin+1; near++ {
			other := latest[near&(bins-1)]
			for tries := 0; tries < lookBack && other >= 0; tries++ {
				gain, follows := linkScore(seeds[other], seed)
				if follows && links[other].score+gain > l.score {
					l.score, l.previous = links[other].score+gain, other
				}
				other = links[other].inBin
			}
		}
		links[i], latest[bin&(bins-1)] = l, int32(i)
	}
	return links
}

// after returns the part of next that follows previous in both texts. Its length may be negative.
func after(previous, next block) block {
	return part(next, max(previous.RefEnd()-next.Ref, previous.QueryEnd()-next.Query, 0), next.Length)
}

// linkScore returns what next adds to a chain that ends in previous, if it can follow that.
func linkScore(previous, next block) (gain int, follows bool) {
	next = after(previous, next)
	gap, unseeded := shift(previous, next), next.Query-previous.QueryEnd()
	if next.Length <= 0 || gap >= structuralGap || unseeded > mostUnseeded {
		return 0, false
	}
	// Bases without a seed mostly match too, so they cost just enough to prefer a nearer seed.
	const unseededPerPoint = 128
	gain = next.Length - unseeded/unseededPerPoint
	if gap > 0 {
		gain += max(band.GapScore(gap), -gapCeiling) / 2
	}
	return gain, true
}

func chainScore(seeds path) int {
	score := seeds[0].Length
	for i, seed := range seeds[1:] {
		gain, _ := linkScore(seeds[i], seed)
		score += gain
	}
	return score
}
