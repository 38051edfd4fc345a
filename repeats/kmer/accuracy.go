package kmer

import (
	"context"
	"fmt"
	"iter"
	"math"
	"slices"
	"sync"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/search/coverage"
	"github.com/sufseq/sufseq/internal/search/tally"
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

	assembly *dna.Text
	// missing has a bit for each missing window.
	missing coverage.Bits
}

// Errors yields the merged regions of the missing windows in order, if Errors was set.
func (a *Assessment) Errors() iter.Seq[saindex.Region] {
	return func(yield func(saindex.Region) bool) {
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
	ctx = memory.WithLimit(ctx, opts.Memory)
	a := &Assessment{Accuracy: Accuracy{K: k}, assembly: (*dna.Text)(assembly)}
	job := jobOf(k, opts.Options.Options)
	job.KeepsPlaces = opts.PerSequence || opts.Errors
	plan := memory.Plan{Collected: true}
	defer plan.Free()
	if job.KeepsPlaces {
		memory.Array(&plan, (*[]uint64)(&a.missing), coverage.Words(a.assembly.ForwardLen()))
		plan.Allow(memory.ListBytes[Accuracy](assembly.Records()))
	}
	if err := plan.Take(ctx); err != nil {
		return nil, err
	}
	counter, err := fill(ctx, job, opts.MaskLowercase, reads, func(c *Counter) error { return c.tally.Add(ctx, a.assembly, c.source) })
	if err != nil {
		return nil, err
	}
	defer counter.Close()
	if err := a.count(ctx, counter); err != nil {
		return nil, err
	}
	a.chooseSolid(opts.MinCount)
	a.warnOfLowCoverage()
	if opts.PerSequence {
		if err := a.countByRecord(ctx, counter); err != nil {
			return nil, err
		}
	}
	return a, nil
}

// copiesTally is one worker's counts of the reads' k-mers, by their copies in the assembly.
type copiesTally struct {
	few            [3]tallyOfCounts
	many           map[[2]uint64]int
	kmers, missing int
}

func (t *copiesTally) add(g *tally.Group) (hasMissing bool) {
	kmers, missing := 0, 0
	for i, count := range g.Counts[tally.First] {
		copies := g.Counts[tally.Second][i]
		kmers += int(copies)
		switch {
		case count == 0:
			missing += int(copies)
		case copies < uint64(len(t.few)):
			t.few[copies].add(count)
		default:
			t.many[[2]uint64{copies, count}]++
		}
	}
	t.kmers, t.missing = t.kmers+kmers, t.missing+missing
	return missing > 0
}

func (a *Assessment) count(ctx context.Context, counter *tally.Counter) error {
	workers := make([]copiesTally, counter.Threads)
	for i := range workers {
		workers[i].many = map[[2]uint64]int{}
	}
	err := counter.Visit(ctx, func(worker int, g *tally.Group) error {
		if hasMissing := workers[worker].add(g); !hasMissing || a.missing == nil {
			return nil
		}
		return g.EachPlace(func(p, i int) {
			if g.Counts[tally.First][i] == 0 {
				a.missing.SetShared(p, p+1)
			}
		})
	})
	sums := map[int]map[int]int{}
	sumOf := func(copies int) map[int]int {
		if sums[copies] == nil {
			sums[copies] = map[int]int{}
		}
		return sums[copies]
	}
	for i := range workers {
		own := &workers[i]
		a.Kmers, a.Missing = a.Kmers+own.kmers, a.Missing+own.missing
		for copies := range own.few {
			own.few[copies].addTo(sumOf(copies))
		}
		for key, kmers := range own.many {
			sumOf(int(key[0]))[int(key[1])] += kmers
		}
	}
	all := map[int]int{}
	a.ByCopies = map[int][]Bin{}
	for copies, sum := range sums {
		for count, kmers := range sum {
			all[count] += kmers
		}
		if len(sum) > 0 {
			a.ByCopies[copies] = binsOf(sum)
		}
	}
	a.Histogram = binsOf(all)
	return err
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

// countByRecord visits the k-mers again, now that it is known which are solid.
func (a *Assessment) countByRecord(ctx context.Context, counter *tally.Counter) error {
	a.Records = slices.Repeat([]Accuracy{{K: a.K, MinCount: a.MinCount, Solid: a.Solid}}, a.assembly.Records())
	var lock sync.Mutex
	return counter.Visit(ctx, func(_ int, g *tally.Group) error {
		own := map[int]*Accuracy{}
		// seen has the k-mers with several copies that a record has been credited with.
		seen := map[[2]int]bool{}
		var record, from, to int
		var sum *Accuracy
		err := g.EachPlace(func(p, i int) {
			if p < from || p >= to {
				record, _ = a.assembly.Place(p)
				from, to = a.assembly.Start(record), a.assembly.End(record)
				if own[record] == nil {
					own[record] = new(Accuracy)
				}
				sum = own[record]
			}
			sum.Kmers++
			switch count := g.Counts[tally.First][i]; {
			case count == 0:
				sum.Missing++
			case int(count) < a.MinCount:
			case g.Counts[tally.Second][i] == 1:
				sum.Found++
			case !seen[[2]int{record, i}]:
				seen[[2]int{record, i}] = true
				sum.Found++
			}
		})
		lock.Lock()
		defer lock.Unlock()
		for record, sum := range own {
			r := &a.Records[record]
			r.Kmers, r.Missing, r.Found = r.Kmers+sum.Kmers, r.Missing+sum.Missing, r.Found+sum.Found
		}
		return err
	})
}
