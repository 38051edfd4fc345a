package kmer

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"

	"github.com/sufseq/sufseq/internal/coverage"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/saindex"
)

// Accuracy is what reads say of an assembly, or of one of its records, by Merqury's measures.
type Accuracy struct {
	K int
	// Kmers counts the assembly's windows, and Missing those whose k-mer is in no read.
	Kmers, Missing int
	// Solid counts the distinct k-mers that the reads have MinCount times or more, and Found those
	// of them that the assembly has.
	MinCount, Solid, Found int
}

// QV returns the assembly's error rate on the Phred scale. With nothing missing, it is that of one
// missing window, and so a lower bound. It is NaN without windows.
func (a Accuracy) QV() float64 {
	if a.Kmers == 0 {
		return math.NaN()
	}
	rate := -math.Expm1(math.Log1p(-float64(max(a.Missing, 1))/float64(a.Kmers)) / float64(a.K))
	return math.Abs(10 * math.Log10(rate))
}

// Completeness returns the percentage of the solid k-mers that are found. It is NaN without any.
func (a Accuracy) Completeness() float64 { return 100 * float64(a.Found) / float64(a.Solid) }

// AssessOptions say what to find out.
type AssessOptions struct {
	Options
	// MinCount is the count from which a k-mer is solid; 0 means the valley before the peak.
	MinCount int
	// PerSequence and Errors ask for those parts of an Assessment.
	PerSequence, Errors bool
}

// Assessment is an assembly's accuracy. All its counts are exact.
type Assessment struct {
	Accuracy
	// Peak is the commonest depth of the reads' k-mers beyond their errors, or 0 if they have no
	// peak. MinCount is then 2 by default.
	Peak int
	// Histogram is that of the reads, and ByCopies the same for the k-mers that the assembly has so
	// many times.
	Histogram []Bin
	ByCopies  map[int][]Bin
	// Records has each record's accuracy, if PerSequence was set.
	Records []Accuracy
	// Warnings are reasons to doubt the QV and the completeness.
	Warnings []string
	// AssembliesInReads names the files among the reads that look like assemblies. Their k-mers
	// were counted as the reads', so an error that they share with the assembly is not missing.
	AssembliesInReads []string

	// assembly is nil for several together. In the counter, its windows have the places from
	// firstPlace on.
	assembly   *dna.Text
	firstPlace int
	// missing has a bit for each missing window.
	missing coverage.Bits
}

// Errors yields the merged regions of the missing windows in order, if Errors was set.
func (a *Assessment) Errors() iter.Seq[saindex.Region] {
	return func(yield func(saindex.Region) bool) {
		if a.missing == nil {
			return
		}
		end := min(a.assembly.ForwardLen(), 64*len(a.missing))
		for from := a.missing.NextSet(0, end); from < end; {
			to, next := from, from
			for ; next <= to && next < end; next = a.missing.NextSet(next+1, end) {
				to = next + a.K
			}
			record, start := a.assembly.Place(from)
			if !yield(saindex.Region{Record: record, Start: start, End: start + to - from}) {
				return
			}
			from = next
		}
	}
}

// Assess compares an assembly with reads, which may be any number of times larger than memory.
func Assess(ctx context.Context, assembly *saindex.Text, reads Input, k int, opts AssessOptions) (*Assessment, error) {
	_, a, err := AssessHaplotypes(ctx, []*saindex.Text{assembly}, reads, k, opts)
	return a, err
}

// AssessHaplotypes is Assess for each of several assemblies of one individual, and for all their
// records together, from one pass over the reads. If there are several, Records and Errors are only
// in the assessment of each.
func AssessHaplotypes(ctx context.Context, assemblies []*saindex.Text, reads Input, k int, opts AssessOptions) (each []*Assessment, together *Assessment, err error) {
	if len(assemblies) == 0 {
		return nil, nil, errors.New("kmer: there is no assembly to assess")
	}
	ctx = memory.WithLimit(ctx, opts.Memory)
	plan := memory.Plan{Collected: true}
	defer plan.Free()
	haps := newHaplotypes(assemblies, k, opts, &plan)
	if err := plan.Take(ctx); err != nil {
		return nil, nil, err
	}
	job := jobOf(k, opts.Options.Options)
	job.KeepsPlaces = opts.PerSequence || opts.Errors || len(assemblies) > 1
	var check *readCheck
	checkedReads := func(c *Counter) (err error) {
		if check, err = newReadCheck(ctx, haps.each[0].assembly, c.tally.Job); err != nil {
			return err
		}
		c.check = check
		return reads(c)
	}
	counter, err := fill(ctx, job, opts.MaskLowercase, checkedReads, haps.feed)
	if err != nil {
		return nil, nil, err
	}
	defer counter.Close()
	if err := haps.count(ctx, counter); err != nil {
		return nil, nil, err
	}
	for _, a := range haps.all {
		a.chooseSolid(opts.MinCount)
		a.warnOfLowCoverage()
		check.reportTo(a)
	}
	if opts.PerSequence {
		if err := haps.countByRecord(ctx, counter); err != nil {
			return nil, nil, err
		}
	}
	return haps.each, haps.together(), nil
}

func (a *Assessment) chooseSolid(minCount int) {
	a.MinCount = 2
	if shape, hasPeak := denseOf(a.Histogram).FindShape(totalOf(a.Histogram)); hasPeak {
		a.MinCount, a.Peak = shape.Valley, shape.Peak
	}
	if minCount > 0 {
		a.MinCount = minCount
	}
	for copies, bins := range a.ByCopies {
		for _, bin := range bins {
			if bin.Multiplicity >= a.MinCount {
				a.Solid, a.Found = a.Solid+bin.Kmers, a.Found+min(copies, 1)*bin.Kmers
			}
		}
	}
}

func (a *Assessment) warnOfLowCoverage() {
	// At this depth, chance alone leaves out enough k-mers to cap the QV near 65.
	const leastPeak = 12
	const harm = "true k-mers go missing by chance, so the QV is too low and the completeness is rough"
	switch {
	case a.Peak == 0:
		a.Warnings = []string{"the k-mer histogram has no peak, so the coverage is too low or uneven: " + harm}
	case a.Peak < leastPeak:
		a.Warnings = []string{fmt.Sprintf("the k-mer coverage is low (%d): %s", a.Peak, harm)}
	}
}
