package memory

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// adviseHugePages spares random access most of its TLB misses.
func adviseHugePages(b []byte) { advise(b, unix.MADV_HUGEPAGE) }

func discardPages(b []byte) { advise(b, unix.MADV_DONTNEED) }

// advise applies to the whole pages within b. Advice saves time or memory and
// changes no result, so a refusal does not matter.
func advise(b []byte, advice int) {
	page := os.Getpagesize()
	b = b[min(int(-uintptr(unsafe.Pointer(unsafe.SliceData(b))))&(page-1), len(b)):]
	_ = unix.Madvise(b[:len(b)&^(page-1)], advice)
}
