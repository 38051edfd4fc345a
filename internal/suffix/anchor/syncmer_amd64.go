//go:build !purego

package anchor

import "golang.org/x/sys/cpu"

// markSyncmers is markSyncmersPortable, sixteen seeds at a time.
func markSyncmers(words []uint64, packed []byte, gap int, work *workspace) {
	if !cpu.X86.HasAVX2 {
		markSyncmersPortable(words, packed, gap, work)
		return
	}
	seeds := 64 * (len(words) + 1)
	_ = packed[seeds/4+3] // The last byte that hashSeeds loads.
	hashSeeds(&work.hashes[0], &packed[0], seeds)
	// least[i] becomes the minimum of the covered hashes from i on.
	from, covered := &work.hashes, 1
	for covered < gap {
		step := min(covered, gap-covered)
		foldMinima(&work.least[0], &from[0], step, seeds)
		from, covered = &work.least, covered+step
	}
	markEnds(&words[0], &work.least[0], &work.hashes[0], gap, 64*len(words))
}

// hashSeeds hashes the first n seeds of packed. n is a multiple of 16.
//
//go:noescape
func hashSeeds(hashes *uint16, packed *byte, n int)

// foldMinima sets dst[i] to min(src[i], src[i+step]) for i below n, a multiple
// of 32. dst may be src.
//
//go:noescape
func foldMinima(dst, src *uint16, step, n int)

// markEnds sets bit i of words to whether least[i] is hashes[i] or is above
// hashes[i+gap], for i below n, a multiple of 32.
//
//go:noescape
func markEnds(words *uint64, least, hashes *uint16, gap, n int)
