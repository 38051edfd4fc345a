package tally

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sufseq/sufseq/internal/testkit/harness"
)

func TestKernelsEqualTheirPortableTwins(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		packed := make([]byte, 200)
		for i := range packed {
			packed[i] = byte(rng.Uint32())
		}
		bases, width, n := 7+rng.IntN(7), 1+rng.IntN(150), 1+rng.IntN(300)
		got, want := make([]uint32, 640), make([]uint32, 640)
		hashWords(got, packed, bases)
		hashWordsPortable(want, packed, bases)
		harness.Equal(t, "hashes", got, want)

		var minima []uint32
		for i := range n {
			minima = append(minima, slices.Min(want[i:i+width]))
		}
		slideMinima(got, n, width, make([]uint32, width))
		slideMinimaPortable(want, n, width, make([]uint32, width))
		harness.Equal(t, "minima", got[:n], minima)
		harness.Equal(t, "portable minima", want[:n], minima)

		gotBits, wantBits := make([]uint64, 5), make([]uint64, 5)
		markChanges(gotBits, got)
		markChangesPortable(wantBits, got)
		harness.Equal(t, "changes", gotBits, wantBits)
	}
}
