package saindex

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/lease"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/suffix/prefix"
	"github.com/sufseq/sufseq/internal/suffix/sufsort"
)

// Index is the suffix and LCP arrays of a text, in memory or in a mapped file.
//
// A suffix ends at the next break, a shorter one sorts first, and none starts on
// a break. Equal suffixes keep their order in the text, where the whole reverse
// strand, read from its own start, follows the forward one.
type Index struct {
	// text has the strands that were sorted.
	text   *dna.Text
	starts sufsort.Numbers
	table  prefix.Table
	// lcp has a byte for each suffix. The values from longLCP up are in long, in
	// rank order, and longBefore counts them before each longStride-th rank.
	lcp        []uint8
	long       []uint32
	longBefore []uint64

	// file is nil for an index in memory.
	file  *indexFile
	lease *lease.Lease
}

const (
	longLCP    = 255
	longStride = 4096
	// suffixesPerEntry keeps the prefix table at a quarter of a byte a suffix.
	suffixesPerEntry = 16
)

// ErrClosed is the error of an index that is used after Close.
var ErrClosed = errors.New("saindex: the index is closed")

// Close releases the index, as soon as calls under way have returned. A Text from it
// stays valid, but jobs that would read the arrays with it fail with ErrClosed.
func (ix *Index) Close() error {
	ix.lease.End()
	return nil
}

// use runs read while the index cannot be released. Damage that read came upon
// outweighs what it returns.
func (ix *Index) use(read func() error) error {
	if !ix.lease.Acquire() {
		return ErrClosed
	}
	defer ix.lease.Release()
	err := ix.file.guard(read)
	return cmp.Or(ix.file.damage(), err)
}

// Len returns the number of suffixes.
func (ix *Index) Len() int { return ix.starts.Len() }

// ForwardOnly reports whether the reverse strand was left out of the arrays.
func (ix *Index) ForwardOnly() bool { return !ix.text.HasReverse() }

// Masked reports whether the text was read with MaskLowercase.
func (ix *Index) Masked() bool { return ix.text.Masked() }

// Name returns the name of a record.
func (ix *Index) Name(record int) string { return ix.text.Name(record) }

// Text returns a copy of the sequences, for any analysis. One that needs all
// suffixes of the index's strands reads them from the index, unless a circle has lost an overlap.
func (ix *Index) Text(ctx context.Context) (*Text, error) {
	// The copy is on the budget while it is made. After that it is the caller's to account for.
	copied := memory.Allowance(dna.PackedBytes(ix.text.ForwardLen()))
	if err := copied.Take(ctx); err != nil {
		return nil, err
	}
	defer copied.Free()
	var text *dna.Text
	err := ix.use(func() error {
		ix.file.check(basesSection, 0, dna.PaddedLen(ix.text.ForwardLen()))
		if ix.text.HasOverlaps() {
			text = ix.text.WithoutOverlaps()
		} else {
			text = ix.text.CopyForward()
			text.Attach(sortedArrays{ix}, ix.text.HasReverse())
		}
		ix.file.forgetBytes(basesSection, 0, dna.PaddedLen(ix.text.Len()))
		return nil
	})
	if err != nil {
		return nil, err
	}
	return (*Text)(text), nil
}

// Suffix is a row of the arrays. A reverse suffix starts with the complement of
// the base at its Place, and runs leftwards from there.
type Suffix struct {
	Copy
	// LCP is the length that it shares with the suffix before it.
	LCP int
}

func suffixAt(text *dna.Text, p int, lcp uint32) Suffix {
	start, reverse := text.Forward(p, 1)
	record, offset := text.Place(start)
	return Suffix{Copy{Place{record, offset}, reverse}, int(lcp)}
}

// Suffix returns the row of the given rank.
func (ix *Index) Suffix(rank int) (Suffix, error) {
	if rank < 0 || rank >= ix.Len() {
		return Suffix{}, fmt.Errorf("saindex: rank %d is outside the %d suffixes", rank, ix.Len())
	}
	starts, lcp := make([]int, 1), make([]uint32, 1)
	if err := (sortedArrays{ix}).Read(rank, starts, lcp); err != nil {
		return Suffix{}, err
	}
	return suffixAt(ix.text, starts[0], lcp[0]), nil
}

// EachSuffix yields all rows of the arrays of text in order, without holding them.
func EachSuffix(ctx context.Context, text *Text, opts Options, yield func(Suffix) error) error {
	ctx = memory.WithLimit(ctx, opts.Memory)
	strands, release, err := text.packed().Strands(ctx, opts.ForwardOnly, 0, text.Records())
	if err != nil {
		return err
	}
	defer release()
	return sufsort.Sort(ctx, strands, sufsort.Job{
		Threads: opts.Threads,
		Visit:   func(int, sufsort.Block) error { return nil },
		Deliver: func(_ int, block sufsort.Block) error {
			for i, p := range block.Starts {
				if err := yield(suffixAt(strands, p, block.LCP[i])); err != nil {
					return err
				}
			}
			return nil
		},
	})
}

// sortedArrays lets the sorter replay an index.
type sortedArrays struct{ *Index }

func (a sortedArrays) Read(rank int, starts []int, lcp []uint32) error {
	return a.use(func() error {
		end, stride := rank+len(starts), rank/longStride
		a.checkStarts(rank, end)
		for i := range starts {
			starts[i] = a.checkedStart(rank + i)
		}
		a.file.check(lcpSection, stride*longStride, end)
		a.file.check(longBeforeSection, 8*stride, 8*stride+8)
		first := min(a.longBefore[stride], uint64(len(a.long))) + uint64(bytes.Count(a.lcp[stride*longStride:rank], []byte{longLCP}))
		last := first + uint64(bytes.Count(a.lcp[rank:end], []byte{longLCP}))
		if last > uint64(len(a.long)) {
			a.file.fail("it has too few long LCP values")
			return nil
		}
		a.file.check(longSection, 4*int(first), 4*int(last))
		for i, small := range a.lcp[rank:end] {
			lcp[i] = uint32(small)
			if small == longLCP {
				lcp[i] = a.long[first]
				first++
			}
		}
		a.file.forget(rank, end)
		return nil
	})
}

// checkStarts verifies the pages that hold the suffixes from rank first to end.
func (ix *Index) checkStarts(first, end int) {
	ix.file.check(startsSection, 4*first, 4*end)
	ix.file.check(startsHighSection, first, end)
}

// checkedStart returns a suffix's position, which is within the text even if the
// file lies.
func (ix *Index) checkedStart(rank int) int {
	p := ix.starts.At(rank)
	if p >= ix.text.Len()-1 {
		ix.file.fail("a suffix starts outside the text")
		return 0
	}
	return p
}
