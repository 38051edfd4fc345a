// Package sweep counts the k-mers for a whole range of k, in one pass over the LCP array.
package sweep

import (
	"context"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/suffix/sufsort"
)

// Summary is the counts for one k, as in kmer.Summary.
type Summary struct{ K, Total, Distinct, Unique, MaxCount int }

// Job is a range of k. Low must be above 8 or so, since the suffixes of one k-mer share a block.
type Job struct {
	Low, High   int
	ForwardOnly bool
	Threads     int
	// Also, if not nil, sees each block too. The suffixes are then sorted in full.
	Also func(worker int, block sufsort.Block)
}

// Run returns the summary for each k. It takes every record for a line.
//
// The k-mers that occur more than once are the LCP intervals: one of depth d,
// inside one of depth c, is a k-mer for each k in (c, d]. All other windows are
// unique. On both strands each k-mer shows twice, as itself and reversed, except
// for a palindrome, which shows once at twice its count.
func (job Job) Run(ctx context.Context, forward *dna.Text) ([]Summary, error) {
	all, err := job.sumIntervals(ctx, forward)
	if err != nil {
		return nil, err
	}
	summaries := countWindows(forward, job.Low, job.High-job.Low+1)
	strands := 2
	if job.ForwardOnly {
		strands = 1
	}
	repeated, inRepeats := 0, 0
	for i, change := range all.changes[:len(summaries)] {
		s := &summaries[i]
		repeated, inRepeats = repeated+change.repeated, inRepeats+change.inRepeats
		alone := strands*s.Total - inRepeats
		s.Distinct = (alone + repeated + change.palindromes) / strands
		s.Unique = alone/strands + change.uniquePalindromes
		s.MaxCount = max(all.highest[0][i], min(s.Total, 1))
	}
	return summaries, nil
}

func (job Job) sumIntervals(ctx context.Context, forward *dna.Text) (*sweeper, error) {
	text, release, err := forward.Strands(ctx, job.ForwardOnly, 0, forward.Records())
	if err != nil {
		return nil, err
	}
	defer release()
	n, depth := job.High-job.Low+1, job.High
	if job.Also != nil {
		depth = 0
	}
	sweepers := make([]*sweeper, parallel.Threads(job.Threads))
	plan := memory.Allowance(int64(len(sweepers)) * sweeperBytes(n))
	defer plan.Free()
	err = sufsort.Sort(ctx, text, sufsort.Job{
		Threads: len(sweepers), Depth: depth, Together: job.Low, Plan: plan,
		Visit: func(worker int, block sufsort.Block) error {
			if sweepers[worker] == nil {
				sweepers[worker] = newSweeper(text, job.Low, n)
			}
			sweepers[worker].visit(block)
			if job.Also != nil {
				job.Also(worker, block)
			}
			return nil
		},
	})
	if err != nil {
		return nil, err
	}
	all := newSweeper(text, job.Low, n)
	for _, s := range sweepers {
		if s != nil {
			all.absorb(s)
		}
	}
	return all, nil
}

// countWindows returns n summaries, from low on, that have only their totals.
func countWindows(forward *dna.Text, low, n int) []Summary {
	summaries := make([]Summary, n)
	// reaching[i] has the stretches whose longest k-mer in range is low+i long.
	reaching := make([]struct{ stretches, bases int }, n)
	for start, end := range forward.Stretches(0, forward.ForwardLen()) {
		if end-start >= low {
			r := &reaching[min(end-start-low, n-1)]
			r.stretches, r.bases = r.stretches+1, r.bases+end-start
		}
	}
	for i, stretches, bases := n-1, 0, 0; i >= 0; i-- {
		stretches, bases = stretches+reaching[i].stretches, bases+reaching[i].bases
		summaries[i] = Summary{K: low + i, Total: bases - stretches*(low+i-1)}
	}
	return summaries
}
