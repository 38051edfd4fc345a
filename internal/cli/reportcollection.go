package cli

import (
	"fmt"

	"github.com/sufseq/sufseq/align/collection"
	"github.com/sufseq/sufseq/internal/findings"
	"github.com/sufseq/sufseq/internal/job/memory"
)

// mostReported is the most genomes of a report, which holds and writes all their pairs.
const mostReported = 5000

var reportLimit = genomeLimit{mostReported, fmt.Errorf("a report is limited to %d genomes; use distances --clusters, and report on a cluster", mostReported)}

func (j *reportJob) analyseCollection(s *session, files []string) (*findings.Results, error) {
	s.circleNote = nil // Alignment needs no circles.
	if err := memory.Allowance(findings.RenderingBytes).Take(s.ctx); err != nil {
		return nil, err
	}
	if j.reference == "" && len(files) == 2 {
		j.reference, files = files[0], files[1:]
	}
	measure := j.measureAllPairs
	if j.reference != "" {
		measure = j.measureOnReference
	}
	found := &findings.Collection{ClusterSNPs: j.clusterSNPs}
	d, err := measure(s, files, found)
	if err != nil {
		return nil, err
	}
	if len(d.Names) < 2 {
		return nil, fmt.Errorf("%s has one record, which is no collection; leave out --per-sequence", displayName(files[0]))
	}
	if s.perSequence {
		j.recordNames = s.sampleNames(d.Names)
	}
	return findings.OfCollection(s.ctx, found, d, j.opts)
}

func (j *reportJob) measureAllPairs(s *session, files []string, found *findings.Collection) (*collection.Distances, error) {
	return s.alignAllPairs(files, reportLimit, collection.AllPairsOptions{BytesPerPair: findings.BytesPerPair}, func(g collection.Genome) {
		found.Members = append(found.Members, findings.Member{Outline: findings.OutlineOf(g.Name, g.Text)})
	})
}

func (j *reportJob) measureOnReference(s *session, files []string, found *findings.Collection) (*collection.Distances, error) {
	ref, err := s.load(j.reference)
	if err != nil {
		return nil, err
	}
	c := s.newComparer(ref, files, false)
	c.limit, found.Reference = reportLimit, ref.File
	if c.opts.Mask, err = j.readMask(s, ref, true); err != nil {
		return nil, err
	}
	genomes := collection.New(s.ctx, ref.Text, c.opts)
	err = c.gather(func(g collection.Aligned) error {
		found.Members = append(found.Members, findings.MemberOn(ref.Text, g))
		return genomes.Add(g)
	})
	if err != nil {
		return nil, err
	}
	d, err := s.distancesForTree(genomes)
	if err != nil {
		return nil, err
	}
	pairs := int64(len(d.Names) * (len(d.Names) - 1) / 2)
	return d, memory.Allowance(pairs * findings.BytesPerPair).Take(s.ctx)
}
