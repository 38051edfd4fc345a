// Package tuning holds the sizes at which the algorithms change their ways. None of them
// changes a result. They travel in a job's context, so that a test can shrink them for one
// job, and have tiny input take the paths of large input, beside other tests.
package tuning

import (
	"context"
	"math"
)

// Values are the tuning of one job.
type Values struct {
	// PlainPiece is the number of bytes of a FASTA file that a worker packs at a time, in its cache.
	PlainPiece int
	// CopiedWords is the number of times 64 positions that a worker copies at a time.
	CopiedWords int

	// SuffixBucket is the typical size of the sorter's buckets to stay under, so that a
	// bucket's keys fit in the second-level cache.
	SuffixBucket int
	// ShallowDepth is the depth up to which comparing bases is cheaper than ranking anchors.
	ShallowDepth int
	// NarrowText is the longest text whose positions are stored in 32 bits.
	NarrowText int

	// SampledText is the length from which the longest pairs are sought among sparse
	// anchors first.
	SampledText int
	// BestRows is the longest list of best pairs that each worker keeps in memory.
	BestRows int
	// MarkedRange is the longest range of a pair that is marked in a bit vector as it is found.
	MarkedRange int
	// FloodPairs is the length from which a list of pairs is worth a warning.
	FloodPairs int
	// KeyShare is the number of positions that a search for inexact repeats sorts at a time.
	KeyShare int
	// KeyGroup is the number of positions with one key from which that search tries like ones as one.
	KeyGroup int
	// LargeRecord is the length from which one record keeps all threads busy.
	LargeRecord int

	// QueryTask is the number of query positions worth handing to a worker.
	QueryTask int
	// FillTask is the number of seeds whose gaps are worth handing to a worker.
	FillTask int
	// AlikeRun is the number of like anchors from which a query passes them at one step.
	AlikeRun int
	// SeedingBias scales the cost of scanning a text, which seeding a pattern must beat.
	SeedingBias float64

	// KmerBatch is the number of positions whose k-mers are worth handing to a worker.
	KmerBatch int
	// KmerLeaf is the typical number of windows in a bin that is counted, so that its table fits in
	// the second-level cache. KmerTable is the most entries of any table.
	KmerLeaf, KmerTable int
	// KmerBinBits gives the most bins that strips are dealt into, so that the ends of all stay in that cache.
	KmerBinBits int
	// KmerStore is the most bytes that a worker's bins, or a list, keep in memory.
	KmerStore int64

	// TandemEffort bounds the bases compared, for each base of a text, before a search for
	// tandem runs builds a table.
	TandemEffort int
	// TandemArray is the length from which a tandem run is remembered.
	TandemArray int
	// ShortExtension is the length up to which comparing bases counts as constant time.
	ShortExtension int
}

// ownCacheKiB is asked for once, since a virtual machine traps the question.
var ownCacheKiB = secondLevelKiB()

var usual = Values{
	PlainPiece: 256 << 10, CopiedWords: 1 << 12,
	SuffixBucket: 24_000, ShallowDepth: 512, NarrowText: math.MaxUint32,
	SampledText: 4096, BestRows: 1 << 22, MarkedRange: 1024, FloodPairs: 10_000_000, KeyShare: 1 << 21, KeyGroup: 32, LargeRecord: 1 << 20,
	QueryTask: 1 << 16, FillTask: 64, AlikeRun: 16, SeedingBias: 1,
	KmerBatch: 1 << 18, KmerLeaf: kmerLeafFor(ownCacheKiB), KmerBinBits: kmerBinBitsFor(ownCacheKiB),
	KmerTable: 1 << 22, KmerStore: math.MaxInt64,
	TandemEffort: 512, TandemArray: 4096, ShortExtension: 256,
}

// kmerBinBitsFor leaves room for the reader, which shares the cache. Each bin keeps about two lines busy.
func kmerBinBitsFor(cacheKiB int) int {
	const smallCacheKiB, few, many = 512, 10, 12
	if cacheKiB > 0 && cacheKiB <= smallCacheKiB {
		return few
	}
	return many
}

// kmerLeafFor returns the windows of a bin whose table takes about half of a cache, which is of unknown size
// if 0. Beyond these bounds, splitting bins costs more, or a larger cache gains nothing.
func kmerLeafFor(cacheKiB int) int {
	const bytesPerWindow, least, most = 32, 1 << 12, 1 << 14
	if cacheKiB == 0 {
		return most
	}
	return min(max(cacheKiB<<10/2/bytesPerWindow, least), most)
}

type key struct{}

// Of returns the tuning of the jobs of ctx. The caller must not change it.
func Of(ctx context.Context) *Values {
	if values, ok := ctx.Value(key{}).(*Values); ok {
		return values
	}
	return &usual
}

// With returns a context whose jobs have the tuning of ctx, as change leaves it.
func With(ctx context.Context, change func(*Values)) context.Context {
	values := *Of(ctx)
	change(&values)
	return context.WithValue(ctx, key{}, &values)
}
