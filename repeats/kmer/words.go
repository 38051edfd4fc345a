package kmer

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/prefetch"
	"github.com/sufseq/sufseq/internal/job/progress"
	"github.com/sufseq/sufseq/internal/job/tuning"
	"github.com/sufseq/sufseq/internal/suffix/radix"
)

const (
	maxPrefixBits = 16
	// maxBatches bounds the scans of the text that a tight budget may cost.
	maxBatches = 16
	// ampleBatchBytes is the size past which a larger batch saves little time.
	ampleBatchBytes = 6 << 30
)

// wordSort counts k-mers that fit in a word. Those need no positions: the words
// themselves are counting-sorted into buckets by their first bits, and each
// bucket is sorted in cache. Only the remaining bits are stored, which for
// k = 21 is four bytes.
type wordSort struct {
	query
	text *dna.Text
	// restBits is what remains of a k-mer below its bucket's number.
	restBits int
	partSize int
	// next[part][bucket] is where the part's next k-mer of that bucket goes, and
	// starts[bucket] where the bucket begins.
	next   [][]int
	starts []int
}

func (q query) tallyWords(ctx context.Context, text *dna.Text, v visitor) (digest, error) {
	s := &wordSort{query: q, text: text}
	all, err := s.count(ctx)
	switch {
	case err != nil:
	case s.restBits == 0:
		err = s.visitCounts(ctx, v)
	case s.restBits <= 32:
		err = sortWords[uint32](ctx, s, v)
	default:
		err = sortWords[uint64](ctx, s, v)
	}
	return all, err
}

// count sizes the buckets.
func (s *wordSort) count(ctx context.Context) (all digest, err error) {
	size, bucketSize := s.text.ForwardLen(), tuning.Of(ctx).KmerBucket
	prefixBits := min(bits.Len(uint(size/bucketSize)), maxPrefixBits, 2*s.k)
	if 2*s.k <= maxPrefixBits && size>>(2*s.k) > 0 {
		prefixBits = 2 * s.k
	}
	s.restBits = 2*s.k - prefixBits
	const maxParts = 64
	s.next = make([][]int, min(4*s.threads-3, maxParts, size/bucketSize+1))
	s.partSize = size/len(s.next) + 1
	digests := make([]digest, len(s.next))
	err = parallel.Each(ctx, s.threads, len(s.next), func(_, part int) (err error) {
		counts, shift := make([]int, 1<<prefixBits), s.restBits
		s.next[part] = counts
		digests[part], err = s.scan(ctx, part, 0, math.MaxUint64, func(words []uint64) {
			for _, w := range words {
				counts[w>>shift]++
			}
		})
		return err
	})
	if err != nil {
		return digest{}, err
	}
	s.starts = make([]int, 1<<prefixBits+1)
	total := 0
	for bucket := range 1 << prefixBits {
		for _, next := range s.next {
			next[bucket], total = total, total+next[bucket]
		}
		s.starts[bucket+1] = total
	}
	for _, d := range digests {
		all.add(d)
	}
	return all, nil
}

// scan passes use the k-mers from low to high that start in a part, a cacheful at
// a time.
func (s *wordSort) scan(ctx context.Context, part int, low, high uint64, use func(words []uint64)) (all digest, err error) {
	buffer := make([]uint64, min(1024, s.partSize))
	from := part * s.partSize
	to := min(from+s.partSize+s.k-1, s.text.ForwardLen())
	roller := roller{low: low, width: high - low, mask: math.MaxUint64 >> (64 - 2*s.k), top: uint(2*s.k - 2)}
	if s.forwardOnly {
		roller.hideReverse = math.MaxUint64
	}
	flush := func(words []uint64) error {
		if s.shards > 0 {
			words = slices.DeleteFunc(words, func(w uint64) bool { return !s.owns(w, &all) })
		}
		use(words)
		return ctx.Err()
	}
	filled := 0
	for start, end := range s.text.Stretches(from, to) {
		if end-start < s.k {
			continue
		}
		roller.forward = head(s.text, start) >> (64 - 2*s.k) >> 2
		roller.reverse = dna.ReverseComplement(head(s.text, start), s.k) >> (64 - 2*s.k) << 2 & roller.mask
		for p := start + s.k - 1; p < end; p += dna.WindowBases {
			n := min(dna.WindowBases, end-p)
			if filled+n > len(buffer) {
				if err := flush(buffer[:filled]); err != nil {
					return all, err
				}
				filled = 0
			}
			filled += roller.roll(buffer[filled:filled+n], s.text.Window(p))
		}
	}
	err = flush(buffer[:filled])
	return all, err
}

// head returns all of the 32 bases at p.
func head(text *dna.Text, p int) uint64 { return text.Window(p)>>32<<32 | text.Window(p+16)>>32 }

// roller slides a k-mer and its reverse complement along a stretch.
type roller struct {
	forward, reverse  uint64
	mask, hideReverse uint64
	top               uint
	low, width        uint64
}

// roll takes in as many bases of window as words is long. It writes the k-mers
// that are in range to words and returns their number, without a branch.
func (r *roller) roll(words []uint64, window uint64) int {
	forward, reverse, n := r.forward, r.reverse, 0
	for range words {
		base := window >> 62
		window <<= 2
		forward = (forward<<2 | base) & r.mask
		reverse = reverse>>2 | (base^3)<<(r.top&63)
		w := min(forward, reverse|r.hideReverse)
		words[n] = w
		if w-r.low <= r.width {
			n++
		}
	}
	r.forward, r.reverse = forward, reverse
	return n
}

