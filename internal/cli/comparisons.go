package cli

import (
	"fmt"
	"iter"
	"slices"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/align/collection"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/progress"
	"github.com/sufseq/sufseq/internal/output/format"
)

// loadReference is load for a genome whose records the output's format must be able to name.
func (s *session) loadReference(path string) (genome, error) {
	ref, err := s.load(path)
	if err != nil {
		return genome{}, err
	}
	return ref, s.out.Format.CheckReference(ref.Genome)
}

// A comparer aligns the genomes of some files with a reference.
type comparer struct {
	intake
	ref  genome
	opts collection.Options
}

func (s *session) newComparer(ref genome, paths []string, many bool) *comparer {
	opts := collection.Options{AlignOptions: align.AlignOptions{Options: s.options(), Many: many}}
	return &comparer{intake: intake{session: s, paths: paths}, ref: ref, opts: opts}
}

// hasSeveral reports whether rows must say which genome they are of.
func (c *comparer) hasSeveral() bool { return len(c.paths) > 1 || c.perSequence }

// A resultWriter prints what is found in one query after another.
type resultWriter = format.QueryWriter[collection.Aligned]

// print is for a use that prints as it goes. A bad query leaves no output: files are checked first, and
// the rows of a file of genomes, which is too slow to read twice, are held back.
func (c *comparer) print(begin func() (resultWriter, error)) error {
	run := func(compare func(func(collection.Aligned) error) error) error {
		w, err := begin()
		if err != nil {
			return err
		}
		return w.Close(compare(func(g collection.Aligned) error { return w.Write(format.Genome{Text: g.Text, File: g.Name}, g) }))
	}
	if c.perSequence {
		return c.holdingOutput(func() error { return run(c.readOnce) })
	}
	return run(c.checkFirst)
}

// gather is for a use that keeps what it needs. Each genome is read once.
func (c *comparer) gather(use func(collection.Aligned) error) error {
	if !c.hasSeveral() && c.shard.Of == 0 {
		return c.checkFirst(use)
	}
	return c.readOnce(use)
}

func (c *comparer) checkFirst(use func(collection.Aligned) error) error {
	queries, err := c.previewQueries(c.paths, func(query genome) (int64, error) {
		return c.opts.Bytes(c.ref.Text, query.Text), c.out.Format.CheckQuery(query.Genome)
	})
	if err != nil {
		return err
	}
	c.opts.LargestBytes, c.names = queries.workingBytes, queries.files()
	return c.compare(slices.Values(queries.sources()), use)
}

func (c *comparer) readOnce(use func(collection.Aligned) error) error {
	return memory.Measure(c.ctx, func() error { return c.compare(c.sources(), use) })
}

func (c *comparer) compare(sources iter.Seq[collection.Source], use func(collection.Aligned) error) error {
	bar := progress.Hidden
	if len(c.paths) > 1 && !c.perSequence {
		bar = progress.Start(c.ctx, "aligning genomes", len(c.paths)/max(c.shard.Of, 1))
	}
	defer bar.Finish()
	return collection.Compare(c.ctx, c.ref.Text, sources, c.opts, func(g collection.Aligned) error {
		bar.Add(1)
		c.warnOf(g)
		return use(g)
	})
}

func (c *comparer) warnOf(g collection.Aligned) {
	if g.Repetitive > 0 {
		c.warnOfMany("genomes have bases that repeat too often to align", fmt.Sprintf(
			"%s: %s were left unaligned, because they repeat too often in %s to try every copy", g.Name, plural(g.Repetitive, "base"), c.ref.File))
	}
	if len(g.Alignments) == 0 {
		c.warnOfMany("genomes do not align at all", fmt.Sprintf(
			"%s: nothing aligns with %s; they are unrelated or far below 85%% identity, or one has too few bases", g.Name, c.ref.File))
	}
	if g.HoldsSeveral {
		c.warnOfMany("files hold several genomes", fmt.Sprintf(
			"%s holds %s about twice or more, and only one copy is compared; if its records are genomes, give --per-sequence", g.Name, c.ref.File))
	}
}
