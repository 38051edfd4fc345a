// Package satellite finds tandem repeats with mismatches and indels.
//
// Outline, for each chunk of a record:
//
//  1. Short words that recur at one distance, with like flanks, name a place and a period (seeds.go).
//  2. The bases around it are aligned with endless copies of a unit (align.go). That is first one
//     copy from the text, and then the consensus of the last alignment (tally.go, fit.go).
//  3. Within an array that has been found, only a few other periods are tried (chunk.go).
//  4. Of arrays that overlap, the best at the shortest period is kept (choose.go).
//
// An array that runs out of its chunk is aligned once more, whole, and spares the chunks that it covers
// that work. So each base is aligned a bounded number of times, in a band of bounded width.
package satellite

import (
	"context"
	"math"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/progress"
)

// Columns counts those of an alignment.
type Columns struct{ Matches, Mismatches, GapBases int }

// An Array is an interval of a record, and its alignment with copies of Unit.
type Array struct {
	Record, Start, End int
	// Unit starts with the base that is aligned with Start, and UnitBases of its copies are aligned.
	Unit      string
	UnitBases int
	Score     int
	// WithUnit is the alignment, and WithNeighbours what it implies between each copy and the next.
	WithUnit, WithNeighbours Columns
	// Composition counts the interval's A, C, G and T.
	Composition [4]int
}

// Search says which arrays are wanted.
type Search struct {
	MinScore, MaxPeriod, Threads int
	// LeastChunk is the number of bases worth handing to a worker. It can change a result, so it
	// does not depend on the threads.
	LeastChunk int
}

// UsualChunk is the LeastChunk of all but tests.
const UsualChunk = 1 << 17

// A span is the positions [from, to).
type span struct{ from, to int }

func (s span) length() int             { return s.to - s.from }
func (s span) widened(margin int) span { return span{s.from - margin, s.to + margin} }
func (s span) within(bounds span) span { return span{max(s.from, bounds.from), min(s.to, bounds.to)} }

// A job is one call of Find.
type job struct {
	Search
	// text has the circles of given twice in a row.
	given, text *dna.Text
	// chunkSize is the length of a chunk, and margin how far beyond it its arrays are aligned.
	chunkSize, margin int
}

// Find yields the arrays by record and start. One may go on across a circle's origin, for up to one lap.
func (s Search) Find(ctx context.Context, text *dna.Text, yield func(Array) error) error {
	j := s.newJob(text)
	if text.HasCircles() {
		lines, release, err := text.Unroll(ctx, 0, math.MaxInt)
		if err != nil {
			return err
		}
		defer release()
		j.text = lines
	}
	tasks := (j.text.Len() + j.chunkSize - 1) / j.chunkSize
	workers := make([]*worker, min(j.Threads, tasks))
	if _, err := memory.Require(ctx, int64(len(workers))*j.workerBytes()+j.circleBytes()); err != nil {
		return err
	}
	bar := progress.Start(ctx, "aligning copies", tasks)
	defer bar.Finish()
	out := &collector{job: j, yield: yield}
	return parallel.InTurns(ctx, len(workers), tasks, func(number, task int, awaitTurn func() error) error {
		defer bar.Add(1)
		if workers[number] == nil {
			workers[number] = j.newWorker(ctx)
		}
		w := workers[number]
		chunks := w.searchTask(span{task * j.chunkSize, min((task+1)*j.chunkSize, j.text.Len())})
		if err := awaitTurn(); err != nil {
			return err
		}
		for _, c := range chunks {
			if err := out.add(&w.fitter, c); err != nil {
				return err
			}
		}
		return nil
	})
}

func (s Search) newJob(text *dna.Text) *job {
	longest := 0
	for record := range text.Records() {
		longest = max(longest, text.Length(record))
	}
	s.MaxPeriod = max(min(s.MaxPeriod, int(float64(longest)/leastLongCopies)), 1)
	margin := sampleReach(s.MaxPeriod)
	return &job{Search: s, given: text, text: text, chunkSize: max(s.LeastChunk, 2*margin), margin: margin}
}

// foundBytesPerBase allows for a list of arrays, if they are short and lie end to end.
const foundBytesPerBase = 8

func (j *job) workerBytes() int64 {
	// A task has the chunks that start in it, so up to twice the size of one.
	return alignerBytes + seederBytes(j.MaxPeriod) + bytesPerColumn*int64(2*j.MaxPeriod) + foundBytesPerBase*int64(2*j.chunkSize)
}

// circleBytes allows for the arrays of the longest circle, which wait for those at its origin. A byte a
// base is for a genome as rich in them as Plasmodium's.
func (j *job) circleBytes() (bytes int64) {
	for _, record := range j.given.Circles() {
		bytes = max(bytes, int64(j.given.Length(record)))
	}
	return bytes
}

// lap returns the length of a circle, and for a line more than any.
func (j *job) lap(record int) int {
	if j.given.IsCircle(record) {
		return j.given.Length(record)
	}
	return dna.MaxPositions
}

// searched returns the positions of a record in which seeds are sought. On a circle they go on until
// any array that starts in the first lap has shown its second copy.
func (j *job) searched(record int) span {
	start := j.text.Start(record)
	return span{start, min(j.text.End(record), start+j.lap(record)+j.margin)}
}
