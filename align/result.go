package align

import (
	"cmp"
	"context"
	"iter"
	"slices"
	"strconv"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/saindex"
)

// OpKind is a kind of column.
type OpKind uint8

// The kinds of column.
const (
	Match OpKind = iota
	Mismatch
	// Unknown pairs a break with a base, or with another break.
	Unknown
	// Insertion is query bases without a partner, and Deletion reference bases.
	Insertion
	Deletion
)

// Op is a run of columns of one kind. Runs of more than 2^28-1 take several, as in BAM.
type Op uint32

const (
	kindBits  = 4
	longestOp = 1<<(32-kindBits) - 1
)

func newOp(kind OpKind, columns int) Op { return Op(columns<<kindBits) | Op(kind) }

// Kind returns the kind of the columns.
func (o Op) Kind() OpKind { return OpKind(o & (1<<kindBits - 1)) }

// Len returns the number of columns.
func (o Op) Len() int { return int(o >> kindBits) }

// Alignment is a gapped alignment of two intervals. No gap has 50 bases or more, and each lies
// as far left on the reference as it can.
type Alignment struct {
	Ref, Query saindex.Region
	// Reverse says that Ref is aligned with the reverse complement of Query.
	Reverse bool
	// Extra is set for an alignment that only AlignOptions.Many adds.
	Extra bool
	Columns
	// Ops are the columns, from the start of Ref on.
	Ops []Op

	// doubts has those of each variant of a one-to-one alignment.
	doubts []Doubts
}

// Columns counts the columns of alignments, but for those with a break and the gaps that touch one.
type Columns struct {
	Matches, Mismatches, GapBases int
}

// Identity returns the percentage of the columns that match. It is NaN if there are none.
func (c Columns) Identity() float64 {
	return 100 * float64(c.Matches) / float64(c.Matches+c.Mismatches+c.GapBases)
}

// CIGAR spells the columns with =, X, I and D. A column with a break is X.
func (a Alignment) CIGAR() string {
	const letters = "=XXID"
	var cigar []byte
	run := 0
	for i, op := range a.Ops {
		letter := letters[op.Kind()]
		run += op.Len()
		if letter != 'X' || i+1 == len(a.Ops) || letters[a.Ops[i+1].Kind()] != 'X' {
			cigar = append(strconv.AppendInt(cigar, int64(run), 10), letter)
			run = 0
		}
	}
	return string(cigar)
}

// Step is an Op, and the number of bases of each interval that lie before it in the alignment.
type Step struct {
	Op
	Ref, Query int
}

// Steps yields the Ops with their places.
func (a Alignment) Steps() iter.Seq[Step] {
	return func(yield func(Step) bool) {
		var s Step
		for _, s.Op = range a.Ops {
			if !yield(s) {
				return
			}
			if s.Kind() != Insertion {
				s.Ref += s.Len()
			}
			if s.Kind() != Deletion {
				s.Query += s.Len()
			}
		}
	}
}

// Comparison is the alignments of a query with a reference.
type Comparison struct {
	// Alignments come by their start in the reference. Apart from the Extra ones, no two share a
	// base of either genome.
	Alignments []Alignment
	// Repetitive counts the query bases that were left unaligned because the reference has too
	// many copies of them to try.
	Repetitive int

	// texts are the genomes as they were given.
	texts
	mask        spans
	onlyTrusted bool
}

// oneToOne yields the alignments that are not Extra.
func (c *Comparison) oneToOne() iter.Seq[*Alignment] {
	return func(yield func(*Alignment) bool) {
		for i := range c.Alignments {
			if !c.Alignments[i].Extra && !yield(&c.Alignments[i]) {
				return
			}
		}
	}
}

// describe spells out pieces, by the records as they were given, in the order of
// Comparison.Alignments.
func (j *job) describe(ctx context.Context, pieces []piece, ref, query arrangement) ([]Alignment, error) {
	alignments := make([]Alignment, len(pieces))
	err := parallel.Each(ctx, j.opts.Threads, len(pieces), func(_, i int) error {
		a := j.alignmentOf(pieces[i])
		a.Reverse = a.Reverse != query.records[a.Query.Record].Reverse
		a.Ref, a.Query = ref.asGiven(a.Ref), query.asGiven(a.Query)
		alignments[i] = a
		return nil
	})
	slices.SortStableFunc(alignments, func(a, b Alignment) int { return cmp.Or(byStart(a.Ref, b.Ref), byStart(a.Query, b.Query)) })
	return alignments, err
}

func (t texts) alignmentOf(p piece) Alignment {
	a := Alignment{Extra: p.extra}
	a.Ref, _ = regionOf(t.ref, p.refSpan())
	a.Query, a.Reverse = regionOf(t.query, p.querySpan())
	// Counting first makes the list its final size, which halves the peak for a chromosome.
	ops := 2 * len(p.path)
	for _, b := range p.path {
		for range t.differences(b) {
			ops += 2
		}
	}
	a.Ops = make([]Op, 0, ops)
	for i, b := range p.path {
		if i > 0 {
			gap := boxBetween(p.path[i-1], b)
			a.add(Insertion, gap.QueryLength)
			a.add(Deletion, gap.RefLength)
		}
		done := 0
		for offset := range t.differences(b) {
			a.add(Match, offset-done)
			if t.hasBreak(b.Ref+offset, b.Query+offset) {
				a.add(Unknown, 1)
			} else {
				a.add(Mismatch, 1)
			}
			done = offset + 1
		}
		a.add(Match, b.Length-done)
	}
	r := t.readerOf(&a)
	for step := range a.Steps() {
		if r.isKnownIndel(step) {
			a.GapBases += step.Len()
		}
	}
	return a
}

// add appends so many columns.
func (a *Alignment) add(kind OpKind, columns int) {
	switch kind {
	case Match:
		a.Matches += columns
	case Mismatch:
		a.Mismatches += columns
	}
	if last := len(a.Ops) - 1; last >= 0 && a.Ops[last].Kind() == kind {
		columns += a.Ops[last].Len()
		a.Ops = a.Ops[:last]
	}
	for ; columns > 0; columns -= longestOp {
		a.Ops = append(a.Ops, newOp(kind, min(columns, longestOp)))
	}
}

// regionOf returns where a span of either strand lies on the forward one.
func regionOf(text *dna.Text, s span) (_ saindex.Region, reverse bool) {
	p, reverse := text.Forward(s.from, s.length())
	record, start := text.Place(p)
	return saindex.Region{Record: record, Start: start, End: start + s.length()}, reverse
}

// positionsOf returns the span of a region.
func positionsOf(text *dna.Text, r saindex.Region) span {
	return span{text.Start(r.Record) + r.Start, text.Start(r.Record) + r.End}
}
