package spectrum

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/optimize"
)

// A fitter has a histogram from its valley on. Neighbouring multiplicities are merged, a small part of a
// peak's width at a time, so that a fit costs about the same at any depth. Each is weighed by itself, so
// that a residual counts k-mers of the reads.
type fitter struct {
	points      []point
	dataSquares float64
}

// A point is the mean of some multiplicities, and of their numbers of k-mers.
type point struct{ x, logFactorial, kmers, weight float64 }

func newFitter(h Histogram, from, to int) *fitter {
	const pointsPerSigma = 4
	f := new(fitter)
	for to = min(to, len(h)); from < to; {
		merged := h[from:min(from+max(int(math.Sqrt(float64(from))/pointsPerSigma), 1), to)]
		width := float64(len(merged))
		p := point{x: float64(from) + (width-1)/2}
		for _, kmers := range merged {
			p.kmers += kmers / width
		}
		p.logFactorial, p.weight = logGamma(p.x+1), width*p.x*p.x
		f.points = append(f.points, p)
		f.dataSquares += p.weight * p.kmers * p.kmers
		from += len(merged)
	}
	return f
}

// normalEquations are the weighted sums of the products of the peaks, with each other and with the data.
// From them, the squares that any areas leave follow without a pass over the data.
type normalEquations struct {
	withPeaks [len(peaks{})]peaks
	withData  peaks
}

func (n *normalEquations) times(areas *peaks) (sums peaks) {
	for i := range sums {
		sums[i] = n.withPeaks[i].dot(areas)
	}
	return sums
}

func (f *fitter) equations(m Model) *normalEquations {
	var shapes [len(peaks{})]peak
	for copies := 1; copies <= 2*m.Ploidy; copies++ {
		shapes[copies] = newPeak(float64(copies)*m.Coverage, m.Bias)
	}
	sums := new(normalEquations)
	end := sort.Search(len(f.points), func(i int) bool { return f.points[i].x > shapes[2*m.Ploidy].to })
	for _, p := range f.points[:end] {
		var heights peaks
		for i := 1; i <= 2*m.Ploidy; i++ {
			if p.x < shapes[i].from || p.x > shapes[i].to {
				continue
			}
			heights[i] = shapes[i].at(p.x, p.logFactorial)
			sums.withData[i] += p.weight * heights[i] * p.kmers
			sums.withPeaks[i].add(p.weight*heights[i], &heights)
		}
	}
	for i := range sums.withPeaks {
		for j := range i {
			sums.withPeaks[j][i] = sums.withPeaks[i][j]
		}
	}
	return sums
}

// The bounds of the parameters. Without them, a lone peak could be read as a genome that is all duplicated.
const (
	coverageFactor = 1.35
	mostDuplicated = 0.6
	leastBias      = 1e-3
)

// fitNear finds the least squares among the models with about the given coverage. The simplex searches
// for the three parameters that all ploidies have, and the forms follow from those.
func (f *fitter) fitNear(ploidy int, coverage float64) Reading {
	const mostSteps = 400
	within := func(x float64) float64 { return 1 / (1 + math.Exp(-x)) }
	forms, best := newMixture(ploidy), Reading{squares: math.Inf(1)}
	problem := optimize.Problem{Func: func(x []float64) float64 {
		reading := f.judge(forms, Model{
			Ploidy: ploidy, Coverage: coverage * math.Pow(coverageFactor, 2*within(x[0])-1),
			Bias: leastBias + coverage*within(x[1]), Duplicated: mostDuplicated * within(x[2]),
		})
		if reading.squares < best.squares {
			best = reading
		}
		return reading.squares
	}}
	settings := &optimize.Settings{FuncEvaluations: mostSteps, Converger: &optimize.FunctionConverge{Absolute: 1e-9, Relative: 1e-5, Iterations: 20}}
	// However it ends, the best that it saw is the reading.
	_, _ = optimize.Minimize(problem, []float64{0, -math.Log(coverage), -2}, settings, &optimize.NelderMead{SimplexSize: 1})
	return best
}

// judge completes a model with the forms that fit the data best.
func (f *fitter) judge(forms *mixture, m Model) Reading {
	sums := f.equations(m)
	m.areas = forms.fit(m.Duplicated, sums)
	m.Kmers = forms.total()
	if m.Kmers == 0 {
		return Reading{Model: m, squares: 1}
	}
	m.Split = (1 - forms.alike) * (1 - forms.places[0]/m.Kmers)
	withModel := sums.times(&m.areas)
	return Reading{Model: m, squares: 1 - (2*m.areas.dot(&sums.withData)-m.areas.dot(&withModel))/f.dataSquares}
}
