//go:build !purego

package tally

import "golang.org/x/sys/cpu"

// hashWords is hashWordsPortable, eight words at a time.
func hashWords(hashes []uint32, packed []byte, bases int) {
	if !cpu.X86.HasAVX2 {
		hashWordsPortable(hashes, packed, bases)
		return
	}
	_ = packed[len(hashes)/4+5] // The last byte that the kernel loads.
	hashWordsAVX2(&hashes[0], &packed[0], len(hashes), bases)
}

// slideMinima is slideMinimaPortable by doubling: each pass covers twice as many hashes.
func slideMinima(hashes []uint32, n, width int, scratch []uint32) {
	if !cpu.X86.HasAVX2 {
		slideMinimaPortable(hashes, n, width, scratch)
		return
	}
	_ = hashes[n+width+vectorSlack/2]
	for covered := 1; covered < width; {
		step := min(covered, width-covered)
		covered += step
		foldMinimaAVX2(&hashes[0], step, n+width-covered)
	}
}

// markChanges is markChangesPortable, eight bits at a time.
func markChanges(changes []uint64, minima []uint32) {
	if !cpu.X86.HasAVX2 {
		markChangesPortable(changes, minima)
		return
	}
	_ = minima[64*len(changes)]
	markChangesAVX2(&changes[0], &minima[0], 64*len(changes))
}

//go:noescape
func hashWordsAVX2(hashes *uint32, packed *byte, n, bases int)

// foldMinimaAVX2 sets hashes[i] to min(hashes[i], hashes[i+step]) for i below n, rounded up to 16.
//
//go:noescape
func foldMinimaAVX2(hashes *uint32, step, n int)

//go:noescape
func markChangesAVX2(changes *uint64, minima *uint32, n int)
