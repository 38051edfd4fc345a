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

// withTopology returns text with the circles that were asked for.
func (s *session) withTopology(text *dna.Text, file string) (*saindex.Text, error) {
	if s.topology() == saindex.AllLinear {
		if text.HasCircularMark() {
			s.noteCircle(file)
		}
		return (*saindex.Text)(text), nil
	}
	circles, err := (*saindex.Text)(text).WithTopology(s.topology())
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	return circles, nil
}

// indexWithTopology is withTopology for an index that is searched where it lies.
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
