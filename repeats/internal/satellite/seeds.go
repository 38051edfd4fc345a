package satellite

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
)

// A tier finds the periods up to its reach, as the distance from a word to its latest occurrence.
// The words are long enough that few recur so soon by chance.
type tier struct {
	word, reach int
	// A word times factor has its slot in the top bits, and is passed over if it has any bit of skipped.
	factor, skipped uint64
	slotBits        int
	// latest has each word's position, counted from the seeder's origin.
	latest []uint32
}

// tiersFor returns them without their tables. Past those that take every word, each reaches 16 times
// as far as the last with a sixteenth of its words, so the tables stay small.
func tiersFor(maxPeriod int) (tiers []tier) {
	for _, t := range []tier{{word: 4, reach: 32}, {word: 6, reach: 256}, {word: 8, reach: 4096}} {
		t.slotBits, t.factor = 2*t.word, 1<<(64-2*t.word)
		tiers = append(tiers, t)
	}
	const oddFactor, growth = 0x9e3779b97f4a7c15, 16
	for oneIn := uint64(4); tiers[len(tiers)-1].reach < maxPeriod; oneIn *= growth {
		reach := growth * tiers[len(tiers)-1].reach
		tiers = append(tiers, tier{word: 16, reach: reach, factor: oddFactor, skipped: (oneIn - 1) << 24, slotBits: 16})
	}
	for i := range tiers {
		tiers[i].reach = min(tiers[i].reach, maxPeriod)
	}
	return tiers
}

// A seeder names the places and periods that are worth aligning.
type seeder struct {
	text   *dna.Text
	tiers  []tier
	origin int
	// settled has, for each period, the position before which it is not to be named again. Periods
	// that are 2^16 apart share one.
	settled  []int
	minScore int
	batch    []seed
}

const mostSettled = 1 << 16

func seederBytes(maxPeriod int) int64 {
	return memory.SizeOf[uint32](len(tiersFor(maxPeriod))<<16) + memory.SizeOf[int](mostSettled)
}

func (j *job) newSeeder() seeder {
	s := seeder{text: j.text, tiers: tiersFor(j.MaxPeriod), settled: make([]int, min(j.MaxPeriod+1, mostSettled)), minScore: j.MinScore}
	s.batch = make([]seed, seedBatch*len(s.tiers))
	for i := range s.tiers {
		s.tiers[i].latest = make([]uint32, 1<<s.tiers[i].slotBits)
	}
	return s
}

// forget lets the seeder start anew, from a position on.
func (s *seeder) forget(from int) {
	s.origin = from - 1
	for _, t := range s.tiers {
		clear(t.latest)
	}
	clear(s.settled)
}

// settle puts a period off until a position.
func (s *seeder) settle(period, until int) {
	s.settled[period%mostSettled] = max(s.settled[period%mostSettled], until)
}

// A seed is a word that also occurs a period before.
type seed struct{ position, period, word int }

// seedBatch is the number of positions that are read at a time.
const seedBatch = 128

// scan reads the words of a stretch without breaks, and calls try for the seeds from first to end. Chance
// words fall unpredictably, so each step is taken for a whole batch, without a branch on its outcome.
func (s *seeder) scan(stretch span, first, end int, try func(position, period int)) {
	end = min(end, stretch.to)
	for from := stretch.from; from < end; from += seedBatch {
		seeds := s.batch[:0]
		for i := range s.tiers {
			seeds = s.appendSeeds(seeds, &s.tiers[i], span{from, min(from+seedBatch, end)}, stretch.from)
		}
		if from+seedBatch <= first {
			continue
		}
		seeds = s.withLikeFlanks(seeds)
		slices.SortFunc(seeds, func(a, b seed) int { return cmp.Or(a.position-b.position, a.period-b.period) })
		for _, found := range seeds {
			p, period := found.position, found.period
			if p >= max(first, s.settled[uint(period)%mostSettled]) && s.isPromising(p, period, stretch) {
				try(p, period)
			}
		}
	}
}

// appendSeeds notes a tier's words, and appends those that have occurred within reach, and since earliest.
func (s *seeder) appendSeeds(seeds []seed, t *tier, batch span, earliest int) []seed {
	n := len(seeds)
	seeds = seeds[:cap(seeds)]
	wordShift, slotShift := (64-2*t.word)&63, (64-t.slotBits)&63
	for p := batch.from; p < batch.to; p++ {
		hash := s.text.Window(p) >> wordShift * t.factor
		if hash&t.skipped != 0 {
			continue
		}
		slot, here := &t.latest[hash>>slotShift], uint32(p-s.origin)
		period := int(here - *slot)
		*slot = here
		seeds[n] = seed{p, period, t.word}
		if period <= min(t.reach, p-earliest) {
			n++
		}
	}
	return seeds[:n]
}

// withLikeFlanks drops, in place, the settled seeds and nearly all that are there by chance.
func (s *seeder) withLikeFlanks(seeds []seed) []seed {
	const flank, mostInOne, mostInBoth, lowBits = 14, 5, 13, 0x5555555555555555
	// Under this score an array may be little more than a word and its copy.
	const leastWithFlank = 40
	unlike := func(at, period int) int {
		differing := (s.text.Window(at) ^ s.text.Window(at-period)) >> (64 - 2*flank)
		return bits.OnesCount64((differing | differing>>1) & lowBits)
	}
	n := 0
	for _, found := range seeds {
		if found.position < s.settled[uint(found.period)%mostSettled] {
			continue
		}
		before := unlike(max(found.position-flank, found.period), found.period)
		after := unlike(found.position+found.word, found.period)
		seeds[n] = found
		if min(before, after) <= mostInOne || before+after <= mostInBoth || s.minScore < leastWithFlank {
			n++
		}
	}
	return seeds[:n]
}

// isPromising extends a seed without gaps, and reports whether the bases agree too well for chance,
// and could reach the least score.
func (s *seeder) isPromising(p, period int, stretch span) bool {
	const enough = 16
	right, rightBases := s.gaplessScore(p, period, +1, stretch.to-p, enough)
	left, _ := s.gaplessScore(p-1, period, -1, p-period-stretch.from, enough)
	score := left + right
	s.settle(period, p+rightBases)
	return score >= min(enough, s.minScore/3) || matchScore*(score+min(period, score+2)) >= s.minScore-6
}

// gaplessScore returns the best score of up to so many bases against those a period before, and their
// number. A match counts 1 and a mismatch -2, so two thirds must match. It stops at enough.
func (s *seeder) gaplessScore(p, period, direction, most, enough int) (best, bases int) {
	const drop = 7
	for i, score := 0, 0; i < most && score > best-drop && best < enough; i++ {
		score -= 2
		if at := p + direction*i; s.text.Symbol(at) == s.text.Symbol(at-period) {
			score += 3
		}
		if score > best {
			best, bases = score, i+1
		}
	}
	return best, bases
}
