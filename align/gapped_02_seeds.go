package align

import (
	"cmp"
	"context"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
)

func (t *thresholds) longSeedLength(ref *dna.Text) int {
	if ref.Len() < t.largeGenome {
		return t.longSeed
	}
	return t.longerSeed
}

func (j *job) findLongSeeds(ctx context.Context, ref *preparation, spare int64) (*seedList, error) {
	anchors, err := j.seekAnchors(ctx, ref)
	if err != nil {
		return nil, err
	}
	defer anchors.Free()
	seeds := j.newSeedList()
	return seeds, ref.reference.scanAll(ctx, j.query, anchors, j.opts.Threads, spare, seeds.add)
}

// bytesPerSeed is a seed in its growing list, its link, its copy in a chain of its own, and a long
// seed that is kept through the later rounds.
const bytesPerSeed = 152

// seedQuota returns the most seeds of a window. No rate of changes gives more than one match
// of L bases in 2.7 L, so only repeats pass the quota.
func (t texts) seedQuota(positions int) int {
	return max(t.seedWindow/(3*t.longSeedLength(t.ref)), t.leastQuota/(positions/t.seedWindow+1))
}

// mostSeeds bounds the seeds of one round.
func (t texts) mostSeeds(positions int) int {
	return t.seedQuota(positions) * (positions/t.seedWindow + 2)
}

// seedList gathers the seeds of one round. Of each window's it keeps the longest, up to a quota.
type seedList struct {
	texts
	seeds []block
	quota int
	// window is that of the latest seed, whose seeds begin at index first.
	window, first int
	// repetitive has the stretches of the query whose seeds have too many copies.
	repetitive spans
}

func (j *job) newSeedList() *seedList {
	return &seedList{texts: j.texts, quota: j.seedQuota(j.query.Len())}
}

// add takes a seed, or a stretch whose seeds have too many copies.
func (l *seedList) add(m match) error {
	if m.ref >= 0 {
		l.addSeed(m)
		return nil
	}
	near := l.repetitiveGap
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
	if window := forward / l.seedWindow; window != l.window {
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