func (s *wordSort) tableBytes() int64 { return memory.SizeOf[int]((len(s.next) + 3) * len(s.starts)) }

func (s *wordSort) group(words, counts []uint64) group {
	return group{counts, func(dst []byte, i int) []byte { return appendKey(dst, words[i]<<(64-2*s.k), s.k) }}
}

// visitCounts finishes k-mers so short that each has a bucket of its own.
func (s *wordSort) visitCounts(ctx context.Context, v visitor) error {
	if _, err := memory.Require(ctx, s.tableBytes()); err != nil {
		return err
	}
	var words, counts []uint64
	for bucket, end := range s.starts[1:] {
		if n := end - s.starts[bucket]; n > 0 {
			words, counts = append(words, uint64(bucket)), append(counts, uint64(n))
		}
	}
	return v.visit(0, s.group(words, counts))
}

// planSort states the space for a batch of k-mers, and returns the workers' scratch.
func planSort[W uint32 | uint64](plan *memory.Plan, s *wordSort, space *[]W) (*memory.Scratch[uint64], error) {
	sizes := make([]int, len(s.starts)-1)
	for bucket := range sizes {
		sizes[bucket] = s.starts[bucket+1] - s.starts[bucket]
	}
	slices.Sort(sizes)
	total, largest := s.starts[len(sizes)], sizes[len(sizes)-1]
	if largest > math.MaxUint32 {
		return nil, fmt.Errorf("%d k-mers start alike; the limit is %d", largest, math.MaxUint32)
	}
	plan.Allow(s.tableBytes())
	least := max(largest, total/maxBatches)
	memory.Elastic(plan, space, least, func(affordable int) int {
		// Even batches take less memory than full ones, for the same number of scans.
		most := max(least, min(affordable, int(ampleBatchBytes/memory.SizeOf[W](1))), 1)
		batches := max((total+most-1)/most, 1)
		return min(most, total, total/batches+largest)
	})
	sideBySide := 0
	for _, size := range sizes[max(len(sizes)-s.threads, 0):] {
		sideBySide += size
	}
	return memory.WorkerArrays[uint64](plan, s.threads, 2*sideBySide, math.MaxInt), nil
}

func sortWords[W uint32 | uint64](ctx context.Context, s *wordSort, v visitor) error {
	var plan memory.Plan
	defer plan.Free()
	var space []W
	scratch, err := planSort(&plan, s, &space)
	if err != nil {
		return err
	}
	if _, err := memory.Commit(ctx, &plan); err != nil {
		return err
	}
	buckets := len(s.starts) - 1
	task := progress.Start(ctx, "counting k-mers", s.starts[buckets])
	defer task.Finish()
	for first := 0; first < buckets; {
		base := s.starts[first]
		end, _ := slices.BinarySearch(s.starts, base+len(space)+1)
		end--
		err := parallel.Each(ctx, s.threads, len(s.next), func(_, part int) error {
			_, err := s.scan(ctx, part, uint64(first)<<s.restBits, uint64(end)<<s.restBits-1, func(words []uint64) {
				place(words, s.next[part], space, base, s.restBits)
			})
			return err
		})
		if err != nil {
			return err
		}
		err = v.each(ctx, s.threads, end-first, func(worker, i int) group {
			bucket := first + i
			rests := space[s.starts[bucket]-base : s.starts[bucket+1]-base]
			task.Add(len(rests))
			return s.group(countBucket(rests, uint64(bucket)<<s.restBits, scratch.For(worker, 2*len(rests))))
		})
		if err != nil {
			return err
		}
		first = end
	}
	return nil
}

// place asks for the memory of each bucket some way ahead: there are more buckets than
// the processor can follow by itself.
func place[W uint32 | uint64](words []uint64, next []int, space []W, base, restBits int) {
	var places [64]int
	for len(words) > 0 {
		part := words[:min(len(words), len(places))]
		for i, w := range part {
			slot := &next[w>>1>>((restBits-1)&63)]
			places[i&63], *slot = *slot-base, *slot+1
		}
		prefetch.Each(space, places[:len(part)], 8, 0)
		for i, w := range part {
			space[places[i&63]] = W(w)
		}
		words = words[len(part):]
	}
}

// countBucket returns the distinct k-mers of a bucket, in order, and their counts.
func countBucket[W uint32 | uint64](rests []W, prefix uint64, scratch []uint64) (words, counts []uint64) {
	if len(rests) == 0 {
		return nil, nil
	}
	words, counts = scratch[:len(rests)], scratch[len(rests):]
	for i, rest := range rests {
		words[i] = prefix | uint64(rest)
	}
	radix.Sort(words, counts, 0)
	// Each slot is overwritten until its run ends, which takes no branch.
	slot, count, previous := 0, uint64(0), words[0]
	for _, w := range words {
		var differs uint64
		if w != previous {
			differs = 1
		}
		slot, count, previous = slot+int(differs), count&(differs-1)+1, w
		words[slot], counts[slot] = w, count
	}
	return words[:slot+1], counts[:slot+1]
}
