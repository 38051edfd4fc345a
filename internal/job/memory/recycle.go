package memory

import (
	"context"
	"slices"
	"unsafe"
)

// A Recycler keeps the arrays that one job frees for the next. For a job of milliseconds, fresh pages
// cost more than its work. It serves one goroutine at a time.
type Recycler struct{ free [][]uint64 }

const (
	// largestRecycled is in words. A larger array is of a job so long that fresh pages do not count.
	largestRecycled = 1 << 20
	mostRecycled    = 10
)

type recyclerKey struct{}

// WithRecycler returns a context whose plans take their arrays from r, and give them back to it.
func WithRecycler(ctx context.Context, r *Recycler) context.Context {
	return context.WithValue(ctx, recyclerKey{}, r)
}

func recyclerOf(ctx context.Context) *Recycler {
	r, _ := ctx.Value(recyclerKey{}).(*Recycler)
	return r
}

// obtain is allocate, or takes the array from r, which may be nil.
func obtain[T Number](r *Recycler, n int, pad int64) (array []T, giveBack func()) {
	words := int(SizeOf[T](n)+7) / 8
	if r == nil || words == 0 || words > largestRecycled {
		return allocate[T](n, pad)
	}
	whole := r.take(words)
	return unsafe.Slice((*T)(unsafe.Pointer(&whole[0])), n), func() {
		r.free = append(r.free[max(len(r.free)-mostRecycled+1, 0):], whole)
	}
}

// take returns an array that starts with so many zeros. A new one has a little to spare, since the
// next job is seldom of just the same size.
func (r *Recycler) take(words int) []uint64 {
	const spareShare, smallWords = 16, 1 << 12
	i := slices.IndexFunc(r.free, func(array []uint64) bool { return len(array) >= words && len(array) <= words+words/4+smallWords })
	if i < 0 {
		return Heap[uint64](words + words/spareShare)
	}
	array := r.free[i]
	r.free = slices.Delete(r.free, i, i+1)
	clear(array[:words])
	return array
}
