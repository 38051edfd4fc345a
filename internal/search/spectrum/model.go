package spectrum

import "math"

// Model is a genome as its k-mers show it.
type Model struct {
	Ploidy int
	// Kmers is the genome's length in k-mers that the model explains, and Coverage the depth of
	// one haplotype.
	Kmers, Coverage float64
	// Bias widens the peaks: a peak's variance is its mean times 1 + Bias.
	Bias float64
	// Split is the share of k-mers in which the haplotypes differ, and Duplicated the share of the
	// genome that it has twice.
	Split, Duplicated float64
}

// Heterozygosity returns the share of bases in which the haplotypes differ.
func (m Model) Heterozygosity(k int) float64 { return 1 - math.Pow(1-m.Split, 1/float64(k)) }

// weights returns how many distinct k-mers have one to four copies, for each k-mer of the genome.
func (m Model) weights() [4]float64 {
	d, h, s := m.Duplicated, m.Split, 1-m.Split
	if m.Ploidy == 1 {
		return [4]float64{1 - d, d}
	}
	return [4]float64{2 * h, (1-d)*s + d*h*h, 2 * d * s * h, d * s * s}
}

// Fill sets h to the histogram that the model expects, without errors.
func (m Model) Fill(h Histogram) {
	clear(h)
	for i, weight := range m.weights() {
		if weight > 0 {
			addNegativeBinomial(h, m.Kmers*weight, float64(i+1)*m.Coverage, m.Bias)
		}
	}
}

// addNegativeBinomial adds a peak of the given area. Each term follows from its neighbour, starting
// near the mean, where none has underflowed.
func addNegativeBinomial(h Histogram, area, mean, bias float64) {
	size, failure := mean/bias, bias/(1+bias)
	logGamma := func(x float64) float64 {
		y, _ := math.Lgamma(x) // Its sign is positive here.
		return y
	}
	start := min(int(mean), len(h)-1)
	at := float64(start)
	first := area * math.Exp(logGamma(at+size)-logGamma(size)-logGamma(at+1)-size*math.Log1p(bias)+at*math.Log(failure))
	const negligible = 1e-12
	for x, term := start, first; x < len(h) && term > negligible*area; x++ {
		h[x] += term
		term *= (float64(x) + size) / float64(x+1) * failure
	}
	for x, term := start, first; x > 0 && term > negligible*area; x-- {
		term *= float64(x) / ((float64(x-1) + size) * failure)
		h[x-1] += term
	}
}
