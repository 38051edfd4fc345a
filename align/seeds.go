package align

import (
	"cmp"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
)

// longSeedCopies is the most places in the reference that a long seed may have. A match with
// more is of use only where it goes on, and so becomes rarer.
const longSeedCopies = 8

// longSeedWalk keeps the cost of a seed with thousands of copies constant.
const longSeedWalk = 256

// longSeedLength returns the shortest match that seeds the first round. Longer ones are fewer
// and quicker to find, and what they miss is seeded again.
func longSeedLength(ref *dna.Text) int {
	const largeGenome = 1 << 24
	if ref.Len() < largeGenome {
		return 64
	}
	return 112
}

// seedWindow is the number of query positions that share a quota of seeds.
const seedWindow = 1 << 16

// bytesPerSeed is a seed in its growing list, its link, and its copy in a chain of its own.
const bytesPerSeed = 128

// seedQuota returns the most seeds of a window. No rate of changes gives more than one match
// of L bases in 2.7 L, so only repeats pass the quota. A small query may have many more.
func seedQuota(ref *dna.Text, positions int) int {
	const leastInAll = 1 << 17
	return max(seedWindow/(3*longSeedLength(ref)), leastInAll/(positions/seedWindow+1))
}

// mostSeeds bounds the seeds of one round.
func mostSeeds(ref *dna.Text, positions int) int {
	return seedQuota(ref, positions) * (positions/seedWindow + 2)
}

// seedList gathers the seeds of one round. Of each window's it keeps the longest, up to a quota.
type seedList struct {
	query *dna.Text
	seeds []block
	quota int
	// window is that of the latest seed, whose seeds begin at index first.
	window, first int
	// repetitive has the stretches of the query whose seeds have too many copies.
	repetitive spans
}

func (j *job) newSeedList() *seedList {
	return &seedList{query: j.query, quota: seedQuota(j.ref, j.query.Len())}
}

// add takes a seed, or a stretch whose seeds have too many copies.
func (l *seedList) add(m match) error {
	if m.ref >= 0 {
		l.addSeed(m)
		return nil
	}
	const near = 64
	if n := len(l.repetitive); n > 0 {
		last := &l.repetitive[n-1]
		if m.query >= last.from-near && m.query <= last.to+near {
			last.to = max(last.to, m.end())
			return nil
		}
		if last.length() < near {
			l.repetitive = l.repetitive[:n-1]
		}
	}
	l.repetitive = append(l.repetitive, span{m.query, m.end()})
	return nil
}

func (l *seedList) addSeed(m match) {
	// The two strands of a short record come in turn, and so share their window.
	forward, _ := l.query.Forward(m.query, 1)
	if window := forward / seedWindow; window != l.window {
		l.closeWindow()
		l.window = window
	}
	l.seeds = append(l.seeds, block{Ref: m.ref, Query: m.query, Length: m.length})
	if len(l.seeds)-l.first == 2*l.quota {
		l.keepLongest()
	}
}

func (l *seedList) closeWindow() {
	l.keepLongest()
	l.first = len(l.seeds)
}

func (l *seedList) keepLongest() {
	if own := l.seeds[l.first:]; len(own) > l.quota {
		slices.SortFunc(own, func(a, b block) int { return cmp.Or(b.Length-a.Length, byQuery(a, b)) })
		l.seeds = l.seeds[:l.first+l.quota]
	}
}

// all returns the seeds by their start in the query.
func (l *seedList) all() []block {
	l.closeWindow()
	slices.SortFunc(l.seeds, byQuery)
	return l.seeds
}

func byQuery(a, b block) int { return cmp.Or(a.Query-b.Query, a.Ref-b.Ref, a.Length-b.Length) }
