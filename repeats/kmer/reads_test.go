package kmer

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
	"github.com/sufseq/sufseq/saindex"
)

func histogramOfReads(t *testing.T, reads []string) []Bin {
	t.Helper()
	bins, err := Histogram(t.Context(), harness.Text(reads...), 21, saindex.Options{})
	harness.Must(t, err)
	return bins
}

func TestProfileRecoversSimulatedGenomes(t *testing.T) {
	t.Parallel()
	const size, errorRate = 100_000, 0.005
	rng := rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct {
		ploidy, depth, repeated int
		heterozygosity          float64
	}{{2, 60, 0, 0}, {2, 50, 10_000, 0.003}, {2, 60, 0, 0.04}, {1, 30, 10_000, 0}} {
		genome := oracle.Random(rng, "ACGT", size-c.repeated)
		genome += genome[:c.repeated]
		reads := oracle.Reads(rng, []string{genome, oracle.Substitute(rng, genome, c.heterozygosity)}, c.depth, errorRate)
		p, err := NewProfile(histogramOfReads(t, reads), 21, ProfileOptions{Ploidy: c.ploidy})
		harness.Must(t, err)
		depth := float64(c.depth) / float64(c.ploidy) * 130 / 150 * math.Pow(1-errorRate, 21)
		// Two peaks that are mostly heterozygous could also be duplications, which a warning says.
		isNear := func(got, want, slack float64) bool { return math.Abs(got-want) <= slack }
		if !isNear(float64(p.GenomeSize), size, 0.03*size) || !isNear(p.Coverage, depth, 0.03*depth) || !isNear(p.ErrorRate, 100*errorRate, 0.05) ||
			!isNear(p.RepeatShare, 2*float64(c.repeated)/size, 0.06) || (p.Warnings != nil) != (c.heterozygosity > 0.03) ||
			c.ploidy == 2 && !isNear(p.Heterozygosity, 100*c.heterozygosity, 0.05+15*c.heterozygosity) {
			t.Errorf("%+v: got %+v", c, p)
		}
	}
}

func TestProfileRecoversPolyploidsAndNamesTheirPloidy(t *testing.T) {
	t.Parallel()
	const size = 40_000
	rng := rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct {
		ploidy int
		rate   float64
	}{{3, 0.02}, {4, 0.005}, {5, 0.01}, {6, 0.005}} {
		genome, sets := oracle.Random(rng, "ACGT", size), make([]string, c.ploidy)
		for i := range sets {
			sets[i] = oracle.Substitute(rng, genome, c.rate)
		}
		bins := histogramOfReads(t, oracle.Reads(rng, sets, 30*c.ploidy, 0.002))
		p, err := NewProfile(bins, 21, ProfileOptions{Ploidy: c.ploidy})
		harness.Must(t, err)
		unlike := 100 * (1 - math.Pow(1-c.rate, float64(c.ploidy)))
		if math.Abs(float64(p.GenomeSize)-size) > 0.04*size || math.Abs(p.Heterozygosity-unlike) > 0.2*unlike || p.Warnings != nil {
			t.Errorf("%+v: got %+v", c, p)
		}
		diploid, err := NewProfile(bins, 21, ProfileOptions{})
		harness.Must(t, err)
		if want := fmt.Sprintf("%d bases; if that is right, give --ploidy %d", p.GenomeSize, c.ploidy); !strings.Contains(strings.Join(diploid.Warnings, "\n"), want) {
			t.Errorf("%+v as a diploid: got %q", c, diploid.Warnings)
		}
	}
}

// poissonPeaks returns errors, and peaks of so many distinct k-mers at each mean.
func poissonPeaks(last int, peaks map[float64]float64) (bins []Bin) {
	for x := 1; x <= last; x++ {
		kmers := 1e7 * math.Pow(0.05, float64(x-1))
		for mean, area := range peaks {
			logFactorial, _ := math.Lgamma(float64(x + 1))
			kmers += area * math.Exp(float64(x)*math.Log(mean)-mean-logFactorial)
		}
		bins = append(bins, Bin{x, int(kmers)})
	}
	return bins
}

