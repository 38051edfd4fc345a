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

func TestPlaceMatchesItsPortableTwin(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(6, 6))
	for range 200 {
		marks, packed := make([]uint64, 1+rng.IntN(groupWords)), make([]byte, 16*groupWords+8)
		for i := range marks {
			marks[i] = rng.Uint64() >> rng.IntN(65)
		}
		for i := range packed {
			packed[i] = byte(rng.Uint32())
		}
		// Each slot has room for all the suffixes.
		const room, firstRank = 64 * groupWords, 1000
		f := entryFormat{prefix: rng.IntN(4), keyMask: ^(^uint64(0) >> (2 * rng.IntN(20))), fullBit: 1 << 20}
		var twins [2]placer
		for i := range twins {
			twins[i] = placer{f, make([]int, firstSlot(f.prefix+1)), make([]uint64, room*firstSlot(f.prefix+1)), firstRank}
			for slot := range twins[i].next {
				twins[i].next[slot] = firstRank + room*slot
			}
		}
		twins[0].place(packed, marks, 4096)
		twins[1].placePortable(packed, marks, 4096)
		if !slices.Equal(twins[0].space, twins[1].space) || !slices.Equal(twins[0].next, twins[1].next) {
			t.Fatalf("the twins differ with %+v and the marks %x", f, marks)
		}
	}
}

func TestRunsAreThoseOfAPlainScan(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(7, 7))
	for range 2000 {
		least, rarity := []uint32{1, 50, tied}[rng.IntN(3)], 2+rng.IntN(100)
		lcp, isMostlyJoined := make([]uint32, rng.IntN(300)), rng.IntN(2) == 0
		var got, want [][2]int
		for i := range lcp {
			lcp[i] = least - 1
			if isMostlyJoined == (rng.IntN(rarity) == 0) {
				continue
			}
			lcp[i] = least
			if last := len(want) - 1; last >= 0 && want[last][1] == i {
				want[last][1]++
			} else if i > 0 {
				want = append(want, [2]int{i - 1, i + 1})
			}
		}
		for first, end := range Runs(lcp, int(least)) {
			got = append(got, [2]int{first, end})
		}
		if !slices.Equal(got, want) || atLeast(lcp, least) != atLeastPortable(lcp, least) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}
