package radix

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSortAgainstTheStandardLibrary(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	for _, n := range []int{0, 1, insertionLimit + 1, onePassLimit, onePassLimit + 1, 5000, cacheLimit + 1} {
		for _, mask := range []uint64{0, 1 << 40, 0xf0f0 << 20, 0x80000000fff00000, 1<<64 - 1<<20} {
			for _, payloadBits := range []int{0, 20} {
				words := make([]uint64, n)
				for i := range words {
					words[i] = rng.Uint64()>>rng.IntN(30)&mask | uint64(i)&(1<<payloadBits-1)
				}
				want := slices.Sorted(slices.Values(words))
				Sort(words, make([]uint64, n), payloadBits)
				if !slices.Equal(words, want) {
					t.Errorf("%d words under mask %x with %d payload bits are out of order", n, mask, payloadBits)
				}
			}
		}
	}
}