func TestProfileSaysWhenItIsUnsure(t *testing.T) {
	t.Parallel()
	plain := poissonPeaks(254, map[float64]float64{40: 1e6})
	for want, bins := range map[string][]Bin{
		"overflow bin":                        append(slices.Clone(plain), Bin{255, 900}),
		"that occur once":                     plain[1:],
		"coverage is low":                     poissonPeaks(100, map[float64]float64{12: 1e6}),
		"fits poorly":                         poissonPeaks(300, map[float64]float64{30: 1e6, 45: 1e6, 100: 3e5}),
		"as well, and would make the genome ": poissonPeaks(300, map[float64]float64{40: 1e6, 80: 1e5}),
	} {
		if p, err := NewProfile(bins, 21, ProfileOptions{}); err != nil || !strings.Contains(strings.Join(p.Warnings, "\n"), want) {
			t.Errorf("got %q, %v; want a warning with %q", p.Warnings, err, want)
		}
	}

	p, err := NewProfile(append(slices.Clone(plain), Bin{4003, 10_000}), 21, ProfileOptions{MaxCount: 2000})
	if isNear := func(got, want int) bool { return max(got-want, want-got) < want/100 }; err != nil || !isNear(p.GenomeSize, 1e6) ||
		!isNear(p.SizeWithoutCommon, 1e6) || !isNear(p.SizeWithAll, 2e6) {
		t.Errorf("with an organelle: got %+v, %v", p, err)
	}
	if p, err := NewProfile(plain, 21, ProfileOptions{Coverage: 38}); err != nil || math.Abs(p.Coverage-40) > 1 {
		t.Errorf("with a hint: got %+v, %v", p, err)
	}

	for name, bins := range map[string][]Bin{
		"nothing":         nil,
		"too few reads":   poissonPeaks(50, map[float64]float64{2: 1e6}),
		"a real assembly": {{1, 4_500_000}, {2, 15_000}, {3, 7000}, {4, 2000}, {5, 900}, {6, 1500}, {7, 5000}},
	} {
		if _, err := NewProfile(bins, 21, ProfileOptions{}); !errors.Is(err, ErrNoPeak) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestAssessEqualsBruteForce(t *testing.T) {
	t.Parallel()
	counterRounds(t, 60, func(ctx context.Context, rng *rand.Rand, records []string, k int, opts Options) {
		assembly, reads, both, minCount := records[:2], slices.Concat(records[1:], []string{oracle.Substitute(rng, records[0], 0.01)}), !opts.ForwardOnly, 1+rng.IntN(3)
		got, err := Assess(ctx, harness.Text(assembly...), streamed(rng, reads), k, AssessOptions{opts, minCount, true, true})
		harness.Must(t, err)
		counts := oracle.Kmers(reads, k, both)
		accuracyOf := func(part []string) Accuracy {
			want, copies := Accuracy{K: k, MinCount: minCount}, oracle.Kmers(part, k, both)
			for kmer, n := range copies {
				want.Kmers, want.Missing = want.Kmers+n, want.Missing+n*(1-min(counts[kmer], 1))
			}
			for kmer, count := range counts {
				if count >= minCount {
					want.Solid, want.Found = want.Solid+1, want.Found+min(copies[kmer], 1)
				}
			}
			return want
		}
		harness.Equal(t, "accuracy", append(got.Records, got.Accuracy), []Accuracy{accuracyOf(assembly[:1]), accuracyOf(assembly[1:]), accuracyOf(assembly)})
		harness.Equal(t, "histogram", got.Histogram, wantedBins(reads, k, opts.Options))

		copies, spectrum := oracle.Kmers(assembly, k, both), map[[2]int]int{}
		for kmer, count := range counts {
			spectrum[[2]int{copies[kmer], count}]++
		}
		for key, kmers := range spectrum {
			if !slices.Contains(got.ByCopies[key[0]], Bin{key[1], kmers}) {
				t.Errorf("the spectrum lacks %d k-mers at %v", kmers, key)
			}
		}

		var regions []saindex.Region
		for p := 0; p+k <= len(assembly[0]); p++ {
			for kmer := range oracle.Kmers([]string{assembly[0][p : p+k]}, k, both) {
				if last := len(regions) - 1; counts[kmer] == 0 && last >= 0 && regions[last].End >= p {
					regions[last].End = p + k
				} else if counts[kmer] == 0 {
					regions = append(regions, saindex.Region{Start: p, End: p + k})
				}
			}
		}
		harness.Equal(t, "errors", slices.Collect(got.Errors()), regions)
	})
}

func TestQVIsFinite(t *testing.T) {
	t.Parallel()
	// At k = 1 the error rate is the missing share.
	for a, want := range map[Accuracy]float64{{K: 1, Kmers: 1000}: 30, {K: 1, Kmers: 1000, Missing: 10}: 20, {K: 2, Kmers: 100, Missing: 19}: 10, {K: 21, Kmers: 5, Missing: 5}: 0} {
		if got := a.QV(); math.Abs(got-want) > 1e-9 {
			t.Errorf("%+v: got %v, want %v", a, got, want)
		}
	}
}
