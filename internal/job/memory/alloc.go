package memory

import "unsafe"

// Number is an element type that holds no pointer.
type Number interface {
	~uint8 | ~uint16 | ~uint32 | ~uint64 | ~int32 | ~int64 | ~int
}

// mapThreshold is the size from which an array is worth a system call: one
// huge page.
const mapThreshold = 2 << 20

// SizeOf returns the bytes that n elements take.
func SizeOf[T Number](n int) int64 { return int64(n) * int64(unsafe.Sizeof(T(0))) }

// ListBytes returns the memory of a list that has grown to n elements, with the copies that
// growing leaves behind.
func ListBytes[T any](n int) int64 {
	var element T
	return 3 * int64(n) * int64(unsafe.Sizeof(element))
}

// AsBytes returns the memory of s, in the machine's byte order.
func AsBytes[T Number](s []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), SizeOf[T](len(s)))
}

// AsInts returns the memory of s as signed numbers.
func AsInts(s []uint64) []int {
	return unsafe.Slice((*int)(unsafe.Pointer(unsafe.SliceData(s))), len(s))
}

// AsFloats returns the memory of s as floating-point numbers.
func AsFloats(s []uint64) []float64 {
	return unsafe.Slice((*float64)(unsafe.Pointer(unsafe.SliceData(s))), len(s))
}

// Heap returns n zeros that the collector owns, on huge pages where it can.
// It suits arrays that are handed to callers.
func Heap[T Number](n int) []T {
	s := make([]T, n)
	if SizeOf[T](n) >= mapThreshold {
		adviseHugePages(AsBytes(s))
	}
	return s
}

// Discard gives the pages of an array back, and leaves its content undefined.
func Discard[T Number](s []T) {
	if SizeOf[T](len(s)) >= mapThreshold {
		discardPages(AsBytes(s))
	}
}

// Unload takes part of a mapped file out of the resident set. It is mapped again
// when it is next read.
func Unload(mapped []byte) { discardPages(mapped) }

// Move copies the heap array src to dst and discards it as it goes, so that the
// two are never resident together.
func Move[T Number](dst, src []T) {
	for len(src) > 0 {
		n := copy(dst, src[:min(len(src), 2*mapThreshold)])
		Discard(src[:n])
		dst, src = dst[n:], src[n:]
	}
}

// allocate returns n zeros that the caller must release. A large array lies outside
// the Go heap, on huge pages: its pages cost nothing until written, and release
// returns them at once, which keeps the resident size predictable.
func allocate[T Number](n int) []T {
	if SizeOf[T](n) >= mapThreshold {
		if mapped := mapZeros(int(SizeOf[T](n))); mapped != nil {
			return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(mapped))), n)
		}
	}
	return make([]T, n)
}

// release frees an array from allocate.
func release[T Number](s []T) {
	if SizeOf[T](len(s)) >= mapThreshold {
		unmap(AsBytes(s))
	}
}
