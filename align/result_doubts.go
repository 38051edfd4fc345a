package align

import (
	"context"
	"math"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/parallel"
)

// Doubts are the reasons for which assembly or alignment could have made a variant. A variant
// without any is trusted.
type Doubts uint8

// The reasons, as where the variant lies.
const (
	// Edge is near an end of a record or of its alignment, or beside a run of breaks.
	Edge Doubts = 1 << iota
	// Repeat is in bases that either genome holds more than once.
	Repeat
	// Dense is in a cluster that the pair's overall rate does not explain.
	Dense
	// Masked is in a region of Aligner.WithMask.
	Masked
)

var doubtNames = [...]string{"edge", "repeat", "dense", "masked"}

// String spells the reasons as VCF's FILTER does: PASS for none, or as in "edge;dense".
func (d Doubts) String() string {
	if d == 0 {
		return "PASS"
	}
	var names []string
	for i, name := range doubtNames {
		if d&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	return strings.Join(names, ";")
}

// marks are what alignments alone do not tell of a place, by the positions of the genomes as given.
type marks struct {
	mask spans
	// refRepeats are the reference's own repeats. The other two have the matches of the pair that are
	// in no alignment, which show the query's.
	refRepeats, sharedInRef, sharedInQuery spans
}

// A court finds the doubts of a comparison's variants.
type court struct {
	texts
	marks
	// leastDense is the number of other events around a variant from which it is Dense.
	leastDense int
}

// findDoubts sets those of each one-to-one alignment.
func (c *Comparison) findDoubts(ctx context.Context, threads int, m marks) error {
	court := &court{c.texts, m, c.leastDense()}
	return parallel.Each(ctx, threads, len(c.Alignments), func(_, i int) error {
		a := &c.Alignments[i]
		if a.Extra {
			return nil
		}
		start := eventCounter{ops: a.Ops, longestEvent: c.longestEvent}
		j := judge{c.readerOf(a), court, start, start}
		a.doubts = make([]Doubts, 0, a.Mismatches+a.GapBases)
		for change := range j.changes() {
			a.doubts = append(a.doubts, j.doubtsOf(change))
		}
		return nil
	})
}

// A judge finds the doubts of one alignment's changes, which it must be shown in order.
type judge struct {
	reader
	court *court
	// behind and ahead bound the events around the latest change.
	behind, ahead eventCounter
}

// querySpanOf returns the positions of the query's forward strand that a variant's Alt has.
func (j *judge) querySpanOf(change Step) span {
	offsets := span{change.Query, change.Query + 1}
	switch change.Kind() {
	case Insertion:
		offsets = span{change.Query - 1, change.Query + change.Len()}
	case Deletion:
		offsets = span{change.Query - 1, change.Query}
	}
	whole := positionsOf(j.court.query, j.Query)
	if j.Reverse {
		return span{whole.to - offsets.to, whole.to - offsets.from}
	}
	return span{whole.from + offsets.from, whole.from + offsets.to}
}

func (j *judge) doubtsOf(change Step) (doubts Doubts) {
	c := j.court
	inRef, inQuery := j.refSpanOf(change), j.querySpanOf(change)
	refRecord, queryRecord := recordSpan(c.ref, j.Ref.Record), recordSpan(c.query, j.Query.Record)
	if !j.whole.holds(inRef.widened(c.alignmentEdge)) || c.isAtEdge(c.ref, refRecord, inRef) || c.isAtEdge(c.query, queryRecord, inQuery) {
		doubts |= Edge
	}
	nearRef, nearQuery := inRef.widened(c.repeatMargin).within(refRecord), inQuery.widened(c.repeatMargin).within(queryRecord)
	if c.refRepeats.overlap(nearRef) || c.sharedInRef.overlap(nearRef) || c.sharedInQuery.overlap(nearQuery) {
		doubts |= Repeat
	}
	const itself = 1
	if j.ahead.countBefore(change.Ref+c.clusterReach+1)-j.behind.countBefore(change.Ref-c.clusterReach)-itself >= c.leastDense {
		doubts |= Dense
	}
	if c.mask.overlap(inRef) {
		doubts |= Masked
	}
	return doubts
}

// isAtEdge reports whether s lies near an end of its record, or nearer to a run of breaks than that is long.
func (t *thresholds) isAtEdge(text *dna.Text, record, s span) bool {
	if !record.holds(s.widened(t.recordEdge)) {
		return true
	}
	around := s.widened(2 * t.alignmentEdge).within(record)
	for p := text.NextBreak(around.from, around.to); p < around.to; {
		run := span{p, p}
		for run.to < around.to && text.IsBreak(run.to) {
			run.to++
		}
		if run.widened(min(run.length(), t.alignmentEdge)).within(s).length() > 0 {
			return true
		}
		p = text.NextBreak(run.to, around.to)
	}
	return false
}

// An eventCounter passes along an alignment. An event is changes without a match between them,
// since one mutation can make several.
type eventCounter struct {
	ops          []Op
	longestEvent int
	// offset is where ops start in the reference's interval.
	offset, events int
	isInEvent      bool
}

// countBefore returns the events that start before an offset, which must not fall from call to call.
func (e *eventCounter) countBefore(offset int) int {
	for ; len(e.ops) > 0 && e.offset < offset; e.ops = e.ops[1:] {
		op := e.ops[0]
		if op.Kind() != Match && op.Kind() != Unknown && !e.isInEvent {
			e.events++
		}
		if op.Kind() == Mismatch {
			e.events += max(op.Len()-e.longestEvent, 0)
		}
		e.isInEvent = op.Kind() != Match
		if op.Kind() != Insertion {
			e.offset += op.Len()
		}
	}
	return e.events
}

func (c *Comparison) leastDense() int {
	events, columns := 0, 0
	for a := range c.oneToOne() {
		counter := eventCounter{ops: a.Ops, longestEvent: c.longestEvent}
		events += counter.countBefore(math.MaxInt)
		columns += a.Matches + a.Mismatches
	}
	if events == 0 {
		return math.MaxInt
	}
	around := distuv.Poisson{Lambda: float64(2*c.clusterReach*events) / float64(max(columns, events))}
	least := c.leastCluster
	for around.Survival(float64(least-1)) >= c.clusterChance {
		least++
	}
	return least
}
