package satellite

import (
	"context"
	"slices"
)

const (
	// mostRivals is the number of other periods that are tried within an array.
	mostRivals = 6
	// A longer period is tried if it agrees exactly over bases in which the array has so many changes.
	tellingChanges = 2.5
)

// A chunk is part of a record, and the arrays whose seeds lie in it.
type chunk struct {
	record int
	span
	fits []*fit
}

// A worker searches one chunk after another.
type worker struct {
	fitter
	seeder seeder
	// unit is scratch for a seed's.
	unit []byte
	// current is the chunk, and open those of its arrays that the scan has not passed.
	current chunk
	open    []openArray
}

type openArray struct {
	*fit
	rivals []int
}

func (j *job) newWorker(ctx context.Context) *worker {
	w := &worker{fitter: fitter{job: j}, seeder: j.newSeeder(), unit: make([]byte, j.MaxPeriod)}
	w.aligner = aligner{ctx: ctx, text: j.text, cells: make([]int32, (legRows+1)*widestRow)}
	w.tally.text = j.text
	return w
}

// searchTask searches the chunks that start in a part of the text. Chunks are counted from their
// record's start, so its arrays do not depend on the other records.
func (w *worker) searchTask(part span) (chunks []chunk) {
	for record, _ := w.text.Place(part.from); record < w.text.Records() && w.text.Start(record) < part.to; record++ {
		whole := w.searched(record)
		skipped := (max(part.from-whole.from, 0) + w.chunkSize - 1) / w.chunkSize
		from := whole.from + skipped*w.chunkSize
		if from >= min(whole.to, part.to) {
			continue
		}
		read := span{from - w.MaxPeriod, from + w.chunkSize + w.margin}.within(span{whole.from, w.text.End(record)})
		if len(chunks) == 0 {
			w.seeder.forget(read.from)
		}
		w.current, w.open = chunk{record: record, span: span{from, min(from+w.chunkSize, whole.to)}}, w.open[:0]
		for start, end := range w.text.Stretches(read.from, read.to) {
			w.seeder.scan(span{start, end}, w.current.from, w.current.to, w.try)
		}
		w.current.fits = w.choose(record, w.current.fits)
		chunks = append(chunks, w.current)
	}
	return chunks
}

// try aligns a seed, unless an array that holds it explains it.
func (w *worker) try(position, period int) {
	w.open = slices.DeleteFunc(w.open, func(a openArray) bool { return a.to <= position })
	var holders []*openArray
	for i := range w.open {
		holder := &w.open[i]
		if holder.from > position-period {
			continue
		}
		if until := w.explainedUntil(holder, position, period); until > position {
			w.seeder.settle(period, until)
			return
		}
		holders = append(holders, holder)
	}
	for _, holder := range holders {
		holder.rivals = append(holder.rivals, period)
	}
	found, reached := w.sample(w.current.record, position, period, w.unit)
	w.seeder.settle(period, reached)
	if found == nil {
		return
	}
	if found.isCut {
		if slices.ContainsFunc(holders, func(h *openArray) bool { return h.to >= found.to && h.density() > found.density() }) {
			return
		}
		found = w.improve(w.current.record, found, w.current.widened(w.margin), wholeRounds)
	}
	if w.isArray(found) {
		w.current.fits, w.open = append(w.current.fits, found), append(w.open, openArray{fit: found})
	}
}

// explainedUntil returns how far a period is not worth trying within an array, or 0 if it is.
func (w *worker) explainedUntil(holder *openArray, position, period int) int {
	isAlike := func(other int) bool { return arePeriodsAlike(period, other) }
	changes := holder.withUnit.Mismatches + holder.withUnit.GapBases
	if changes == 0 && period > holder.period() || len(holder.rivals) == mostRivals || isAlike(holder.period()) || slices.ContainsFunc(holder.rivals, isAlike) {
		return holder.to
	}
	if period < holder.period() {
		return 0
	}
	telling := int(tellingChanges * float64(holder.bases) / float64(changes))
	if same := w.text.CommonPrefix(position, position-period, telling); same < telling {
		return position + same + 1
	}
	return 0
}

// arePeriodsAlike allows for the indels by which copies differ.
func arePeriodsAlike(a, b int) bool { return 20*max(a, b) <= 21*min(a, b) }
