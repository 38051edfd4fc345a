package cli

import (
	"fmt"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/progress"
	"github.com/sufseq/sufseq/saindex"
)

func rotateCommand() command {
	return command{
		name: "rotate", summary: "write each record at its smallest cyclic shift",
		files: "FILE", minFiles: 1, maxFiles: 1, hasTopology: true,
		description: `Two assemblies of one circular sequence become identical. The record is cut at
offset, its parts are swapped, and on - the result is reverse-complemented.
Output is upper case, with N for every break. Descriptions are kept. Every record is
turned, unless --topology marked keeps that to those that are marked circular.

Example:
  $ printf '>p\nGATTACA\n' | sufseq rotate -
  >p offset=4 strand=-
  AATCTGT`,
		run: runRotate,
	}
}

func runRotate(s *session, files []string) error {
	s.keepsDescriptions, s.circleNote = true, nil
	turnsAll := s.topology() != saindex.AsMarked
	if turnsAll {
		// What is turned is a circle, and must lose its overlap.
		s.topologyName = topologies[saindex.AllCircular]
	}
	g, err := s.load(files...)
	if err != nil {
		return err
	}
	if _, err := memory.Require(s.ctx, memory.SizeOf[int](2*g.Records())); err != nil {
		return err
	}
	if turnsAll {
		s.warnOfLinear(g)
	}
	task := progress.Start(s.ctx, "rotating", 2*g.packed().Len())
	defer task.Finish()
	rotations := make([]saindex.Rotation, g.Records())
	err = parallel.Each(s.ctx, s.threads, g.Records(), func(_, record int) error {
		if g.IsCircle(record) {
			rotations[record] = g.LeastRotation(record, s.options())
		}
		task.Add(g.Len(record))
		return nil
	})
	if err != nil {
		return err
	}
	return s.out.Rotations(g.Text, rotations, task)
}

func (s *session) warnOfLinear(g genome) {
	notes, _ := g.packed().Notes()
	linear := slices.DeleteFunc(slices.Clone(notes), func(n dna.Note) bool { return n.Topology != dna.Linear })
	if len(linear) > 0 {
		s.warn(fmt.Sprintf("%s: turning %s marked as linear, such as %q, joins ends that are apart; --topology marked turns only circles",
			g.File, plural(len(linear), "record"), g.Name(linear[0].Record)))
	}
}
