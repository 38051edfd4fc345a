// Package spectrum reads a genome's size and heterozygosity off the k-mer histogram of its reads,
// by the model of GenomeScope (Vurture et al. 2017; Ranallo-Benavidez et al. 2020).
package spectrum

import "math"

// Histogram has at index x the number of distinct k-mers that occur x times.
type Histogram []float64

// LongestHistogram bounds the multiplicities that are searched for a peak.
const LongestHistogram = 1 << 20

// Shape is the landmarks of a histogram of reads.
type Shape struct {
	// Valley is the least multiplicity at which true k-mers outnumber errors. Peak is the one
	// beyond it that holds the most k-mers of the reads.
	Valley, Peak int
}

// FindShape reports false if no peak stands out. total is all k-mers of the reads.
func (h Histogram) FindShape(total float64) (_ Shape, hasPeak bool) {
	// A counter may have left the lowest multiplicities out.
	first := 1
	for first < len(h) && h[first] == 0 {
		first++
	}
	if first >= len(h) {
		return Shape{}, false
	}
	smooth := h.smoothed()
	isAbove := func(x, low int) bool {
		const leastRise, sigmas = 1.02, 4
		return smooth[x] > leastRise*smooth[low] && smooth[x]-smooth[low] > sigmas*math.Sqrt((smooth[x]+smooth[low])/float64(2*reach(x)+1))
	}
	valley, rise := first, first
	for ; rise < len(h) && !isAbove(rise, valley); rise++ {
		if smooth[rise] < smooth[valley] {
			valley = rise
		}
	}
	if rise == len(h) {
		return Shape{}, false
	}
	// A wide valley begins where the errors sink into the noise of its floor.
	const floorSigmas = 3
	for floor := smooth[valley]; valley > first && smooth[valley-1] <= floor+floorSigmas*math.Sqrt(floor+1); {
		valley--
	}
	// A peak is broad, and its weight counts. An organelle's may weigh more than the genome's, but
	// has far fewer distinct k-mers.
	tallest, beyond := rise, 0.0
	for x := valley; x < len(h); x++ {
		beyond += float64(x) * h[x]
		if smooth[x] > smooth[tallest] {
			tallest = x
		}
	}
	peak := tallest
	for x := tallest; x < min(len(h), 3*tallest); x++ {
		if float64(x)*smooth[x] > float64(peak)*smooth[peak] {
			peak = x
		}
	}
	// The repeats of an assembly make small peaks too.
	const leastShare = 0.05
	return Shape{valley, peak}, beyond >= leastShare*total
}

// reach returns how many neighbours on each side a multiplicity is averaged with.
func reach(x int) int { return x / 24 }

func (h Histogram) smoothed() Histogram {
	before := make([]float64, len(h)+1)
	for x, kmers := range h {
		before[x+1] = before[x] + kmers
	}
	smooth := make(Histogram, len(h))
	for x := range smooth {
		smooth[x] = (before[min(x+reach(x)+1, len(h))] - before[x-reach(x)]) / float64(2*reach(x)+1)
	}
	return smooth
}
