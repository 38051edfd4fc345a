package satellite

import (
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
)

const (
	// The second copy may lack a tenth of its bases, and from longUnit on a fifth. For a short unit
	// that would let chance in.
	leastCopies, leastLongCopies, longUnit = 1.9, 1.8, 50
	// leastRawShare is the part of a second copy that must align with the first, before a consensus is worth making.
	leastRawShare = 0.7
	// leastCredit lets an alignment start with a few changes.
	leastCredit = 30
	// A consensus is made anew up to so many times on a sample of an array, and then on all of it.
	sampleRounds, wholeRounds = 4, 2
)

// sampleReach returns the bases to each side of a seed that are enough for a first consensus.
func sampleReach(period int) int { return 4*period + 500 }

// A fit is an array by positions, and what it takes to align it again.
type fit struct {
	span
	extent
	// unit starts at the position of pivot, and its base number phase is the array's first.
	unit         []byte
	pivot, phase int

	withUnit, withNeighbours Columns
	composition              [4]int
}

func (f *fit) period() int { return len(f.unit) }

// A fitter is one worker's means of aligning.
type fitter struct {
	*job
	aligner aligner
	tally   tally
	// reversed is scratch for a unit that is read leftwards.
	reversed []byte
}

func ignore([]step) {}

// leftward aligns the bases before from with those of unit before its start.
func (f *fitter) leftward(unit []byte, from, limit, credit int) extent {
	f.reversed = append(f.reversed[:0], unit...)
	slices.Reverse(f.reversed)
	return f.aligner.extend(course{unit: f.reversed, from: from, limit: min(limit, from), credit: credit}, ignore)
}

// sample takes the period before a position for a unit. If the text goes on with enough of another
// copy, it returns a fit of the bases nearby, and else nil. reached is where the likeness ends.
func (f *fitter) sample(record, position, period int, buffer []byte) (_ *fit, reached int) {
	unit := buffer[:period]
	for i := range unit {
		unit[i] = f.text.Symbol(position - period + i)
	}
	right := f.aligner.extend(course{unit: unit, from: position, limit: position + 2*period + leastCredit, credit: leastCredit}, ignore)
	left := f.leftward(unit, position-period, position-2*period-leastCredit, leastCredit+right.score)
	if float64(left.bases+right.bases) < leastRawShare*float64(period) {
		return nil, position + right.bases
	}
	first := &fit{unit: root(slices.Clone(unit)), pivot: position}
	first.score = matchScore*period + left.score + right.score
	found := f.improve(record, first, span{position, position}.widened(sampleReach(period)), sampleRounds)
	return found, max(found.to, position+right.bases)
}

// improve aligns the bases within bounds with a fit's unit, and then with their consensus, for as
// long as that gains.
func (f *fitter) improve(record int, earlier *fit, bounds span, rounds int) *fit {
	best := f.align(record, earlier.unit, earlier, bounds)
	for range rounds - 1 {
		unit := f.tally.consensus(best.unit)
		if len(unit) == 0 || len(unit) > f.MaxPeriod || slices.Equal(unit, best.unit) {
			break
		}
		next := f.align(record, unit, best, bounds)
		if next.score < best.score {
			break
		}
		best = next
	}
	return best
}

// align goes left from an earlier fit's pivot to find the start, and then right from there, once, for all the rest.
func (f *fitter) align(record int, unit []byte, earlier *fit, bounds span) *fit {
	lap := f.lap(record)
	left := f.leftward(unit, earlier.pivot, max(bounds.from, earlier.pivot-lap), leastCredit+earlier.score)
	start, phase := earlier.pivot-left.bases, (len(unit)-left.unitBases%len(unit))%len(unit)
	f.tally.begin(len(unit), start, phase)
	// The score never falls below zero, since the array would then start later.
	whole := f.aligner.extend(course{unit: unit, phase: phase, from: start, limit: min(bounds.to, start+lap)}, f.tally.add)
	whole.isCut = whole.isCut || left.isCut
	return &fit{span{start, start + whole.bases}, whole, unit, earlier.pivot, phase, f.tally.withUnit, f.tally.withNeighbours, f.tally.composition}
}

// isArray reports whether a fit is one that is wanted.
func (j *job) isArray(f *fit) bool {
	least := leastCopies
	if f.period() >= longUnit {
		least = leastLongCopies
	}
	return f.score >= j.MinScore && float64(f.unitBases) >= least*float64(f.period())
}

func (j *job) describe(record int, f *fit) Array {
	letters := make([]byte, f.period())
	for i := range letters {
		letters[i] = dna.Letters[f.unit[(f.phase+i)%len(letters)]]
	}
	start := f.from - j.text.Start(record)
	return Array{record, start, start + f.bases, string(letters), f.unitBases, f.score, f.withUnit, f.withNeighbours, f.composition}
}
