package kmer

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sufseq/sufseq/repeats/kmer/internal/spectrum"
)

// ErrNoPeak says that a histogram does not tell a genome's size.
var ErrNoPeak = errors.New("the k-mer histogram has no peak beyond its errors: the coverage may be too low " +
	"(15-fold for each haplotype is enough), the reads too noisy or a mixture, or the input an assembly and not reads")

// MaxPloidy is the most sets of chromosomes that a profile fits.
const MaxPloidy = spectrum.MaxPloidy

// ProfileOptions say how to read a histogram.
type ProfileOptions struct {
	// Ploidy is 1 to MaxPloidy; 0 means 2.
	Ploidy int
	// Coverage, if positive, is about the k-mer depth of one haplotype.
	Coverage float64
	// MaxCount, if positive, leaves commoner k-mers out.
	MaxCount int
}

// Profile is what the k-mers of reads say of their genome. It is an estimate, by GenomeScope's model.
type Profile struct {
	K, Ploidy int
	// Coverage is the k-mer depth of one haplotype.
	Coverage float64
	// GenomeSize is that of one haplotype, or set of chromosomes. SizeWithAll takes no heed of MaxCount, and
	// SizeWithoutCommon leaves out the k-mers of more than 1,000 times, or 20 times the whole
	// depth, which are often an organelle's.
	GenomeSize, SizeWithAll, SizeWithoutCommon int
	// RepeatShare is the part of the genome that it has more than once, from 0 to 1.
	RepeatShare float64
	// These are percentages, or NaN if they are not known. Heterozygosity is that of the bases at which the
	// sets are not all alike, and Fit that of the k-mers beyond the errors which the model explains.
	Heterozygosity, ErrorRate, Fit float64
	// Warnings are reasons to doubt the figures.
	Warnings []string

	model spectrum.Model
}

// Expected returns the number of distinct k-mers that the fitted model has at each multiplicity
// from 0 to last.
func (p Profile) Expected(last int) []float64 {
	h := make(spectrum.Histogram, last+1)
	p.model.Fill(h)
	return h
}

// NewProfile fits a histogram of the canonical k-mers of reads, by ascending multiplicity.
func NewProfile(histogram []Bin, k int, opts ProfileOptions) (Profile, error) {
	p := Profile{K: k, Ploidy: cmp.Or(opts.Ploidy, 2)}
	if k < 1 || p.Ploidy < 1 || p.Ploidy > MaxPloidy || !ascends(histogram) {
		return Profile{}, errors.New("kmer: k, the ploidy or the order of the histogram is out of range")
	}
	kept := upTo(histogram, cmp.Or(max(opts.MaxCount, 0), math.MaxInt))
	fitted, isCapped := kept, endsInOverflow(histogram) && len(kept) == len(histogram)
	if isCapped {
		fitted = kept[:len(kept)-1]
	}
	dense := denseOf(fitted)
	shape, hasPeak := dense.FindShape(totalOf(fitted))
	if !hasPeak {
		return Profile{}, ErrNoPeak
	}
	best, rival := dense.Read(shape, p.Ploidy, opts.Coverage)
	sizeOf := func(bins []Bin, m spectrum.Model) int {
		return int(math.Round(max(totalOf(bins)-dense.Errors(m), 0) / (float64(m.Ploidy) * m.Coverage)))
	}
	const commonCount, commonCopies = 1000, 20
	common := max(commonCount, int(commonCopies*float64(p.Ploidy)*best.Coverage))
	p.model, p.Coverage, p.Fit = best.Model, best.Coverage, 100*best.Fit
	p.GenomeSize, p.SizeWithAll, p.SizeWithoutCommon = sizeOf(kept, p.model), sizeOf(histogram, p.model), sizeOf(upTo(histogram, common), p.model)
	p.RepeatShare = min(max(1-best.Kmers*(1-best.Duplicated)/float64(max(p.GenomeSize, 1)), 0), 1)
	p.Heterozygosity = 100 * best.Heterozygosity(k)
	if p.Ploidy == 1 {
		p.Heterozygosity = math.NaN()
	}
	p.ErrorRate = 100 * (1 - math.Pow(1-dense.Errors(p.model)/totalOf(kept), 1/float64(k)))

	if dense[1] == 0 && dense.Errors(p.model) > 0 && shape.Valley > 2 && dense[2] > dense[shape.Valley] {
		p.ErrorRate = math.NaN()
		p.warn("the histogram lacks the k-mers that occur once, so the error rate is not known; KMC keeps them with -ci1")
	}
	if isCapped {
		last := histogram[len(histogram)-1]
		p.warn("the last row, at %d, looks like a counter's overflow bin, so the size is too low by the copies that it hides", last.Multiplicity)
	}
	if rival != nil {
		p.warn("a coverage of %.1f fits nearly as well, and would make the genome %d bases; if that is right, give it as the coverage",
			rival.Coverage, sizeOf(kept, rival.Model))
	}
	if better := dense.BetterPloidy(shape, p.Ploidy); better > 0 {
		other, _ := dense.Read(shape, better, 0)
		p.warn("ploidy %d explains the peaks clearly better, and would make one set of chromosomes %d bases; if that is right, give --ploidy %[1]d",
			better, sizeOf(kept, other.Model))
	}
	p.warnOfWeakData()
	return p, nil
}

