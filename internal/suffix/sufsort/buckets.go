package sufsort

import (
	"context"
	"fmt"
	"math/bits"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/tuning"
	"github.com/sufseq/sufseq/internal/suffix/anchor"
)

const (
	maxPrefix = 8
	// A label is the first symbols of a suffix: its bases, padded with A to the
	// prefix length, above lengthBits that count those before the break.
	// Labels compare as the suffixes do.
	lengthBits = 4
)

// A bucket is the suffixes that have one label.
type bucket struct {
	label      uint32
	rank, size int
}

func (k bucket) length() int { return int(k.label & (1<<lengthBits - 1)) }

// buckets is the counting sort of a text's suffixes by their first symbols.
type buckets struct {
	text     *dna.Text
	subset   *anchor.Set
	prefix   int
	suffixes int
	// usualSize is the size that a typical bucket stays under.
	usualSize int
	// list has the buckets that are not empty, in order.
	list []bucket
	// sizes, once needed, has their sizes in ascending order.
	sizes []int
	// The text is cut into parts that are scanned in parallel. next[part][slot]
	// is the rank that the part's next suffix with that label takes, so that a
	// bucket lists its suffixes in text order.
	next     [][]int
	partSize int
}

// countBuckets sizes the buckets of the suffixes in subset, or of all if nil.
func countBuckets(ctx context.Context, text *dna.Text, subset *anchor.Set, maxLength, threads int) (*buckets, error) {
	b := &buckets{text: text, subset: subset, usualSize: tuning.Of(ctx).SuffixBucket}
	expected := text.Len()
	if subset != nil {
		expected = subset.Count()
	}
	if maxLength <= 0 || maxLength > maxPrefix {
		maxLength = maxPrefix
	}
	b.prefix = prefixLength(text, expected, b.usualSize, maxLength)
	const maxParts = 64
	parts := min(4*threads-3, maxParts, text.Len()/b.usualSize+1)
	b.partSize = (text.Len()/parts/(64*groupWords) + 1) * 64 * groupWords
	if err := b.countParts(ctx, parts, threads); err != nil {
		return nil, err
	}
	if largest := b.largest(1); largest > maxBucket {
		return nil, fmt.Errorf("%d suffixes start with the same %d bases; the limit is %d", largest, b.prefix, maxBucket)
	}
	return b, nil
}

// only returns the same buckets with just the suffixes in subset, which has some of each.
func (b *buckets) only(ctx context.Context, subset *anchor.Set, threads int) (*buckets, error) {
	fewer := &buckets{text: b.text, subset: subset, prefix: b.prefix, usualSize: b.usualSize, partSize: b.partSize}
	return fewer, fewer.countParts(ctx, len(b.next), threads)
}

func (b *buckets) countParts(ctx context.Context, parts, threads int) error {
	b.next = make([][]int, parts)
	err := parallel.Each(ctx, threads, parts, func(_, part int) (err error) {
		b.next[part], err = b.count(ctx, part)
		return err
	})
	if err == nil {
		b.assignRanks(0, 0)
	}
	return err
}

// prefixLength returns the number of bases after which a typical one of so many suffixes
// is in a bucket of bucketSize. A skewed composition takes more, since two suffixes are then
// likelier to have the same next base.
func prefixLength(text *dna.Text, suffixes, bucketSize, maxLength int) (length int) {
	if suffixes <= bucketSize {
		return 0
	}
	const samples, sampleLength = 256, 256
	acgt, gc := 0, 0
	for p := 0; p < text.Len(); p += max(text.Len()/samples, sampleLength) {
		bases, strong := text.Composition(p, min(p+sampleLength, text.Len()))
		acgt += bases
		gc += strong
	}
	share := float64(gc+1) / float64(acgt+2)
	sameBase := (share*share + (1-share)*(1-share)) / 2
	for size := float64(suffixes); size > float64(bucketSize) && length < maxLength; size *= sameBase {
		length++
	}
	return length
}

// firstSlot returns the number of labels that are shorter than length. Slots
// number the labels densely, by length and then by bases.
func firstSlot(length int) int { return (1<<(2*length) - 1) / 3 }

// assignRanks turns counts into ranks for the labels that start with the given
// bases, in the order of the alphabet: the break, then A, C, G and T.
func (b *buckets) assignRanks(bases, length int) {
	slot, rank := firstSlot(length)+bases, b.suffixes
	for _, next := range b.next {
		count := next[slot]
		next[slot] = b.suffixes
		b.suffixes += count
	}
	if b.suffixes > rank {
		label := bases<<(2*(b.prefix-length))<<lengthBits | length
		b.list = append(b.list, bucket{uint32(label), rank, b.suffixes - rank})
	}
	if length < b.prefix {
		for base := range 4 {
			b.assignRanks(bases<<2|base, length+1)
		}
	}
}

// partRange returns the positions of a part.
func (b *buckets) partRange(part int) (from, to int) {
	return part * b.partSize, min((part+1)*b.partSize, b.text.Len())
}

// sharedWithPrevious returns the LCP across the border before bucket i.
func (b *buckets) sharedWithPrevious(i int) uint32 {
	if i == 0 || i == len(b.list) {
		return 0
	}
	before, after := b.list[i-1], b.list[i]
	same := b.prefix - (bits.Len32((before.label^after.label)>>lengthBits)+1)/2
	return uint32(min(same, before.length(), after.length()))
}

// largest returns the total size of the n largest buckets.
func (b *buckets) largest(n int) int {
	if b.sizes == nil {
		for _, k := range b.list {
			b.sizes = append(b.sizes, k.size)
		}
		slices.Sort(b.sizes)
	}
	total := 0
	for _, size := range b.sizes[max(len(b.sizes)-n, 0):] {
		total += size
	}
	return total
}

func (b *buckets) tableBytes() int64 {
	const wordsPerBucket = 12 // The lists, with their spare capacity, and an order to work in.
	return memory.SizeOf[int](len(b.next)*firstSlot(b.prefix+1) + wordsPerBucket*len(b.list))
}
