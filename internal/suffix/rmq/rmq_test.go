package rmq

import (
	"math/rand/v2"
	"testing"

	"github.com/sufseq/sufseq/internal/job/memory"
)

func TestEveryRange(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	for _, n := range []int{1, 128, 512, 1100} {
		values := make([]uint32, n)
		for i := range values {
			values[i] = rng.Uint32()
		}
		var table Table
		plan := memory.Plan{Collected: true}
		table.Plan(&plan, len(values))
		plan.Open(0)
		table.Fill(values, 2)
		for from, want := range values {
			for to := from + 1; to <= n; to++ {
				want = min(want, values[to-1])
				if table.Min(from, to) != want {
					t.Fatalf("[%d, %d) of %d: got %d, want %d", from, to, n, table.Min(from, to), want)
				}
			}
		}
	}
}
