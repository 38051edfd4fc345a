package spectrum

import (
	"math"
	"testing"
)

func TestFormsAreThePartitionsOfThePloidy(t *testing.T) {
	t.Parallel()
	for ploidy, want := range []int{1, 1, 2, 3, 5, 7, 11} {
		if got := formsOf(ploidy, ploidy); len(got) != want {
			t.Errorf("ploidy %d: got %v", ploidy, got)
		}
	}
}

// poisson returns a histogram with errors, and with so many k-mers at each multiple of the coverage.
func poisson(coverage float64, areas ...float64) Histogram {
	h := make(Histogram, int(20*coverage))
	for x := 1; x < len(h); x++ {
		h[x] = 1e7 * math.Pow(0.05, float64(x-1))
		for i, area := range areas {
			mean := float64(i+1) * coverage
			h[x] += area * math.Exp(float64(x)*math.Log(mean)-mean-logGamma(float64(x+1)))
		}
	}
	return h
}

func TestPeaksWorkedOutByHandAreReadAtAnyDepth(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name              string
		ploidy            int
		split, duplicated float64
		// areas are for a million places.
		areas []float64
	}{
		{"aa 0.8, ab 0.2, a tenth twice", 2, 0.2, 0.1, []float64{400_000, 724_000, 32_000, 64_000}},
		{"aaa 0.5, aab 0.4, abc 0.1", 3, 0.5, 0, []float64{700_000, 400_000, 500_000}},
		{"aaaa 0.4, aaab 0.2, aabb 0.3, aabc 0.1", 4, 0.6, 0, []float64{400_000, 700_000, 200_000, 400_000}},
	} {
		for _, coverage := range []float64{25, 400, 20_000} {
			h := poisson(coverage, c.areas...)
			shape, _ := h.FindShape(0)
			got, _ := h.Read(shape, c.ploidy, 0)
			if math.Abs(got.Coverage/coverage-1) > 0.01 || math.Abs(got.Kmers/1e6-1) > 0.02 ||
				math.Abs(got.Split-c.split) > 0.02 || math.Abs(got.Duplicated-c.duplicated) > 0.02 || got.Fit < 0.97 {
				t.Errorf("%s at %g: got %+v", c.name, coverage, got)
			}
			if better := h.BetterPloidy(shape, 2); better != c.ploidy && (better != 0 || c.ploidy != 2) {
				t.Errorf("%s at %g: ploidy %d is said to be better than 2", c.name, coverage, better)
			}
		}
	}
}
