package spectrum

import (
	"math"

	"gonum.org/v1/gonum/optimize"
)

// A Reading is one way to explain the peaks.
type Reading struct {
	Model
	// Fit is the share of the reads' k-mers from the valley on that the model puts in their place.
	Fit float64
	// squares is the sum of the squared residuals, as a share of that of the data.
	squares float64
}

// Read fits the model, with the tallest peak first as both haplotypes' and then as one's. It returns
// the better reading, and the other if that fits nearly as well. A positive hint of the coverage
// takes the place of both.
func (h Histogram) Read(shape Shape, ploidy int, hint float64) (best Reading, rival *Reading) {
	const peaksToFit = 4.5
	f := fitter{data: h[:min(len(h), int(peaksToFit*float64(shape.Peak))+1)], valley: shape.Valley, ploidy: ploidy}
	f.expected = make(Histogram, len(f.data))
	if hint > 0 {
		return f.fitNear(hint), nil
	}
	half, whole := f.fitNear(float64(shape.Peak)/2), f.fitNear(float64(shape.Peak))
	// Two peaks can be one genome's haplotypes, or another's duplications, and fit alike. A small second
	// peak is usually the latter, and a large one the former.
	const usualDuplicated = 0.16
	usual, unusual := half, whole
	if ploidy == 1 || half.Duplicated > usualDuplicated {
		usual, unusual = whole, half
	}
	const nearly, noise, distinct = 1.5, 1e-4, 1.4
	switch {
	case unusual.squares*nearly+noise < usual.squares:
		return unusual, nil
	case usual.squares*nearly+noise < unusual.squares:
		return usual, nil
	case whole.Coverage < distinct*half.Coverage || unusual.Split > 0.99*mostSplit || unusual.Duplicated > 0.99*mostDuplicated:
		return usual, nil
	}
	return usual, &unusual
}

type fitter struct {
	data, expected Histogram
	valley, ploidy int
}

// The bounds of the parameters. Without them, a lone peak could be read as a genome that is all
// heterozygous, or all duplicated.
const (
	coverageFactor = 1.35
	mostSplit      = 0.9
	mostDuplicated = 0.6
	leastBias      = 1e-3
)

// fitNear finds the least squares among the models with about the given coverage.
func (f *fitter) fitNear(coverage float64) Reading {
	within := func(x float64) float64 { return 1 / (1 + math.Exp(-x)) }
	modelOf := func(x []float64) Model {
		return Model{
			Ploidy: f.ploidy, Coverage: coverage * math.Pow(coverageFactor, 2*within(x[0])-1),
			Bias: leastBias + coverage*within(x[1]), Duplicated: mostDuplicated * within(x[2]),
			Split: float64(f.ploidy-1) * mostSplit * within(x[3]),
		}
	}
	problem := optimize.Problem{Func: func(x []float64) float64 { return f.judge(modelOf(x)).squares }}
	best := Reading{squares: math.Inf(1)}
	// The simplex can stall, so it starts from a low and from a high heterozygosity.
	for _, split := range []float64{-2, 1} {
		const mostSteps = 1500
		x := []float64{0, -math.Log(coverage), -2, split}
		settings := &optimize.Settings{FuncEvaluations: mostSteps, Converger: &optimize.FunctionConverge{Relative: 1e-7, Iterations: 60}}
		// Running out of steps is no error, and without a result the start is judged, as a poor fit.
		if result, _ := optimize.Minimize(problem, x, settings, &optimize.NelderMead{SimplexSize: 1}); result != nil {
			x = result.X
		}
		if reading := f.judge(modelOf(x)); reading.squares < best.squares || best.Ploidy == 0 {
			best = reading
		}
	}
	return best
}

// judge scales a model to the data. It weighs each multiplicity by itself, so that a residual
// counts k-mers of the reads.
func (f *fitter) judge(m Model) Reading {
	m.Kmers = 1
	m.Fill(f.expected)
	var dataSquares, modelSquares, products float64
	for x := f.valley; x < len(f.data); x++ {
		observed, expected := float64(x)*f.data[x], float64(x)*f.expected[x]
		dataSquares += observed * observed
		modelSquares += expected * expected
		products += observed * expected
	}
	if modelSquares == 0 {
		return Reading{Model: m, squares: 1}
	}
	m.Kmers = products / modelSquares
	var all, misplaced float64
	for x := f.valley; x < len(f.data); x++ {
		all += float64(x) * f.data[x]
		misplaced += float64(x) * math.Abs(f.data[x]-m.Kmers*f.expected[x])
	}
	return Reading{m, max(1-misplaced/all, 0), 1 - m.Kmers*products/dataSquares}
}

// Errors returns the k-mers of the reads that the model leaves over, below its coverage.
func (h Histogram) Errors(m Model) (errors float64) {
	expected := make(Histogram, min(int(m.Coverage)+1, len(h)))
	m.Fill(expected)
	for x := 1; x < len(expected); x++ {
		// Beyond the first shortfall, an excess is noise on the flank of a peak.
		if h[x] < expected[x] && h[x] > 0 {
			break
		}
		errors += float64(x) * max(h[x]-expected[x], 0)
	}
	return errors
}
