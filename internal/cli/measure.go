package cli

import (
	"cmp"
	"fmt"
	"io"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/align/collection"
	"github.com/sufseq/sufseq/internal/job/fileerr"
	"github.com/sufseq/sufseq/internal/job/memory"
)

// noShare is how the library takes --min-share 0.
const noShare = -1

// measureOnReference returns no distances if it has written a shard instead.
func (j *distancesJob) measureOnReference(s *session, paths []string) (*collection.Distances, error) {
	ref, err := s.load(j.reference)
	if err != nil {
		return nil, err
	}
	c := s.newComparer(ref, paths, false)
	c.shard, c.limit, c.opts.MinShare = j.shard.inLibrary(), j.limit, cmp.Or(j.minShare, noShare)
	if c.opts.Mask, err = j.readMask(s, ref, j.shard.of > 0); err != nil {
		return nil, err
	}
	genomes := collection.New(s.ctx, ref.Text, c.opts)
	if j.merge {
		err = s.mergeCollections(genomes, paths)
	} else {
		err = c.gather(genomes.Add)
	}
	if err != nil {
		return nil, err
	}
	if j.shard.of > 0 {
		return nil, genomes.WriteShard(s.out, c.shard, collection.List{Names: c.names, AreRecords: s.perSequence})
	}
	if s.isSet("tree") {
		return s.distancesForTree(genomes)
	}
	return genomes.Distances(s.ctx)
}

// distancesForTree carries the step out even in a dry run, which must get as far as the tree's need.
func (s *session) distancesForTree(genomes *collection.Collection) (d *collection.Distances, err error) {
	err = memory.Measure(s.ctx, func() error {
		d, err = genomes.Distances(s.ctx)
		return err
	})
	return d, err
}

func (s shard) inLibrary() collection.Shard { return collection.Shard{Index: s.index, Of: s.of} }

func (s *session) mergeCollections(into *collection.Collection, paths []string) error {
	merger := collection.NewMerger(into)
	for _, path := range paths {
		err := s.withContent(path, func(content io.Reader) error {
			if err := merger.Read(content); err != nil {
				return fmt.Errorf("%s: %w", displayName(path), fileerr.WithoutPath(err))
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	list, err := merger.Finish()
	s.perSequence = list.AreRecords
	return err
}

func (j *distancesJob) measureAllPairs(s *session, paths []string) (*collection.Distances, error) {
	opts := collection.AllPairsOptions{Shard: j.shard.inLibrary()}
	opts.MinShare = cmp.Or(j.minShare, noShare)
	if s.isSet("tree") {
		opts.BytesPerPair = collection.TreeBytesPerPair
	}
	return s.alignAllPairs(paths, j.limit, opts, func(collection.Genome) {})
}

// alignAllPairs checks all genomes and shows each to preview, and then aligns them.
func (s *session) alignAllPairs(paths []string, limit genomeLimit, opts collection.AllPairsOptions, preview func(collection.Genome)) (*collection.Distances, error) {
	opts.AlignOptions = align.AlignOptions{Options: s.options()}
	opts.OnAlike = func() {
		s.warn("these genomes are many and near-identical, and all against all takes time with their square; --reference REF aligns each once")
	}
	need := func(g collection.Genome) int64 {
		preview(g)
		return opts.Bytes(g.Text, g.Text) // No query is larger than its reference.
	}
	var sources []collection.Source
	var err error
	if !s.perSequence {
		files := &queries{session: s, keepsAll: true}
		err = files.preview(paths, func(g genome) (int64, error) { return need(collection.Genome{Name: g.File, Text: g.Text}), nil })
		sources, opts.LargestBytes = files.sources(), files.workingBytes
	} else {
		in := intake{session: s, paths: paths, limit: limit}
		err = in.eachBatch(func(batch []collection.Genome) error {
			for _, g := range batch {
				sources, opts.LargestBytes = append(sources, collection.Hold(g)), max(opts.LargestBytes, need(g))
			}
			return memory.Allowance(bytesOf(batch)).Take(s.ctx)
		})
	}
	if err != nil {
		return nil, err
	}
	return collection.AllPairs(s.ctx, sources, opts)
}
