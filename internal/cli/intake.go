package cli

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/align/collection"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/load"
	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/internal/output/sample"
	"github.com/sufseq/sufseq/saindex"
)

func (s *session) perSequenceFlag() cli.Flag {
	return boolFlag("per-sequence", "take each record of a query for a genome", &s.perSequence)
}

// An intake reads the genomes of some files once: each file, or with --per-sequence each record.
type intake struct {
	*session
	paths []string
	shard collection.Shard
	// limit stops it at the first record that is one too many.
	limit genomeLimit
	// names has those of all genomes so far, the other shards' too.
	names    []string
	distinct sample.Namer
}

// A genomeLimit is the most genomes that a job takes, and why. The zero value is none.
type genomeLimit struct {
	most  int
	cause error
}

func (l genomeLimit) check(genomes int) error {
	if genomes > l.most {
		return l.cause
	}
	return nil
}

// sources yields those of the shard's genomes. A failure to read is a source that fails.
func (in *intake) sources() iter.Seq[collection.Source] {
	return func(yield func(collection.Source) bool) {
		if !in.perSequence {
			for i, path := range in.paths {
				in.names = append(in.names, displayName(path))
				if in.shard.Has(i) && !yield(in.fileSource(path)) {
					return
				}
			}
			return
		}
		errStopped := errors.New("no more genomes are wanted")
		err := in.eachBatch(func(batch []collection.Genome) error {
			if !yield(batchSource(batch)) {
				return errStopped
			}
			return nil
		})
		if err != nil && !errors.Is(err, errStopped) {
			yield(func(context.Context, func(...collection.Genome) error) error { return err })
		}
	}
}

func (in *intake) fileSource(path string) collection.Source {
	return func(ctx context.Context, use func(...collection.Genome) error) error {
		own := in.apart(ctx, path)
		own.warningKind = "warnings are about the files"
		g, err := own.loadApart(path)
		if err != nil {
			return err
		}
		defer g.discard()
		return use(collection.Genome{Name: g.File, Text: g.Text})
	}
}

func batchSource(batch []collection.Genome) collection.Source {
	return func(ctx context.Context, use func(...collection.Genome) error) error {
		held := memory.Allowance(bytesOf(batch))
		if err := held.Take(ctx); err != nil {
			return err
		}
		defer held.Free()
		return use(batch...)
	}
}

func bytesOf(genomes []collection.Genome) (bytes int64) {
	const besideBases = 512
	for _, g := range genomes {
		bytes += (*dna.Text)(g.Text).Bytes() + besideBases
	}
	return bytes
}

// eachBatch passes use the shard's records as genomes, so many at a time as are worth a worker's while.
func (in *intake) eachBatch(use func([]collection.Genome) error) error {
	const batchBases, batchRecords = 1 << 18, 256
	var batch []collection.Genome
	bases := 0
	for _, path := range in.paths {
		err := in.eachRecord(path, func(g collection.Genome) error {
			batch, bases = append(batch, g), bases+g.Text.Len(0)
			if bases < batchBases && len(batch) < batchRecords {
				return nil
			}
			full := batch
			batch, bases = nil, 0
			return use(full)
		})
		if err != nil {
			return err
		}
	}
	if len(in.names) == 0 {
		return fmt.Errorf("%s: there is no record to take for a genome", displayNames(in.paths))
	}
	return use(batch)
}

func (in *intake) eachRecord(path string, use func(collection.Genome) error) error {
	own := *in.session
	own.warningKind, own.cleanups = "warnings are about the files", nil
	defer own.cleanUp()
	add := func(text *dna.Text) error {
		name := in.distinct.Next(text.Name(0))
		if name != text.Name(0) {
			in.warnOfMany("records were renamed", fmt.Sprintf("%s: the name %q is taken; the later genome is called %q", displayName(path), text.Name(0), name))
			text = text.Named(name)
		}
		in.names = append(in.names, name)
		if err := in.limit.check(len(in.names)); err != nil {
			return fmt.Errorf("%s: %w", displayName(path), err)
		}
		g := collection.Genome{Name: name, Text: (*saindex.Text)(text)}
		if err := in.out.Format.CheckQuery(format.Genome{Text: g.Text, File: displayName(path)}); err != nil || !in.shard.Has(len(in.names)-1) {
			return err
		}
		return use(g)
	}
	return own.withInput(path, func(file input) error {
		if file.index == nil && own.topology() == saindex.AllLinear {
			return load.Apart(own.ctx, file.records, own.masked, add)
		}
		// Which records are circles may only be known at the end of a file.
		whole, err := own.loadOpen(file, false)
		if err != nil {
			return err
		}
		defer whole.discard()
		for record := 0; record < whole.Records() && err == nil; record++ {
			err = add(whole.packed().Slice(record, record+1))
		}
		return err
	})
}

// sampleNames returns distinct names for some genomes' columns and rows, after any that are taken.
func (s *session) sampleNames(genomes []string, taken ...string) []string {
	return s.namesWithout(sample.UnfitForCell, taken, genomes)[len(taken):]
}

// leafNames is sampleNames for the formats of tree builders. It begins with the names of any files.
func (s *session) leafNames(genomes []string, files ...string) []string {
	return s.namesWithout(sample.UnfitForTree, files, genomes)
}

func (s *session) namesWithout(isUnfit func(rune) bool, files, genomes []string) []string {
	if s.perSequence {
		return sample.Distinct(append(sample.OfFiles(files, isUnfit), genomes...), isUnfit)
	}
	return sample.OfFiles(append(files, genomes...), isUnfit)
}

// listOf names the first few of the chosen genomes.
func listOf(names []string, chosen []int) string {
	const mostNamed = 20
	var listed []string
	for _, genome := range chosen[:min(len(chosen), mostNamed)] {
		listed = append(listed, names[genome])
	}
	if len(chosen) > mostNamed {
		listed = append(listed, fmt.Sprintf("and %d more", len(chosen)-mostNamed))
	}
	return strings.Join(listed, ", ")
}
