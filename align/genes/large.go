package genes

import (
	"cmp"
	"slices"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/saindex"
)

func byStart(a, b saindex.Region) int { return cmp.Or(a.Record-b.Record, a.Start-b.Start) }

// largeDifferences returns the structural ones, and the records that are lost whole.
func (s *sample) largeDifferences() []align.Event {
	if len(s.comparison.Alignments) == 0 {
		return nil
	}
	events := s.comparison.Structure()
	unaligned, _ := s.comparison.Unaligned()
	for _, u := range unaligned {
		if u.Whole {
			events = append(events, align.Event{Kind: align.Lost, Ref: u.Region})
		}
	}
	slices.SortStableFunc(events, func(a, b align.Event) int { return byStart(a.Ref, b.Ref) })
	return events
}

func (s *sample) ofEvent(effects []Effect, e align.Event) []Effect {
	changed := s.changedBy(e)
	s.nearby = s.nearby[:0]
	for _, own := range changed {
		earlier := s.nearby
		isNew := func(m *model) bool { return !slices.Contains(earlier, m) }
		for _, m := range s.near(nil, span{own.from - 1, own.to}) {
			if isNew(m) {
				s.nearby = append(s.nearby, m)
			}
		}
	}
	var hits []hit
	for _, m := range s.nearby {
		h, touches := m.cutBy(changed)
		if h.term == Truncation && m.code != nil {
			h = s.ifInFrame(h, e)
		}
		if touches {
			hits = append(hits, h)
		}
	}
	return appendEffects(effects, Effect{Region: e.Ref, Large: e.Kind}, withoutRedundantLoci(hits))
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
	lost, gained := e.Ref.End-e.Ref.Start, e.Query.End-e.Query.Start
	if min(lost, gained) > 0 || mostChanged*(lost+gained) > cut.Bases {
		return cut
	}
	isReverse, isClean := s.junctionOf(e)
	if !isClean {
		return cut
	}
	d := indel{span: s.spanOf(e.Ref)}
	view := (*dna.Text)(s.query).View(e.Query.Record, e.Query.Start, e.Query.End, isReverse)
	for i := range gained {
		d.inserted = append(d.inserted, view.Symbol(i))
	}
	if h, _ := s.hitOf(cut.model, d); (h.term == InframeDeletion || h.term == InframeInsertion) && !slices.Contains(d.inserted, dna.Break) {
		return h
	}
	return cut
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
	isClean = before.Ref.Record == e.Ref.Record && before.Ref.End == e.Ref.Start && before.Reverse == after.Reverse
	if after.Reverse {
		before, after = after, before
	}
	between := saindex.Region{Record: before.Query.Record, Start: before.Query.End, End: after.Query.Start}
	return after.Reverse, isClean && after.Query.Record == between.Record && between == e.Query
}
