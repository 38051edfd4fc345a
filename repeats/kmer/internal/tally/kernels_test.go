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

func TestSpellEqualsItsPortableTwin(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	for k := 1; k <= keyBases; k++ {
		s := &spelling{k: k, hideReverse: -uint64(rng.IntN(2)), source: 1, placeBytes: 8 * rng.IntN(2)}
		var page []byte
		for _, source := range []byte{1, 1, 1, 0} {
			windows := 1 + rng.IntN(127)
			page = append(page, source, 0, byte(windows))
			for range s.placeBytes + (k+windows+2)/4 {
				page = append(page, byte(rng.Uint32()))
			}
		}
		page = slices.Grow(page, overrun)
		got, want := make([]uint64, 400), make([]uint64, 400)
		n, taken := spell(got, page, s)
		wantN, wantTaken := spellPortable(want, page, s)
		harness.Equal(t, "keys", append(got[:n], uint64(taken)), append(want[:wantN], uint64(wantTaken)))
	}
}

func TestProbeEqualsItsPortableTwin(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	keys := make([]uint64, 500)
	for i := range keys {
		keys[i] = rng.Uint64N(300)
	}
	entriesBy := func(probe func(*table, []uint64, []uint64, []uint32) []uint64) []uint32 {
		own, found := newTable(&Job{K: 21}, 1<<20, 1000), make([]uint32, len(keys))
		defer own.free()
		own.begin(len(keys), part{})
		for pending := own.firstProbes(keys, found); len(pending) > 0; {
			pending = probe(own, pending, keys, found)
		}
		return append(found, uint32(own.used))
	}
	harness.Equal(t, "entries", entriesBy((*table).probe), entriesBy((*table).probePortable))
}
