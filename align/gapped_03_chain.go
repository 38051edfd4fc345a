package align

import (
	"math/bits"
	"slices"

	"github.com/sufseq/sufseq/align/internal/band"
	"github.com/sufseq/sufseq/internal/dna"
)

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
func (t texts) chainSeeds(seeds []block) []chain {
	links := t.linkSeeds(seeds)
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
		chains = append(chains, chain{ordered[first:], t.chainScore(ordered[first:])})
	}
	return chains
}

// linkSeeds finds each seed's best predecessor, among the latest of three bins of diagonals. It lies
// in the same two records: neighbours in a file are no flanks.
func (t texts) linkSeeds(seeds []block) []link {
	const binShift, binsPerSeed, mostBins = 6, 4, 1 << 15
	bins := min(binsPerSeed<<bits.Len(uint(len(seeds))), mostBins)
	latest := slices.Repeat([]int32{-1}, bins)
	links := make([]link, len(seeds))
	for i, seed := range seeds {
		bin := seed.Diagonal() >> binShift
		refFrom, queryFrom := recordStart(t.ref, seed.Ref), recordStart(t.query, seed.Query)
		l := link{score: seed.Length, previous: -1, heir: -1, inBin: latest[bin&(bins-1)]}
		for near := bin - 1; near <= bin+1; near++ {
			other := latest[near&(bins-1)]
			for tries := 0; tries < t.lookBack && other >= 0 && seeds[other].Query >= queryFrom; tries++ {
				gain, follows := t.linkScore(seeds[other], seed)
				if follows && seeds[other].Ref >= refFrom && links[other].score+gain > l.score {
					l.score, l.previous = links[other].score+gain, other
				}
				other = links[other].inBin
			}
		}
		links[i], latest[bin&(bins-1)] = l, int32(i)
	}
	return links
}

// recordStart returns the first position of the strand of the record that holds p.
func recordStart(text *dna.Text, p int) int {
	forward, reverse := text.Forward(p, 1)
	record, _ := text.Place(forward)
	if reverse {
		return text.Mirror(text.End(record), 0)
	}
	return text.Start(record)
}

// after returns the part of next that follows previous in both texts. Its length may be negative.
func after(previous, next block) block {
	return part(next, max(previous.RefEnd()-next.Ref, previous.QueryEnd()-next.Query, 0), next.Length)
}

// linkScore returns what next adds to a chain that ends in previous, if it can follow that.
func (t *thresholds) linkScore(previous, next block) (gain int, follows bool) {
	next = after(previous, next)
	gap, unseeded := shift(previous, next), next.Query-previous.QueryEnd()
	if next.Length <= 0 || gap >= structuralGap || unseeded > t.mostUnseeded {
		return 0, false
	}
	gain = next.Length - unseeded/t.unseededPerPoint
	if gap > 0 {
		gain += max(band.GapScore(gap), -t.gapCeiling) / 2
	}
	return gain, true
}

func (t *thresholds) chainScore(seeds path) int {
	score := seeds[0].Length
	for i, seed := range seeds[1:] {
		gain, _ := t.linkScore(seeds[i], seed)
		score += gain
	}
	return score
}
