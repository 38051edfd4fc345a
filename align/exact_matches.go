package align

import (
	"cmp"
	"context"
	"errors"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/progress"
	"github.com/sufseq/sufseq/internal/job/spill"
	"github.com/sufseq/sufseq/internal/job/tuning"
	"github.com/sufseq/sufseq/internal/suffix/anchor"
	"github.com/sufseq/sufseq/saindex"
)

var errClosed = errors.New("align: the reference is closed")

// Skipped describes the query regions whose matches MaxOccurrences left out. Each
// strand counts on its own.
type Skipped struct {
	Regions, Bases int
}

// QueryBytes returns the memory that Match takes for a query, beside the query and
// the reference.
func QueryBytes(query *saindex.Text, opts saindex.Options) int64 {
	positions := 2 * (*dna.Text)(query).Len()
	if (*dna.Text)(query).HasCircles() {
		positions *= 3 // Both strands of twice the bases, and one more copy.
	}
	return dna.PackedBytes(positions) + anchor.SetBytes(positions) + workBytes(parallel.Threads(opts.Threads))
}

func workBytes(threads int) int64 {
	return 2*spill.LeastBytes + memory.ListBytes[match](threads*parallel.QueueLength)
}

// Match yields the maximal matches with query, First in the reference and Second in
// the query. They come by query record; within one, direct matches by ascending
// start, then inverted ones by descending end; and then by their place in the
// reference. Memory does not grow with their number.
func (r *Reference) Match(ctx context.Context, query *saindex.Text, yield func(saindex.Pair) error) (Skipped, error) {
	if !r.lease.Acquire() {
		return Skipped{}, errClosed
	}
	defer r.lease.Release()
	ctx = r.budget.Fork(ctx)
	if r.circles.HasCircles() || (*dna.Text)(query).HasCircles() {
		return r.matchCircles(ctx, (*dna.Text)(query), yield)
	}
	return r.matchLines(ctx, (*dna.Text)(query), yield)
}

func (r *prepared) matchLines(ctx context.Context, query *dna.Text, yield func(saindex.Pair) error) (Skipped, error) {
	strands, release, err := query.Strands(ctx, r.opts.ForwardOnly, 0, query.Records())
	if err != nil {
		return Skipped{}, err
	}
	defer release()
	spare, err := memory.Require(ctx, anchor.SetBytes(strands.Len())+workBytes(r.opts.Threads))
	if err != nil {
		return Skipped{}, err
	}
	out := newCollector(r, strands, spare/8, yield)
	defer out.close()
	anchors, err := anchor.Find(ctx, strands, r.shape, r.opts.Threads)
	if err != nil {
		return Skipped{}, err
	}
	defer anchors.Free()
	err = r.scanAll(ctx, strands, anchors, r.opts.Threads, spare/2, func(m match) error { return out.add(ctx, m) })
	if err == nil {
		err = out.flush(ctx)
	}
	return out.skipped, err
}

// scanAll passes the matches of some anchors of a query's strands to deliver, in Match's order. Its
// scanners' lists may take spare bytes.
func (r *prepared) scanAll(ctx context.Context, strands *dna.Text, anchors *anchor.Set, threads int, spare int64, deliver func(match) error) error {
	// Satellites fill a scanner's list. If not all can have theirs full, fewer run.
	threads = int(min(max(spare/memory.ListBytes[match](r.largestGroup+1), 1), int64(threads)))
	scanners := make([]scanner, threads)
	for i := range scanners {
		scanners[i] = scanner{prepared: r, query: strands, queryAnchors: anchors, limit: r.opts.MaxOccurrences}
		scanners[i].ends.Less, scanners[i].lefts.Less = cmp.Less[int], cmp.Less[int]
		if r.opts.Mode != MEM {
			scanners[i].limit = 1
		}
	}
	tasks := cutTasks(strands, tuning.Of(ctx).QueryTask)
	bar := progress.Start(ctx, "matching", len(tasks))
	defer bar.Finish()
	return parallel.Stream(ctx, threads, len(tasks), func(worker, i int, queue *parallel.Queue[match]) error {
		defer bar.Add(1)
		return tasks[i].eachRange(strands, func(from, to int) error { return scanners[worker].scan(ctx, from, to, queue.Push) })
	}, deliver)
}

// A task is all strands of the records [first, end) or, if there are none, the
// positions [from, to) of one strand of a long record.
type task struct{ first, end, from, to int }

// strandStarts returns where each strand of a record starts.
func strandStarts(text *dna.Text, record int) []int {
	if !text.HasReverse() {
		return []int{text.Start(record)}
	}
	return []int{text.Start(record), text.Mirror(text.End(record), 0)}
}

func (t task) eachRange(text *dna.Text, visit func(from, to int) error) error {
	for record := t.first; record < t.end; record++ {
		for _, start := range strandStarts(text, record) {
			if err := visit(start, start+text.End(record)-text.Start(record)); err != nil {
				return err
			}
		}
	}
	return visit(t.from, t.to)
}

// cutTasks divides text into tasks of about leastTask positions or more.
func cutTasks(text *dna.Text, leastTask int) (tasks []task) {
	first := 0
	for record := range text.Records() {
		length := text.End(record) - text.Start(record)
		if length <= leastTask {
			if text.End(record)-text.Start(first) >= leastTask {
				tasks, first = append(tasks, task{first: first, end: record + 1}), record+1
			}
			continue
		}
		tasks, first = append(tasks, task{first: first, end: record}), record+1
		// Each task may measure a match to the record's end, so their number is bounded.
		const maxParts = 256
		size := max(leastTask, length/maxParts)
		for _, start := range strandStarts(text, record) {
			for from := start; from < start+length; from += size {
				tasks = append(tasks, task{from: from, to: min(from+size, start+length)})
			}
		}
	}
	return append(tasks, task{first: first, end: text.Records()})
}
