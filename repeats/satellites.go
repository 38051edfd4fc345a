package repeats

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/repeats/internal/satellite"
	"github.com/sufseq/sufseq/saindex"
)

// InexactTandem is about two copies or more of a unit in a row, which may have mismatches and indels.
type InexactTandem struct {
	saindex.Region
	// Unit is the consensus of the copies, from the base that is aligned with Start on.
	Unit string
	// Copies is the number of them that the region is aligned with.
	Copies float64
	// Score is that alignment's: 2 for a match, and -7 for a mismatch or a gap base.
	Score int
	// WithUnit has its columns, and WithNeighbours those that it implies between each copy and the next.
	WithUnit, WithNeighbours Columns
	// Composition counts the region's A, C, G and T.
	Composition [4]int
}

// Columns counts those of an alignment.
type Columns struct{ Matches, Mismatches, GapBases int }

// All returns the number of columns.
func (c Columns) All() int { return c.Matches + c.Mismatches + c.GapBases }

// Identity returns the percentage of the columns of the alignment with Unit that match.
func (t InexactTandem) Identity() float64 {
	return 100 * float64(t.WithUnit.Matches) / float64(t.WithUnit.All())
}

// Entropy returns that of the composition, from 0 to 2 bits.
func (t InexactTandem) Entropy() (bits float64) {
	for _, count := range t.Composition {
		if share := float64(count) / float64(size(t.Region)); count > 0 {
			bits += share * math.Log2(1/share)
		}
	}
	return bits
}

// InexactTandemOptions choose arrays. The strands make no difference to them.
type InexactTandemOptions struct {
	saindex.Options
	// MinScore leaves weaker arrays out; 0 means 50.
	MinScore int
	// MinLength leaves shorter ones out.
	MinLength int
	// MaxPeriod is the length of the longest unit; 0 means 2,000.
	MaxPeriod int
}

// InexactTandems yields tandem arrays by record and start, each once, at its shortest good period. None
// holds a break, and none lies mostly within better ones. One that goes on across the origin of a
// circle ends past its record's length.
//
// The search is heuristic, and takes near-linear time. It finds arrays whose neighbouring copies are
// about 80% identical or more.
func InexactTandems(ctx context.Context, text *saindex.Text, opts InexactTandemOptions, yield func(InexactTandem) error) error {
	if opts.MinScore < 0 || opts.MaxPeriod < 0 {
		return errors.New("repeats: MinScore or MaxPeriod is negative")
	}
	const usualMinScore, usualMaxPeriod = 50, 2000
	search := satellite.Search{
		MinScore: cmp.Or(opts.MinScore, usualMinScore), MaxPeriod: cmp.Or(opts.MaxPeriod, usualMaxPeriod),
		Threads: parallel.Threads(opts.Threads), LeastChunk: satellite.UsualChunk,
	}
	return search.Find(memory.WithLimit(ctx, opts.Memory), (*dna.Text)(text), func(a satellite.Array) error {
		if a.End-a.Start < opts.MinLength {
			return nil
		}
		return yield(InexactTandem{
			Region: saindex.Region{Record: a.Record, Start: a.Start, End: a.End},
			Unit:   a.Unit, Copies: float64(a.UnitBases) / float64(len(a.Unit)), Score: a.Score,
			WithUnit: Columns(a.WithUnit), WithNeighbours: Columns(a.WithNeighbours), Composition: a.Composition,
		})
	})
}
