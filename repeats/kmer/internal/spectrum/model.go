package spectrum

import "math"

// MaxPloidy is the most sets of chromosomes that a model may have.
const MaxPloidy = 6

// peaks has at index i a number for the k-mers that the genome's sets hold i times in all.
type peaks [2*MaxPloidy + 1]float64

// Model is a genome as its k-mers show it.
type Model struct {
	Ploidy int
	// Kmers is the genome's length in k-mers that the model explains, and Coverage the depth of
	// one set of chromosomes.
	Kmers, Coverage float64
	// Bias widens the peaks: a peak's variance is its mean times 1 + Bias.
	Bias float64
	// Split is the share of k-mers in which the sets are not all alike, and Duplicated the share of
	// the genome that it has twice.
	Split, Duplicated float64

	// areas are the distinct k-mers of each peak.
	areas peaks
}

// Heterozygosity returns the share of bases in which the sets are not all alike.
func (m Model) Heterozygosity(k int) float64 { return 1 - math.Pow(1-m.Split, 1/float64(k)) }

// Fill sets h to the histogram that the model expects, without errors.
func (m Model) Fill(h Histogram) {
	clear(h)
	for copies := 1; copies <= 2*m.Ploidy; copies++ {
		p := newPeak(float64(copies)*m.Coverage, m.Bias)
		for x := int(p.from); x < len(h) && float64(x) <= p.to; x++ {
			h[x] += m.areas[copies] * p.at(float64(x), logGamma(float64(x+1)))
		}
	}
}

// A peak is a negative binomial distribution. It is negligible outside [from, to].
type peak struct{ size, logFailure, logScale, from, to float64 }

func newPeak(mean, bias float64) peak {
	const sigmas = 6
	size, reach := mean/bias, sigmas*math.Sqrt(mean*(1+bias))
	return peak{
		size: size, logFailure: math.Log(bias / (1 + bias)), logScale: -logGamma(size) - size*math.Log1p(bias),
		from: max(mean-reach, 0), to: mean + reach + sigmas*(1+bias),
	}
}

// at returns the chance of x, given the logarithm of its factorial.
func (p peak) at(x, logFactorial float64) float64 {
	return math.Exp(logGamma(x+p.size) - logFactorial + p.logScale + x*p.logFailure)
}

func logGamma(x float64) float64 {
	y, _ := math.Lgamma(x) // Its sign is positive here.
	return y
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
