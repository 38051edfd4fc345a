package memory

import "unsafe"

// Number is an element type that holds no pointer.
type Number interface {
	~uint8 | ~uint16 | ~uint32 | ~uint64 | ~int32 | ~int64 | ~int
}

// hugePage is the size of one, and that from which an array is worth a system call.
const hugePage = 2 << 20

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

// AsHalves returns the memory of s as twice as many numbers.
func AsHalves(s []uint64) []uint32 {
	return unsafe.Slice((*uint32)(unsafe.Pointer(unsafe.SliceData(s))), 2*len(s))
}

// AsFloats returns the memory of s as floating-point numbers.
func AsFloats(s []uint64) []float64 {
	return unsafe.Slice((*float64)(unsafe.Pointer(unsafe.SliceData(s))), len(s))
}

// Heap returns n zeros that the collector owns, on huge pages where it can.
// It suits arrays that are handed to callers.
func Heap[T Number](n int) []T {
	s := make([]T, n)
	if SizeOf[T](n) >= hugePage {
		adviseHugePages(AsBytes(s))
	}
	return s
}

// Discard gives the pages of an array back, and leaves its content undefined.
func Discard[T Number](s []T) {
	if SizeOf[T](len(s)) >= hugePage {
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
		n := copy(dst, src[:min(len(src), 2*hugePage)])
		Discard(src[:n])
		dst, src = dst[n:], src[n:]
	}
}

// padding returns the bytes that round an array up to whole huge pages, if that is worth it. One
// huge page costs less than the faults of a quarter as many bytes of small ones.
func padding(bytes int64) int64 {
	if bytes%hugePage < hugePage/4 {
		return 0
	}
	return hugePage - bytes%hugePage
}

// allocate returns n zeros that the caller must release, and may take pad bytes more for them. A large
// array lies outside the Go heap, on huge pages: its pages cost nothing until written, and release
// returns them at once, which keeps the resident size predictable.
func allocate[T Number](n int, pad int64) (array []T, release func()) {
	if size := SizeOf[T](n) + pad; size >= hugePage {
		// Linux aligns a mapping to huge pages if it is a whole number of them.
		if mapped := mapZeros(int(size+hugePage-1) &^ (hugePage - 1)); mapped != nil {
			adviseHugePages(mapped[:size])
			return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(mapped))), n), func() { unmap(mapped) }
		}
	}
	return make([]T, n), func() {}
}
