package findings

import (
	"cmp"
	"context"

	"github.com/sufseq/sufseq/repeats"
)

// largestArrays is the length of Tandems.Largest.
const largestArrays = 100

// Tandems is the tandem arrays of a genome, mismatches and indels allowed.
type Tandems struct {
	// Covered counts the bases that lie in any of the Arrays.
	Arrays, Covered int
	Largest         []repeats.InexactTandem
}

func (r *Results) findTandems(ctx context.Context) error {
	text, found := r.Genomes[0].Text, new(Tandems)
	r.Tandems = found
	bySize := func(a, b repeats.InexactTandem) int {
		return cmp.Or(size(b.Region)-size(a.Region), a.Record-b.Record, a.Start-b.Start)
	}
	// The arrays of a record come by their start. One across the origin adds nothing from lap on.
	record, covered, lap := None, 0, 0
	return repeats.InexactTandems(ctx, text, repeats.InexactTandemOptions{Options: r.Options.Options}, func(a repeats.InexactTandem) error {
		if a.Record != record {
			record, covered, lap = a.Record, 0, a.Start+text.Len(a.Record)
		}
		found.Arrays++
		found.Covered += max(min(a.End, lap)-max(a.Start, covered), 0)
		covered = max(covered, a.End)
		found.Largest = insertWithin(found.Largest, largestArrays, a, bySize)
		return nil
	})
}