func (p *Profile) warn(format string, args ...any) {
	p.Warnings = append(p.Warnings, fmt.Sprintf(format, args...))
}

func (p *Profile) warnOfWeakData() {
	const leastFit, leastCoverage, chanceShare = 85, 10, 0.05
	if p.Fit < leastFit {
		p.warn("the model fits poorly (%.0f%%): the sample may be of another ploidy, mixed or contaminated, or unevenly covered", p.Fit)
	}
	if p.model.IsSaturated() {
		p.warn("hardly a %d-mer is the same in all sets of chromosomes, so the heterozygosity may be higher, or the ploidy lower; a smaller k tells more", p.K)
	}
	if p.Coverage < leastCoverage {
		p.warn("the coverage is low (%.1f for each haplotype), so errors and true k-mers overlap and the figures are rough", p.Coverage)
	}
	if float64(p.GenomeSize) > chanceShare*math.Pow(4, float64(p.K))/2 {
		p.warn("%d-mers recur by chance in a genome of this size; take a larger k", p.K)
	}
}

func ascends(histogram []Bin) bool {
	previous := 0
	for _, bin := range histogram {
		if bin.Multiplicity <= previous || bin.Kmers < 0 {
			return false
		}
		previous = bin.Multiplicity
	}
	return true
}

func upTo(histogram []Bin, last int) []Bin {
	if end := slices.IndexFunc(histogram, func(b Bin) bool { return b.Multiplicity > last }); end >= 0 {
		return histogram[:end]
	}
	return histogram
}

func totalOf(histogram []Bin) (total float64) {
	for _, bin := range histogram {
		total += float64(bin.Multiplicity) * float64(bin.Kmers)
	}
	return total
}

func denseOf(histogram []Bin) spectrum.Histogram {
	histogram = upTo(histogram, spectrum.LongestHistogram)
	last := 2
	if len(histogram) > 0 {
		last = max(histogram[len(histogram)-1].Multiplicity, last)
	}
	dense := make(spectrum.Histogram, last+1)
	for _, bin := range histogram {
		dense[bin.Multiplicity] = float64(bin.Kmers)
	}
	return dense
}

// endsInOverflow reports whether the last bin stands at a counter's usual limit, and towers over
// the ones before it.
func endsInOverflow(histogram []Bin) bool {
	const neighbours, factor, fewest = 10, 4, 5
	if len(histogram) <= neighbours {
		return false
	}
	last := histogram[len(histogram)-1]
	x := last.Multiplicity
	isLimit := x%100 <= 1 || x%250 == 0 || x&(x+1) == 0 || x&(x-1) == 0
	before := slices.MaxFunc(histogram[len(histogram)-1-neighbours:len(histogram)-1], func(a, b Bin) int { return cmp.Compare(a.Kmers, b.Kmers) })
	return isLimit && last.Kmers >= max(factor*before.Kmers, fewest)
}
