package repeats

import (
	"cmp"
	"context"
	"errors"
	"math"
	"sync/atomic"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/progress"
	"github.com/sufseq/sufseq/internal/job/spill"
	"github.com/sufseq/sufseq/internal/job/tuning"
	"github.com/sufseq/sufseq/internal/pairwalk"
	"github.com/sufseq/sufseq/internal/suffix/lce"
	"github.com/sufseq/sufseq/saindex"
)

// Tandem is a maximal run of two or more copies of a unit, the last of which may
// be partial. The unit is its first Period bases, and is no run itself.
type Tandem struct {
	saindex.Region
	Period int
}

// TandemOptions choose tandem runs. The strands make no difference to them.
type TandemOptions struct {
	saindex.Options
	// MinLength leaves shorter runs out.
	MinLength int
	// MaxPeriod, if positive, leaves runs of longer units out.
	MaxPeriod int
}

// Tandems yields the runs by their start, then their end.
//
// A run of period p agrees with itself, shifted by p, for at least p bases. So
// probes about p apart meet every such run, and all periods together take
// O(n log n) probes (Main and Lorentz 1984). A probe that hits is extended by
// comparing bases. Should that work pass a few steps per base, the search starts over
// with constant-time extensions, if the memory budget has room for their table.
func Tandems(ctx context.Context, text *saindex.Text, opts TandemOptions, yield func(Tandem) error) error {
	ctx = memory.WithLimit(ctx, opts.Memory)
	if (*dna.Text)(text).HasCircles() {
		return tandemsOnCircles(ctx, (*dna.Text)(text), opts, yield)
	}
	opts.MinLength = min(max(opts.MinLength, 0), (*dna.Text)(text).Len())
	s := &tandemSearch{text: (*dna.Text)(text), opts: opts, runs: spill.NewSorter(opts.TempDir)}
	s.arrays.tuning = tuning.Of(ctx)
	defer s.runs.Close()
	spare, err := memory.Require(ctx, spill.LeastBytes)
	if err != nil {
		return err
	}
	s.runs.Allow(spare)
	s.allowance.Store(int64(tuning.Of(ctx).TandemEffort) * int64(s.text.Len()))
	if err = s.probeAll(ctx); errors.Is(err, errTooPeriodic) {
		s.runs.Close()
		s.runs.Allow(0)
		err = s.probeWithTable(ctx)
	}
	if _, refused := saindex.MemoryNeeded(err); refused {
		s.allowance.Store(math.MaxInt64)
		err = s.probeAll(ctx)
	}
	if err != nil {
		return err
	}
	// A run is also found at each multiple of its period, and those sort after it.
	var last spill.Row
	return s.runs.Drain(ctx, func(run spill.Row) error {
		if run.A == last.A && run.B == last.B {
			return nil
		}
		last = run
		return yield(Tandem{pairwalk.Region(s.text, run.A, run.B), run.C})
	})
}

// tandemsOnCircles unrolls each circle in full, since a run may be as long. A circle that is all one
// run gives that once, from its origin.
func tandemsOnCircles(ctx context.Context, text *dna.Text, opts TandemOptions, yield func(Tandem) error) error {
	lines, release, err := text.Unroll(ctx, 0, math.MaxInt)
	if err != nil {
		return err
	}
	defer release()
	opts.Memory = 0
	return Tandems(ctx, (*saindex.Text)(lines), opts, func(run Tandem) error {
		ring := text.Ring(run.Record)
		if !ring.IsCircle {
			return yield(run)
		}
		before := ring.Symbol(run.Start-1, false)
		startsEarlier := before != dna.Break && before == ring.Symbol(run.Start-1+run.Period, false) && size(run.Region) < 2*ring.Length
		run.End = min(run.End, run.Start+ring.Length)
		if run.Start >= ring.Length || startsEarlier || size(run.Region) < max(2*run.Period, opts.MinLength) {
			return nil
		}
		return yield(run)
	})
}

var errTooPeriodic = errors.New("too periodic to compare directly")

type tandemSearch struct {
	text *dna.Text
	opts TandemOptions
	// runs has a row of start, end and period for each.
	runs *spill.Sorter
	// allowance is the bases that may still be compared while table is nil.
	allowance atomic.Int64
	table     *lce.Table
	arrays    arrays
}

func (s *tandemSearch) probeWithTable(ctx context.Context) error {
	aside := memory.Allowance(spill.LeastBytes)
	if err := aside.Take(ctx); err != nil {
		return err
	}
	defer aside.Free()
	both, release, err := s.text.Strands(ctx, false, 0, s.text.Records())
	if err != nil {
		return err
	}
	defer release()
	if s.table, err = lce.New(ctx, both, s.opts.Threads); err != nil {
		return err
	}
	forward := s.text
	s.text = both
	defer func() { s.text = forward }()
	return s.probeAll(ctx)
}

// probeAll cuts the periods into bands of about equal work, one for each task.
func (s *tandemSearch) probeAll(ctx context.Context) error {
	longest := 0
	for start, end := range s.text.Stretches(0, s.text.ForwardLen()) {
		longest = max(longest, end-start)
	}
	limit := min(longest/2, cmp.Or(max(s.opts.MaxPeriod, 0), math.MaxInt))
	bands := []int{1}
	for last := 1; last <= limit; {
		last = min(last+last/8+1, limit+1)
		bands = append(bands, last)
	}
	task := progress.Start(ctx, "trying periods", len(bands)-1)
	defer task.Finish()
	return parallel.Each(ctx, parallel.Threads(s.opts.Threads), len(bands)-1, func(_, band int) error {
		defer task.Add(1)
		for start, end := range s.text.Stretches(0, s.text.ForwardLen()) {
			for period := bands[band]; period < bands[band+1] && 2*period <= end-start; period++ {
				if err := s.probe(start, end, period); err != nil {
					return err
				}
				if period%64 == 0 && ctx.Err() != nil {
					return ctx.Err()
				}
			}
		}
		return nil
	})
}

// probe finds the runs of one period in the stretch [start, end).
func (s *tandemSearch) probe(start, end, period int) error {
	text := s.text
	// A run agrees with its shift for need bases, and so on some probe's width.
	need := max(period, s.opts.MinLength-period)
	width := min((need+1)/2, dna.WindowBases)
	stride, shift := need-width+1, uint(64-2*width)&63
	for p := start + stride - 1; p+period+width <= end; p += stride {
		if (text.Window(p)^text.Window(p+period))>>shift != 0 {
			continue
		}
		left, right, compared := s.extend(p, p+period)
		if compared > 0 && s.allowance.Add(-int64(compared)) < 0 {
			return errTooPeriodic
		}
		if left+right >= need {
			s.arrays.add(array{p - left, p + period + right, period})
			if err := s.runs.Add(spill.Row{A: p - left, B: p + period + right, C: period}); err != nil {
				return err
			}
		}
		p += right // The next agreement starts after the mismatch here.
	}
	return nil
}

// extend is arrays.extend, in constant time once there is a table.
func (s *tandemSearch) extend(p, q int) (left, right, compared int) {
	if s.table == nil {
		return s.arrays.extend(s.text, p, q)
	}
	return s.table.Common(s.text.Mirror(p, 0), s.text.Mirror(q, 0)), s.table.Common(p, q), 0
}
