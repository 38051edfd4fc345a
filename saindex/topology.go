package saindex

import (
	"cmp"
	"context"
	"errors"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
)

// Topology says which records are circles. Repeats, tandem runs, k-mers, exact matches, hits and
// amplicons may then cross a circle's origin: such an interval starts within its record, and ends past
// the record's length. None is longer than its record. Other analyses take every record for a line.
type Topology int

// The topologies.
const (
	AllLinear Topology = iota
	AllCircular
	// AsMarked takes a record for a circle if its file says so.
	AsMarked
)

// ErrNoMarks refuses AsMarked for sequences from an index of the first release.
var ErrNoMarks = errors.New("the index was saved without the marks of its circles; build it again, or take all records for circles")

func withTopology(text *dna.Text, topology Topology) (*dna.Text, error) {
	if _, areComplete := text.Notes(); topology == AsMarked && !areComplete {
		return nil, ErrNoMarks
	}
	return text.WithCircles(func(note dna.Note) bool {
		return topology == AllCircular || topology == AsMarked && note.Topology == dna.Circular
	}), nil
}

// WithTopology returns the same sequences with the given circles.
func (t *Text) WithTopology(topology Topology) (*Text, error) {
	text, err := withTopology(t.packed(), topology)
	return (*Text)(text), err
}

// WithTopology returns the same index with the given circles. Closing either closes both.
func (ix *Index) WithTopology(topology Topology) (*Index, error) {
	text, err := withTopology(ix.text, topology)
	if err != nil {
		return nil, err
	}
	other := *ix
	other.text = text
	return &other, nil
}

// IsCircle reports whether a record is taken for a circle.
func (t *Text) IsCircle(record int) bool { return t.packed().IsCircle(record) }

// IsCircle reports whether a record is taken for a circle.
func (ix *Index) IsCircle(record int) bool { return ix.text.IsCircle(record) }

// RecordLen returns the length of a record, breaks included.
func (ix *Index) RecordLen(record int) int { return ix.text.Length(record) }

// Records returns the number of records.
func (ix *Index) Records() int { return ix.text.Records() }

// hitsAcrossOrigins returns the hits that the sorted suffixes cannot show, in Locate's order. They
// lie in a small text of the circles' junctions.
func (ix *Index) hitsAcrossOrigins(ctx context.Context, patterns []string, opts SearchOptions) (hits []Hit, err error) {
	circles, reach := ix.text.Circles(), 0
	if len(circles) == 0 {
		return nil, nil
	}
	for _, pattern := range patterns {
		reach = max(reach, len(pattern)-1)
	}
	var junctions *dna.Text
	err = ix.use(func() error {
		for _, record := range circles {
			start, end := ix.text.Start(record), ix.text.End(record)
			ix.file.check(basesSection, start/4, min(start+reach, end)/4+1)
			ix.file.check(basesSection, max(end-reach, start)/4, end/4+1)
		}
		junctions = ix.text.Junctions(circles, reach)
		return nil
	})
	if err != nil {
		return nil, err
	}
	opts.Memory = 0
	err = (*Text)(junctions).Locate(memory.WithBudget(ctx, nil), patterns, opts, func(h Hit) error {
		origin, length := junctions.Length(h.Record)/2, len(patterns[h.Pattern])
		h.Record = circles[h.Record]
		if circle := ix.text.Length(h.Record); h.Start < origin && h.Start+length > origin && length <= circle {
			h.Start += circle - origin
			hits = append(hits, h)
		}
		return nil
	})
	return hits, err
}

// Locate yields every hit of the patterns, overlapping ones too, by pattern, record,
// start and strand. A palindrome hits on both strands. See CheckPattern for what a
// pattern may hold.
func (ix *Index) Locate(ctx context.Context, patterns []string, opts SearchOptions, yield func(Hit) error) error {
	across, err := ix.hitsAcrossOrigins(ctx, patterns, opts)
	if err != nil {
		return err
	}
	// A hit across an origin starts after all others of its pattern and record.
	yieldAcross := func(before Hit) error {
		for ; len(across) > 0 && cmp.Or(across[0].Pattern-before.Pattern, across[0].Record-before.Record) < 0; across = across[1:] {
			if err := yield(across[0]); err != nil {
				return err
			}
		}
		return nil
	}
	err = ix.locateWithin(ctx, patterns, opts, func(h Hit) error {
		if err := yieldAcross(h); err != nil {
			return err
		}
		return yield(h)
	})
	if err != nil {
		return err
	}
	return yieldAcross(Hit{Pattern: len(patterns)})
}

// Count returns the number of hits that Locate would yield for each pattern. An
// exact count takes the same time however high it is.
func (ix *Index) Count(ctx context.Context, patterns []string, opts SearchOptions) ([]int, error) {
	across, err := ix.hitsAcrossOrigins(ctx, patterns, opts)
	if err != nil {
		return nil, err
	}
	counts, err := ix.countWithin(ctx, patterns, opts)
	if err != nil {
		return nil, err
	}
	for _, h := range across {
		counts[h.Pattern]++
	}
	return counts, nil
}
