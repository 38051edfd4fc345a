package tuning

import "testing"

func TestLeavesFollowTheCache(t *testing.T) {
	t.Parallel()
	for kib, want := range map[int]int{0: 16384, 64: 4096, 256: 4096, 512: 8192, 1024: 16384, 2048: 16384} {
		if got := kmerLeafFor(kib); got != want {
			t.Errorf("with %d KiB a leaf has %d windows, want %d", kib, got, want)
		}
	}
}
