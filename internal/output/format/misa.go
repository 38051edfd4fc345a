package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sufseq/sufseq/repeats"
	"github.com/sufseq/sufseq/saindex"
)

// misaWriter gathers runs into compounds. MISA counts whole copies, and positions from 1.
type misaWriter struct {
	stream
	text *saindex.Text
	// The pending row has a number in its record, a type, and its spelling.
	pending saindex.Region
	number  int
	kind    string
	motifs  strings.Builder
	// circle has the runs of a circle, until all are known.
	circle []repeats.Tandem
}

// mostApart is the longest gap within a compound.
const mostApart = 100

func wholeEnd(run repeats.Tandem) int { return run.Start + wholeCopies(run)*run.Period }

func (w *misaWriter) take(run repeats.Tandem) error {
	if len(w.circle) > 0 && w.circle[0].Record != run.Record {
		if err := w.addCircle(); err != nil {
			return err
		}
	}
	if !w.text.IsCircle(run.Record) {
		return w.add(run)
	}
	w.circle = append(w.circle, run)
	return nil
}

// addCircle adds a circle's runs. Those that go on a compound from before the origin come last, a lap later.
func (w *misaWriter) addCircle() error {
	runs := w.circle
	w.circle = nil
	if len(runs) == 0 {
		return nil
	}
	lap, reached := w.text.Len(runs[0].Record), 0
	for _, run := range runs {
		reached = max(reached, wholeEnd(run))
	}
	first := 0
	for ; first < len(runs) && runs[first].Start+lap-reached <= mostApart; first++ {
		reached = max(reached, wholeEnd(runs[first])+lap)
	}
	// A compound that goes all the way round starts at the origin.
	first %= len(runs)
	for i := range first {
		runs[i].Start, runs[i].End = runs[i].Start+lap, runs[i].End+lap
	}
	for _, run := range slices.Concat(runs[first:], runs[:first]) {
		if err := w.add(run); err != nil {
			return err
		}
	}
	return nil
}

func (w *misaWriter) add(run repeats.Tandem) error {
	switch gap := run.Start - w.pending.End; {
	case w.kind == "" || run.Record != w.pending.Record || gap > mostApart:
		if err := w.flush(); err != nil {
			return err
		}
		if run.Record != w.pending.Record {
			w.number = 0
		}
		w.pending, w.kind = saindex.Region{Record: run.Record, Start: run.Start}, fmt.Sprint("p", run.Period)
		w.motifs.WriteString(motifOf(w.text, run))
	case gap < 0:
		w.kind = "c*"
		w.motifs.WriteString(motifOf(w.text, run) + "*")
	default:
		if w.kind != "c*" {
			w.kind = "c"
		}
		w.motifs.WriteString(strings.ToLower(basesOf(w.text, run.Record, w.pending.End, gap)) + motifOf(w.text, run))
	}
	w.pending.End = max(w.pending.End, wholeEnd(run))
	return nil
}

func (w *misaWriter) flush() error {
	if w.kind == "" {
		return nil
	}
	w.number++
	r := w.pending
	w.printf("%s\t%d\t%s\t%s\t%d\t%d\t%d", w.text.Name(r.Record), w.number, w.kind, &w.motifs, r.End-r.Start, r.Start+1, r.End)
	w.motifs.Reset()
	return w.put([]byte{'\n'})
}
