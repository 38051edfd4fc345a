package kmer

import (
	"context"
	"slices"
	"sync"

	"github.com/sufseq/sufseq/internal/coverage"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/repeats/kmer/internal/tally"
	"github.com/sufseq/sufseq/saindex"
)

// haplotypes are assemblies that are counted beside one set of reads. All are the counter's second
// source, one after another, and are told apart by their places.
type haplotypes struct {
	// all is each, and then the assessment of them together if there are several.
	each, all []*Assessment
}

// newHaplotypes states in plan what the assessments will hold.
func newHaplotypes(assemblies []*saindex.Text, k int, opts AssessOptions, plan *memory.Plan) (h haplotypes) {
	places := 0
	for _, assembly := range assemblies {
		a := &Assessment{Accuracy: Accuracy{K: k}, assembly: (*dna.Text)(assembly), firstPlace: places}
		places += a.assembly.ForwardLen()
		if opts.PerSequence || opts.Errors {
			memory.Array(plan, (*[]uint64)(&a.missing), coverage.Words(a.assembly.ForwardLen()))
			plan.Allow(memory.ListBytes[Accuracy](assembly.Records()))
		}
		h.each = append(h.each, a)
	}
	h.all = slices.Clone(h.each)
	if len(h.each) > 1 {
		h.all = append(h.all, &Assessment{Accuracy: Accuracy{K: k}})
	}
	return h
}

func (h haplotypes) together() *Assessment { return h.all[len(h.all)-1] }

func (h haplotypes) feed(c *Counter) error {
	for _, a := range h.each {
		if err := c.tally.AddAt(c.ctx, a.assembly, c.source, a.firstPlace); err != nil {
			return err
		}
	}
	return nil
}

// eachWindow passes use the position of each of the assembly's windows in g, and its k-mer's index.
func (a *Assessment) eachWindow(g *tally.Group, use func(position, i int)) error {
	return g.EachPlace(a.firstPlace, a.firstPlace+a.assembly.ForwardLen(), use)
}

// count finds all that does not depend on which k-mers are solid.
func (h haplotypes) count(ctx context.Context, counter *tally.Counter) error {
	// There is a tally for each assessment and worker.
	tallies := make([][]copiesTally, len(h.all))
	for i := range tallies {
		tallies[i] = make([]copiesTally, counter.Threads)
	}
	err := counter.Visit(ctx, func(worker int, g *tally.Group) error {
		hasMissing := tallies[len(h.all)-1][worker].add(g)
		for i, a := range h.each {
			if len(h.each) > 1 {
				if err := a.keepOwnCopies(g); err != nil {
					return err
				}
				hasMissing = tallies[i][worker].add(g)
			}
			if hasMissing && a.missing != nil {
				if err := a.markMissing(g); err != nil {
					return err
				}
			}
		}
		return nil
	})
	for i, a := range h.all {
		a.sum(tallies[i])
	}
	return err
}

// keepOwnCopies overwrites the group's copies with those in this assembly, and so needs no memory.
func (a *Assessment) keepOwnCopies(g *tally.Group) error {
	copies := g.Counts[tally.Second]
	clear(copies)
	return a.eachWindow(g, func(_, i int) { copies[i]++ })
}

func (a *Assessment) markMissing(g *tally.Group) error {
	return a.eachWindow(g, func(p, i int) {
		if g.Counts[tally.First][i] == 0 {
			a.missing.SetShared(p, p+1)
		}
	})
}

// copiesTally is one worker's counts of the reads' k-mers, by their copies in the assembly.
type copiesTally struct {
	few            [3]tallyOfCounts
	many           map[[2]uint64]int
	kmers, missing int
}

func (t *copiesTally) add(g *tally.Group) (hasMissing bool) {
	if t.many == nil {
		t.many = map[[2]uint64]int{}
	}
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

func (a *Assessment) sum(workers []copiesTally) {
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
}

// countByRecord visits the k-mers again, now that it is known which are solid.
func (h haplotypes) countByRecord(ctx context.Context, counter *tally.Counter) error {
	for _, a := range h.each {
		a.Records = slices.Repeat([]Accuracy{{K: a.K, MinCount: a.MinCount, Solid: a.Solid}}, a.assembly.Records())
	}
	var lock sync.Mutex
	return counter.Visit(ctx, func(_ int, g *tally.Group) error {
		for _, a := range h.each {
			own, err := a.recordsIn(g)
			if err != nil {
				return err
			}
			lock.Lock()
			for record, sum := range own {
				r := &a.Records[record]
				r.Kmers, r.Missing, r.Found = r.Kmers+sum.Kmers, r.Missing+sum.Missing, r.Found+sum.Found
			}
			lock.Unlock()
		}
		return nil
	})
}

// recordsIn returns what the k-mers of g add to each record.
func (a *Assessment) recordsIn(g *tally.Group) (map[int]*Accuracy, error) {
	own := map[int]*Accuracy{}
	// seen has the k-mers with several copies that a record has been credited with.
	seen := map[[2]int]bool{}
	var record, from, to int
	var sum *Accuracy
	return own, a.eachWindow(g, func(p, i int) {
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
}
