package kmer

import (
	"context"
	"errors"
	"fmt"

	"github.com/sufseq/sufseq/internal/job/memory"
)

// Shard is the histogram of one part of k-mer space, with what Merge needs to
// tell that shards belong together.
type Shard struct {
	// Index counts from 1 to Of.
	Index, Of                  int
	K                          int
	ForwardOnly, MaskLowercase bool
	// Windows and Digest identify all k-mers of the input, whatever their shard.
	Windows int
	Digest  uint64
	Bins    []Bin
}

// CountShard counts shard index, from 1, of so many. Shards hold about equally
// many distinct k-mers. Each reads all of the input.
func CountShard(ctx context.Context, input Input, k, index, of int, opts Options) (Shard, error) {
	if index < 1 || index > of {
		return Shard{}, fmt.Errorf("kmer: there is no shard %d of %d", index, of)
	}
	ctx = memory.WithLimit(ctx, opts.Memory)
	job := jobOf(k, opts.Options)
	job.Shard, job.Shards = index-1, of
	counter, err := fill(ctx, job, opts.MaskLowercase, input)
	if err != nil {
		return Shard{}, err
	}
	defer counter.Close()
	bins, err := histogramOf(ctx, counter)
	digest := counter.Digest()
	return Shard{index, of, k, opts.ForwardOnly, opts.MaskLowercase, digest.Windows, digest.Sum, bins}, err
}

// ShardError says which of the shards given to Merge does not belong, and why.
type ShardError struct {
	// Position counts the arguments from 0.
	Position int
	Cause    string
}

func (e *ShardError) Error() string { return e.Cause }

// Merge returns exactly the histogram that Count would, given every shard once, in
// any order.
func Merge(shards ...Shard) ([]Bin, error) {
	if len(shards) == 0 {
		return nil, errors.New("kmer: no shards to merge")
	}
	first, seen, sum := shards[0], map[int]bool{}, map[int]int{}
	for i, shard := range shards {
		cause := ""
		switch {
		case shard.K != first.K:
			cause = fmt.Sprintf("mismatched shard: k is %d, and %d in the first", shard.K, first.K)
		case shard.Of != first.Of:
			cause = fmt.Sprintf("mismatched shard: it is one of %d, and the first is one of %d", shard.Of, first.Of)
		case shard.ForwardOnly != first.ForwardOnly:
			cause = "mismatched shard: it counts other strands than the first"
		case shard.MaskLowercase != first.MaskLowercase || shard.Windows != first.Windows || shard.Digest != first.Digest:
			cause = "mismatched shard: its input or masking differs from that of the first"
		case seen[shard.Index]:
			cause = fmt.Sprintf("shard %d/%d is repeated", shard.Index, shard.Of)
		}
		if cause != "" {
			return nil, &ShardError{i, cause}
		}
		seen[shard.Index] = true
		for _, bin := range shard.Bins {
			sum[bin.Multiplicity] += bin.Kmers
		}
	}
	for index := 1; index <= first.Of; index++ {
		if !seen[index] {
			return nil, fmt.Errorf("shard %d/%d is missing", index, first.Of)
		}
	}
	histogram := binsOf(sum)
	if total := Summarize(first.K, histogram).Total; total != first.Windows {
		return nil, fmt.Errorf("the shards are corrupt: they add up to %d k-mers, and their input had %d", total, first.Windows)
	}
	return histogram, nil
}
