// Package perrecord runs an analysis on each record of a text alone.
package perrecord

import (
	"context"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/progress"
	"github.com/sufseq/sufseq/internal/job/tuning"
)

const (
	// bytesPerBase and baseBytes bound what an analysis of one record can need.
	bytesPerBase = 256
	baseBytes    = 8 << 20
	// taskBases is the work that makes a task worth handing out.
	taskBases = 16 << 10
)

// Job is an analysis whose results are of type T.
type Job[T any] struct {
	Threads int
	// ExtraBytes is what Run needs for each thread, whatever the record's length.
	ExtraBytes int64
	// Run analyses one, a copy of that record, on so many threads.
	Run func(ctx context.Context, one *dna.Text, record, threads int, emit func(T) error) error
	// Deliver gets the results in record order, one call at a time.
	Deliver func(T) error
}

// Each runs job on every record of text. Small records run side by side, on a
// thread each; a large one has all threads to itself.
func Each[T any](ctx context.Context, text *dna.Text, job Job[T]) error {
	job.Threads = parallel.Threads(job.Threads)
	task := progress.Start(ctx, "analysing records", text.ForwardLen())
	defer task.Finish()
	ctx = progress.With(ctx, nil)
	run := func(ctx context.Context, record, threads int, emit func(T) error) error {
		aside := memory.Allowance(dna.PackedBytes(text.Start(record+1) - text.Start(record)))
		if err := aside.Take(ctx); err != nil {
			return err
		}
		defer aside.Free()
		one := text.Slice(record, record+1)
		defer one.Discard()
		return job.Run(ctx, one, record, threads, emit)
	}
	worstCase := func(record, threads int) int64 {
		return bytesPerBase*int64(text.End(record)-text.Start(record)) + int64(threads)*(baseBytes+job.ExtraBytes)
	}

	room, err := memory.Rehearse(ctx, func(yield func(memory.Step) bool) {
		for record := range text.Records() {
			alone := func(ctx context.Context) error { return run(ctx, record, job.Threads, job.Deliver) }
			if !yield(memory.Step{AtMost: worstCase(record, job.Threads), Run: alone}) {
				return
			}
		}
	})
	if err != nil {
		return err
	}
	largeBases := tuning.Of(ctx).LargeRecord
	share := room / int64(job.Threads)

	for first := 0; first < text.Records(); {
		borders, end := []int{first}, first
		for ; end < text.Records() && text.End(end)-text.Start(end) < largeBases && worstCase(end, 1) <= share; end++ {
			if text.Start(end)-text.Start(borders[len(borders)-1]) >= taskBases {
				borders = append(borders, end)
			}
		}
		if end == first {
			end++
			err = run(ctx, first, job.Threads, job.Deliver)
			task.Add(text.Start(end) - text.Start(first))
		} else {
			borders = append(borders, end)
			err = parallel.Stream(ctx, job.Threads, len(borders)-1, func(_, i int, out *parallel.Queue[T]) error {
				defer task.Add(text.Start(borders[i+1]) - text.Start(borders[i]))
				ctx := memory.WithLimit(ctx, share)
				for record := borders[i]; record < borders[i+1]; record++ {
					if err := run(ctx, record, 1, out.Push); err != nil {
						return err
					}
				}
				return nil
			}, job.Deliver)
		}
		if err != nil {
			return err
		}
		first = end
	}
	return nil
}
