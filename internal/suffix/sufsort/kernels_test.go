package sufsort

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestStripKeysMatchesItsPortableTwin(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(5, 5))
	for range 2000 {
		keyBases := rng.IntN(maxKeyBases + 1)
		f := entryFormat{prefix: rng.IntN(maxPrefix + 1), keyMask: ^(^uint64(0) >> (2 * keyBases)), fullBit: 1 << rng.IntN(64-2*keyBases)}
		entries, entry := make([]uint64, rng.IntN(20)), rng.Uint64()
		for i := range entries {
			entry ^= []uint64{rng.Uint64(), ^uint64(0)}[rng.IntN(2)] >> rng.IntN(65)
			entries[i] = entry
		}
		want, wantLCP, lcp := slices.Clone(entries), make([]uint32, len(entries)), make([]uint32, len(entries))
		if stripKeys(entries, lcp, f) != stripKeysPortable(want, wantLCP, 0, f) || !slices.Equal(entries, want) || !slices.Equal(lcp, wantLCP) {
			t.Fatalf("with %+v: got %x and %v, want %x and %v", f, entries, lcp, want, wantLCP)
		}
	}
}
