package saindex

import (
	"sync/atomic"
	"unsafe"

	"github.com/sufseq/sufseq/internal/job/memory"
)

// chunkShift sets the most that the kernel maps around a page that is read: 2 MiB.
const chunkShift = 21

// residency keeps the mapped part of a file within a bound, since a scheduler may count it
// against the job. When reads have touched too many chunks, all are unmapped; their pages
// stay in the system's cache.
type residency struct {
	// mapping is nil if the file was read into memory.
	mapping []byte
	// limit counts chunks, and is 0 for no bound.
	limit, count atomic.Int64
	touched      []atomic.Bool
}

func newResidency(mapping []byte) *residency {
	return &residency{mapping: mapping, touched: make([]atomic.Bool, len(mapping)>>chunkShift+2)}
}

// leastResident returns the least bound that works for so many readers.
func (f *indexFile) leastResident(readers int) int64 {
	if f == nil {
		return 0
	}
	return min(int64(len(f.resident.mapping)), int64(8+2*readers)<<chunkShift)
}

// bound sets the bytes that may be mapped, of which the readers' own chunks take a part.
func (f *indexFile) bound(bytes int64, readers int) {
	if f == nil {
		return
	}
	f.resident.limit.Store(0)
	if bytes < int64(len(f.resident.mapping)) {
		f.resident.limit.Store(max(bytes>>chunkShift-int64(2*readers), 1))
	}
}

// touch notes a read of the byte at.
func (r *residency) touch(at *byte) {
	limit := r.limit.Load()
	if limit == 0 {
		return
	}
	chunk := &r.touched[uintptr(unsafe.Pointer(at))>>chunkShift-uintptr(unsafe.Pointer(&r.mapping[0]))>>chunkShift]
	if chunk.Load() {
		return
	}
	if r.count.Add(1) > limit {
		r.count.Store(1)
		for i := range r.touched {
			r.touched[i].Store(false)
		}
		memory.Unload(r.mapping)
	}
	chunk.Store(true)
}

// holds reports whether an address lies in the mapping.
func (r *residency) holds(address uintptr) bool {
	return address-uintptr(unsafe.Pointer(&r.mapping[0])) < uintptr(len(r.mapping))
}
