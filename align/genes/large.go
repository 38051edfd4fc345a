package genes

import (
	"cmp"
	"slices"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/saindex"
)

// ofEvent judges a plain deletion or insertion at the equivalent place where it disrupts the fewest genes. So a
// clean knockout spares its neighbour, and a tandem copy breaks a gene only if both its ends lie there.
func (s *sample) ofEvent(effects []Effect, e align.Event) []Effect {
	changed := s.changedBy(e)
	mildest := s.cutsOf(changed)
	for _, shift := range s.shiftsOf(e) {
		hits := s.cutsOf([]span{{changed[0].from + shift, changed[0].to + shift}})
		if cmp.Or(countDisrupted(hits)-countDisrupted(mildest), slices.Compare(harmOf(hits), harmOf(mildest))) < 0 {
			mildest = hits
		}
	}
	for i, h := range mildest {
		if h.term == Truncation && h.code != nil {
			mildest[i] = s.ifInFrame(h, e)
		}
	}
	return appendEffects(effects, Effect{Region: e.Ref, Large: e.Kind}, mildest)
}

func countDisrupted(hits []hit) (count int) {
	for _, h := range hits {
		if h.term.Disrupts() {
			count++
		}
	}
	return count
}

// shiftsOf returns distances by which an event can move rightwards and give the same sequence: those at which
// one of its ends meets an end of an exon.
func (s *sample) shiftsOf(e align.Event) (shifts []int) {
	own, room := s.spanOf(e.Ref), s.roomToShift(e)
	if room == 0 {
		return nil
	}
	for _, end := range []int{own.from, own.to} {
		for _, m := range s.near(nil, span{end, end + room}) {
			for _, p := range m.parts {
				shifts = append(shifts, p.from-end, p.to-end)
			}
		}
	}
	slices.Sort(shifts)
	return slices.DeleteFunc(slices.Compact(shifts), func(shift int) bool { return shift <= 0 || shift > room })
}

// roomToShift counts the bases after a plain deletion or insertion that repeat its start.
func (s *sample) roomToShift(e align.Event) (room int) {
	bases, length, isPlain := s.plainBases(e)
	if !isPlain {
		return 0
	}
	for bases.Symbol(length+room) != dna.Break && bases.Symbol(length+room) == bases.Symbol(room) {
		room++
	}
	return min(room, s.ref.Length(e.Ref.Record)-e.Ref.End)
}

func (s *sample) cutsOf(changed []span) (hits []hit) {
	isSeen := map[*model]bool{}
	for _, own := range changed {
		for _, m := range s.near(nil, span{own.from - 1, own.to}) {
			if h, touches := m.cutBy(changed); touches && !isSeen[m] {
				hits, isSeen[m] = append(hits, h), true
			}
		}
	}
	return withoutRedundantLoci(hits)
}

// changedBy returns the bases that an event takes, or else the places at which it breaks the reference.
// The genes within an inverted or moved stretch stay as they are.
func (s *sample) changedBy(e align.Event) []span {
	own, origin, end := s.spanOf(e.Ref), s.ref.Start(e.Ref.Record), s.ref.End(e.Ref.Record)
	isAcrossOrigin := own.to > end
	if isAcrossOrigin {
		own.to -= end - origin
	}
	switch {
	case e.Kind == align.Inverted || e.Kind == align.Moved:
		return []span{{own.from, own.from}, {own.to, own.to}}
	case isAcrossOrigin:
		return []span{{own.from, end}, {origin, own.to}}
	}
	return []span{own}
}

func (m *model) cutBy(changed []span) (h hit, touches bool) {
	h.model = m
	isKept := func(p part) bool { return !slices.ContainsFunc(changed, func(s span) bool { return s.holds(p.span) }) }
	if !slices.ContainsFunc(m.parts, isKept) {
		h.term = Ablation
		return h, true
	}
	for _, s := range changed {
		term, isTouched := m.outsideCodons(s)
		if slices.ContainsFunc(m.parts, func(p part) bool { return m.isIn(p, s) }) && term != InGene {
			term = Truncation
		}
		h.term, touches = max(h.term, term), touches || isTouched
	}
	return h, touches
}

// ifInFrame returns the hit of a plain deletion or insertion that keeps the frame, and changes the
// protein's length by a fifth at most. For any other it returns cut.
func (s *sample) ifInFrame(cut hit, e align.Event) hit {
	const mostChanged = 5
	bases, length, isPlain := s.plainBases(e)
	if !isPlain || mostChanged*length > cut.Bases {
		return cut
	}
	d := indel{span: s.spanOf(e.Ref)}
	for i := range e.Query.End - e.Query.Start {
		d.inserted = append(d.inserted, bases.Symbol(i))
	}
	if h, _ := s.hitOf(cut.model, d); (h.term == InframeDeletion || h.term == InframeInsertion) && !slices.Contains(d.inserted, dna.Break) {
		return h
	}
	return cut
}

// plainBases returns those that an event deletes or inserts, on the reference's strand, if it does nothing else.
func (s *sample) plainBases(e align.Event) (bases dna.View, length int, isPlain bool) {
	lost, gained := e.Ref.End-e.Ref.Start, e.Query.End-e.Query.Start
	isReverse, isClean := s.junctionOf(e)
	switch {
	case !isClean || min(lost, gained) > 0:
		return bases, 0, false
	case gained > 0:
		return (*dna.Text)(s.query).View(e.Query.Record, e.Query.Start, e.Query.End, isReverse), gained, true
	}
	return s.ref.View(e.Ref.Record, e.Ref.Start, e.Ref.End, false), lost, true
}

// junctionOf reports whether an event lies between two alignments with no other base in either genome,
// and on which strand of the query.
func (s *sample) junctionOf(e align.Event) (isReverse, isClean bool) {
	alignments := s.comparison.Alignments
	next, isThere := slices.BinarySearchFunc(alignments, saindex.Region{Record: e.Ref.Record, Start: e.Ref.End},
		func(a align.Alignment, r saindex.Region) int { return byStart(a.Ref, r) })
	if !isThere || next == 0 {
		return false, false
	}
	before, after := alignments[next-1], alignments[next]
	between, isInOrder := queryBetween(before, after)
	return after.Reverse, isInOrder && between == e.Query && before.Ref.Record == e.Ref.Record && before.Ref.End == e.Ref.Start
}
