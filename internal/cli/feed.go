package cli

import (
	"maps"
	"slices"

	"github.com/sufseq/sufseq/fasta"
	"github.com/sufseq/sufseq/repeats/kmer"
	"github.com/sufseq/sufseq/saindex"
)

// feed streams files into a counter. It must be called before the job plans, since files that are read
// side by side take more memory.
func (s *session) feed(paths ...string) kmer.Input {
	if lanes := s.planLanes(paths); lanes != nil {
		return lanes.feed
	}
	return func(counter *kmer.Counter) error {
		for _, path := range paths {
			if err := s.withInput(path, func(in input) error { return s.feedOne(counter, in) }); err != nil {
				return err
			}
		}
		return nil
	}
}

func (s *session) feedOne(counter *kmer.Counter, in input) error {
	if in.index == nil && s.topology() == saindex.AllLinear {
		err := counter.Read(in.records)
		if hasMarkedCircle(in.records) {
			s.noteCircle(in.name)
		}
		return err
	}
	g, err := s.loadOpen(in, false)
	if err != nil {
		return err
	}
	defer g.discard()
	return counter.Add(g.Text)
}

func hasMarkedCircle(records *fasta.Reader) bool {
	return slices.Contains(slices.Collect(maps.Values(records.Marks())), fasta.Circular)
}
