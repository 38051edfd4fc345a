package memory

import (
	"math"
	"unsafe"

	"golang.org/x/sys/windows"
)

// Available returns the physical memory that is free, or math.MaxInt64 if nothing
// tells.
func Available() int64 {
	var status struct { // MEMORYSTATUSEX
		length, _    uint32
		_, available uint64
		_            [5]uint64
	}
	status.length = uint32(unsafe.Sizeof(status))
	call := windows.NewLazySystemDLL("kernel32.dll").NewProc("GlobalMemoryStatusEx")
	if ok, _, _ := call.Call(uintptr(unsafe.Pointer(&status))); ok == 0 {
		return math.MaxInt64
	}
	return int64(status.available)
}
