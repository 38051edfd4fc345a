package align

import (
	"math/rand/v2"
	"testing"

	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
)

func BenchmarkAlign(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	bases := oracle.Random(rng, "ACGT", 2_000_000)
	ref, query := harness.Text(bases), harness.Text(oracle.Mutate(rng, bases, 0.04))
	aligner, err := NewAligner(b.Context(), ref, AlignOptions{})
	harness.Must(b, err)
	defer aligner.Close()
	b.SetBytes(int64(len(bases)))
	for b.Loop() {
		_, err := aligner.Align(b.Context(), query)
		harness.Must(b, err)
	}
}
