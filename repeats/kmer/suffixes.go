package kmer

import (
	"context"
	"sync"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/suffix/anchor"
	"github.com/sufseq/sufseq/internal/suffix/sufsort"
)

// tallySuffixes counts k-mers of any length: it sorts, to depth k, the suffixes
// that start the canonical strand of each window, and measures the runs of the LCP
// array that reach k.
func (q query) tallySuffixes(ctx context.Context, forward *dna.Text, v visitor) (all digest, err error) {
	text, release, err := forward.Strands(ctx, q.forwardOnly, 0, forward.Records())
	if err != nil {
		return all, err
	}
	defer release()
	var lock sync.Mutex
	windows, err := anchor.Choose(ctx, text, q.threads, func(words []uint64, start int) {
		d := q.markWindows(words, text, start)
		lock.Lock()
		defer lock.Unlock()
		all.add(d)
	})
	if err != nil {
		return all, err
	}
	defer windows.Free()

	counts := make([][]uint64, q.threads)
	visit := func(worker int, block sufsort.Block) error {
		return v.visit(worker, group{counts[worker], func(dst []byte, i int) []byte {
			for done := 0; done < q.k; done += dna.WindowBases {
				n := min(dna.WindowBases, q.k-done)
				dst = appendKey(dst, text.Window(block.Starts[i]+done)>>(64-2*n)<<(64-2*n), n)
			}
			return dst
		}})
	}
	job := sufsort.Job{Threads: q.threads, Subset: windows, Depth: q.k, Together: q.k, BytesPerSuffix: 24}
	job.Visit = func(worker int, block sufsort.Block) error {
		own := counts[worker][:0]
		for i, shared := range block.LCP {
			if int(shared) < q.k {
				block.Starts[len(own)], own = block.Starts[i], append(own, 0)
			}
			own[len(own)-1]++
		}
		counts[worker] = own
		if v.ordered {
			return nil
		}
		return visit(worker, block)
	}
	if v.ordered {
		job.Deliver = visit
	}
	return all, sufsort.Sort(ctx, text, job)
}

// markWindows sets a bit for each position from start on that begins a k-mer to
// be counted.
func (q query) markWindows(words []uint64, text *dna.Text, start int) (all digest) {
	end := start + 64*len(words)
	for from, to := range text.Stretches(start, min(end+min(q.k, text.Len())-1, text.Len())) {
		for p := from; p <= to-q.k && p < end; p++ {
			var bit uint64
			if q.forwardOnly || q.isCanonical(text, p) {
				bit = 1
			}
			if q.shards > 0 && bit == 1 && !q.owns(head(text, p), &all) {
				bit = 0
			}
			words[(p-start)>>6] |= bit << (p & 63)
		}
	}
	return all
}

// isCanonical reports whether the k-mer at p is below its reverse complement, or
// is the forward copy of a palindrome.
func (q query) isCanonical(text *dna.Text, p int) bool {
	mirror := text.Mirror(p, q.k)
	for done := 0; 2*done < q.k; done += dna.WindowBases {
		shift := 64 - 2*min(dna.WindowBases, q.k-done)
		if own, other := text.Window(p+done)>>shift, text.Window(mirror+done)>>shift; own != other {
			return own < other
		}
	}
	return p < mirror
}
