package saindex

import (
	"slices"
	"unsafe"

	"golang.org/x/sys/cpu"

	"github.com/sufseq/sufseq/internal/job/memory"
)

// littleEndian returns the bytes of numbers as a file has them. On most machines
// that is their own memory.
func littleEndian[T memory.Number](numbers []T) []byte {
	return swapIfBigEndian(memory.AsBytes(numbers), int(memory.SizeOf[T](1)))
}

// numbersIn is the inverse of littleEndian. b is aligned for T.
func numbersIn[T memory.Number](b []byte) []T {
	size := int(memory.SizeOf[T](1))
	if len(b) < size {
		return nil
	}
	b = swapIfBigEndian(b, size)
	return unsafe.Slice((*T)(unsafe.Pointer(&b[0])), len(b)/size)
}

func swapIfBigEndian(b []byte, size int) []byte {
	if cpu.IsBigEndian {
		b = slices.Clone(b)
		for number := range slices.Chunk(b, size) {
			slices.Reverse(number)
		}
	}
	return b
}
