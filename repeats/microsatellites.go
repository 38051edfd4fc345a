package repeats

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/sufseq/sufseq/saindex"
)

// Microsatellites is Tandems for the runs with at least minCopies[p-1] whole copies of a unit of p
// bases, and no longer units. MISA's default is 10, 6, 5, 5, 5, 5.
func Microsatellites(ctx context.Context, text *saindex.Text, minCopies []int, opts TandemOptions, yield func(Tandem) error) error {
	if len(minCopies) == 0 || slices.Min(minCopies) < 2 {
		return errors.New("repeats: a microsatellite has two copies or more")
	}
	shortest := math.MaxInt
	for i, copies := range minCopies {
		shortest = min(shortest, (i+1)*copies)
	}
	opts.MinLength = max(opts.MinLength, shortest)
	if opts.MaxPeriod <= 0 || opts.MaxPeriod > len(minCopies) {
		opts.MaxPeriod = len(minCopies)
	}
	return Tandems(ctx, text, opts, func(run Tandem) error {
		if size(run.Region)/run.Period < minCopies[run.Period-1] {
			return nil
		}
		return yield(run)
	})
}

// Compound is one microsatellite, or several with at most 100 bases between neighbours, as in MISA.
type Compound struct {
	saindex.Region
	// Runs come by their start, and are cut to whole copies. Those that follow the origin of a circle
	// lie a lap later, past the record's length.
	Runs []Tandem
}

// mostApart is the longest gap within a compound.
const mostApart = 100

// Compounds yields the Microsatellites gathered into compounds, by record and start.
func Compounds(ctx context.Context, text *saindex.Text, minCopies []int, opts TandemOptions, yield func(Compound) error) error {
	// held has the compounds that may yet change: the latest of a line, or all those of a circle.
	var held []Compound
	release := func() error {
		for _, c := range joinAtOrigin(text, held) {
			if err := yield(c); err != nil {
				return err
			}
		}
		held = held[:0]
		return nil
	}
	err := Microsatellites(ctx, text, minCopies, opts, func(run Tandem) (err error) {
		run.End -= size(run.Region) % run.Period
		switch last := len(held) - 1; {
		case last < 0:
		case run.Record == held[last].Record && run.Start-held[last].End <= mostApart:
			held[last].add(run)
			return nil
		case run.Record != held[last].Record || !text.IsCircle(run.Record):
			err = release()
		}
		held = append(held, Compound{run.Region, []Tandem{run}})
		return err
	})
	if err != nil {
		return err
	}
	return release()
}

func (c *Compound) add(run Tandem) { c.End, c.Runs = max(c.End, run.End), append(c.Runs, run) }

// joinAtOrigin lets the last compound of a circle take in the first ones, as far as it reaches them. If
// it would go all the way round, the compounds stay as they are, and start at the origin.
func joinAtOrigin(text *saindex.Text, compounds []Compound) []Compound {
	if len(compounds) < 2 {
		return compounds
	}
	last := compounds[len(compounds)-1]
	lap := text.Len(last.Record)
	for i, c := range compounds {
		if c.Start+lap-last.End > mostApart {
			return append(compounds[i:len(compounds)-1], last)
		}
		for _, run := range c.Runs {
			run.Start, run.End = run.Start+lap, run.End+lap
			last.add(run)
		}
	}
	return compounds
}
