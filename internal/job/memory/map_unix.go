//go:build unix

package memory

import (
	"os"

	"golang.org/x/sys/unix"
)

// mapZeros returns fresh pages, or nil if the system refuses.
func mapZeros(size int) []byte {
	mapped, err := unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err != nil {
		return nil
	}
	return mapped
}

// unmap cannot fail for a whole mapping.
func unmap(b []byte) { _ = unix.Munmap(b) }

// MapFile maps all of f for reading, until release. It returns nil if f is no
// regular file, is empty, or cannot be mapped.
func MapFile(f *os.File) (data []byte, release func()) {
	info, err := f.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return nil, nil
	}
	if data, err = unix.Mmap(int(f.Fd()), 0, int(info.Size()), unix.PROT_READ, unix.MAP_SHARED); err != nil {
		return nil, nil
	}
	return data, func() { unmap(data) }
}
