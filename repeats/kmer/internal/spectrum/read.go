package spectrum

import (
	"cmp"
	"math"
	"slices"
)

// A Reading is one way to explain the peaks.
type Reading struct {
	Model
	// Fit is the share of the reads' k-mers from the valley on that the model puts in their place.
	Fit float64
	// squares is the sum of the squared residuals, as a share of that of the data.
	squares float64
}

// rangeEnd returns the multiplicity before which the peaks of a ploidy end, whichever the tallest is.
func (s Shape) rangeEnd(ploidy int) int { return (4*max(ploidy, 2)+1)*s.Peak/2 + 1 }

// Read fits the model, with the tallest peak as that of each number of sets in turn. It returns the
// best reading, and another if that fits nearly as well. A positive hint of the coverage takes the
// place of all.
func (h Histogram) Read(shape Shape, ploidy int, hint float64) (best Reading, rival *Reading) {
	end := min(shape.rangeEnd(ploidy), len(h))
	f := newFitter(h, shape.Valley, end)
	if hint > 0 {
		best = f.fitNear(ploidy, hint)
	} else {
		best, rival = f.read(shape, ploidy)
	}
	best.Fit = h[:end].explainedBy(best.Model, shape.Valley)
	return best, rival
}

func (f *fitter) read(shape Shape, ploidy int) (best Reading, rival *Reading) {
	var readings []Reading
	for sets := max(ploidy, 2); sets > 0; sets-- {
		readings = append(readings, f.fitNear(ploidy, float64(shape.Peak)/float64(sets)))
	}
	least := slices.MinFunc(readings, bySquares)
	readings = slices.DeleteFunc(readings, func(r Reading) bool { return !r.fitsNearlyAs(least) })
	// Two peaks can be one genome's haplotypes, or another's duplications, and fit alike. A small second
	// peak is usually the latter, and a large one the former.
	const usualDuplicated = 0.16
	best = readings[len(readings)-1]
	if usual := slices.IndexFunc(readings, func(r Reading) bool { return r.Duplicated <= usualDuplicated }); usual >= 0 && ploidy > 1 {
		best = readings[usual]
	}
	for _, other := range readings {
		const distinct = 1.2
		if max(other.Coverage/best.Coverage, best.Coverage/other.Coverage) >= distinct && !other.isAtBound() {
			return best, &other
		}
	}
	return best, nil
}

func bySquares(a, b Reading) int { return cmp.Compare(a.squares, b.squares) }

func (r Reading) fitsNearlyAs(better Reading) bool {
	const nearly, noise = 1.5, 1e-4
	return r.squares <= better.squares*nearly+noise
}

// nearBound is the share of its bound from which a parameter has likely been held back.
const nearBound = 0.99

// IsSaturated reports whether the sets may differ more than the model can tell.
func (m Model) IsSaturated() bool { return m.Split > nearBound*(1-leastAlike(m.Ploidy)) }

func (m Model) isAtBound() bool { return m.IsSaturated() || m.Duplicated > nearBound*mostDuplicated }

// explainedBy returns the share of the reads' k-mers, from a multiplicity on, that a model puts in their place.
func (h Histogram) explainedBy(m Model, from int) float64 {
	expected := make(Histogram, len(h))
	m.Fill(expected)
	var all, misplaced float64
	for x := from; x < len(h); x++ {
		all += float64(x) * h[x]
		misplaced += float64(x) * math.Abs(h[x]-expected[x])
	}
	return max(1-misplaced/all, 0)
}

// BetterPloidy returns another ploidy if that explains the peaks clearly better, and else 0. Of several
// that do so about equally, it takes the lowest: a multiple of a ploidy can always mimic it.
func (h Histogram) BetterPloidy(shape Shape, ploidy int) int {
	// More sets mean more parameters. On real diploids those gain about a tenth, and the true ploidy of
	// a polyploid gains over a half.
	const factor, leastGain = 1.5, 0.002
	f := newFitter(h, shape.Valley, shape.rangeEnd(MaxPloidy))
	own, _ := f.read(shape, ploidy)
	var better []Reading
	for other := 1; other <= MaxPloidy && own.squares > leastGain; other++ {
		if other == ploidy {
			continue
		}
		// With fewer k-mers that all sets share than a diploid may have, their peak could be its repeats.
		r, _ := f.read(shape, other)
		isPlausible := !r.isAtBound() && 1-r.Split > leastAlike(2)
		if isPlausible && r.squares*factor+leastGain < own.squares {
			better = append(better, r)
		}
	}
	if len(better) == 0 {
		return 0
	}
	least := slices.MinFunc(better, bySquares)
	return better[slices.IndexFunc(better, func(r Reading) bool { return r.fitsNearlyAs(least) })].Ploidy
}
