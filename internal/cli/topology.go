package cli

import (
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/saindex"
)

// topologies are in the order of saindex's constants.
var topologies = []string{"linear", "circular", "marked"}

func (s *session) topologyFlag() cli.Flag {
	return choiceFlag("topology", "take the records for `SHAPES`", &s.topologyName, topologies...)
}

func (s *session) topology() saindex.Topology {
	return saindex.Topology(max(slices.Index(topologies, s.topologyName), 0))
}

// shape returns text with the circles that were asked for. If they lose overlaps, that takes a
// copy, and text is discarded.
func (l *loader) shape(text *dna.Text, file string) (*saindex.Text, error) {
	if l.topology() == saindex.AllLinear {
		if text.HasCircularMark() {
			l.noteCircle(file)
		}
		return (*saindex.Text)(text), nil
	}
	var copied int64
	if notes, _ := text.Notes(); slices.ContainsFunc(notes, func(n dna.Note) bool { return n.Overlap > 0 }) {
		copied = text.Bytes()
	}
	held := l.meter.Bytes()
	if err := l.meter.Set(held + copied); err != nil {
		return nil, err
	}
	circles, err := (*saindex.Text)(text).WithTopology(l.topology())
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	if isCopy := (*dna.Text)(circles).Len() < text.Len(); isCopy {
		text.Discard()
	}
	return circles, l.meter.Set(held)
}

// indexWithTopology is shape for an index that is searched where it lies.
func (s *session) indexWithTopology(in input) (*saindex.Index, error) {
	if s.topology() != saindex.AllLinear {
		circles, err := in.index.WithTopology(s.topology())
		if err != nil {
			return nil, fmt.Errorf("%s: %w", in.name, err)
		}
		return circles, nil
	}
	if marked, err := in.index.WithTopology(saindex.AsMarked); err == nil {
		for record := range marked.Records() {
			if marked.IsCircle(record) {
				s.noteCircle(in.name)
			}
		}
	}
	return in.index, nil
}

// noteCircle says, once, that a circle is being cut open by default.
func (s *session) noteCircle(file string) {
	if s.circleNote != nil {
		s.circleNote.Do(func() {
			s.warn(file + ": a record is marked circular, but is taken for a line; --topology marked looks across its origin")
		})
	}
}
