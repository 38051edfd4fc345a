package cli

import (
	"fmt"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/load"
	"github.com/sufseq/sufseq/internal/output/format"
)

// maxFileSize refuses, unread, a FASTA file that cannot be within the limit on bases.
const maxFileSize = dna.MaxPositions / 4 * 5

// A genome is a text on the session's budget. Its File is where the sequences came from,
// also if by way of an index.
type genome struct {
	format.Genome
	meter *memory.Meter
	// areReads says that the sequences came from FASTQ, SAM or BAM.
	areReads bool
}

func (g genome) packed() *dna.Text { return (*dna.Text)(g.Text) }

func (g genome) discard() {
	g.packed().Discard()
	g.meter.Release()
}

// loader gathers inputs into one genome.
type loader struct {
	*session
	builder dna.Builder
	meter   *memory.Meter
	// whole is the text of an index that is the only input.
	whole    *dna.Text
	areReads bool
}

func (s *session) newLoader() *loader {
	return &loader{session: s, builder: dna.Builder{MaskLowercase: s.masked, KeepDescriptions: s.keepsDescriptions}, meter: memory.NewMeter(s.ctx)}
}

func (l *loader) add(in input, alone bool) error {
	if err := l.checkMasking(in); err != nil {
		return err
	}
	if in.index == nil {
		if in.plainSize > maxFileSize {
			return fmt.Errorf("%s: %w", in.name, dna.ErrTooLong)
		}
		if err := l.meter.Set(l.builder.Bytes() + dna.PackedBytes(in.plainSize)); err != nil {
			return err
		}
		l.builder.Grow(in.plainSize)
		if in.plainFile != nil && l.threads > 1 && l.readingOnAllThreads.TryLock() {
			defer l.readingOnAllThreads.Unlock()
			load.PackStretches(l.ctx, &l.builder, in.plainFile, l.threads)
		}
		return load.Records(l.ctx, &l.builder, l.meter, in.records, func() {
			l.areReads = true
			if l.readsAdvice != "" {
				l.warn(in.name + ": " + l.readsAdvice)
			}
		})
	}
	text, err := in.index.Text(l.ctx)
	if err != nil {
		return err
	}
	packed := (*dna.Text)(text)
	if alone {
		l.whole = packed
		return nil
	}
	defer packed.Discard()
	if l.builder.Len()+packed.Len() > dna.MaxPositions {
		return fmt.Errorf("%s: %w", in.name, dna.ErrTooLong)
	}
	l.builder.AddSources(packed)
	return l.meter.Set(l.builder.Bytes())
}

// finish returns the genome, called name unless it has just one source. If its
// records' names will be printed, they are made distinct.
func (l *loader) finish(name string, named bool) (genome, error) {
	text := l.whole
	if text == nil {
		text = l.builder.Finish()
	}
	if sources := text.Sources(); len(sources) == 1 {
		name = sources[0].Name
	}
	bytes := text.Bytes()
	if named {
		bytes += text.RenamingBytes()
	}
	if err := l.meter.Set(bytes); err != nil {
		return genome{}, err
	}
	if named {
		l.rename(text)
	}
	shaped, err := l.shape(text, name)
	return genome{Genome: format.Genome{Text: shaped, File: name}, meter: l.meter, areReads: l.areReads}, err
}

func (l *loader) rename(text *dna.Text) {
	const maxWarnings = 10
	renamed, sources := 0, text.Sources()
	text.RenameDuplicates(func(record int, old, name string) {
		for sources[0].EndRecord <= record {
			sources = sources[1:]
		}
		renamed++
		if renamed <= maxWarnings {
			l.warn(fmt.Sprintf("%s: the name %q is taken; the later record is called %q", sources[0].Name, old, name))
		}
	})
	if renamed > maxWarnings {
		l.warn(fmt.Sprintf("%d more records were renamed", renamed-maxWarnings))
	}
}

// load reads files into one genome whose records' names will be printed.
func (s *session) load(paths ...string) (genome, error) { return s.loadAs(true, paths...) }

func (s *session) loadAs(named bool, paths ...string) (genome, error) {
	l := s.newLoader()
	for _, path := range paths {
		if err := s.withInput(path, func(in input) error { return l.add(in, len(paths) == 1) }); err != nil {
			return genome{}, err
		}
	}
	return l.finish(displayName(paths[0]), named)
}

// loadOpen is loadAs for one input that is open already.
func (s *session) loadOpen(in input, named bool) (genome, error) {
	l := s.newLoader()
	if err := l.add(in, true); err != nil {
		return genome{}, err
	}
	return l.finish(in.name, named)
}

// loadEach reads each file into a genome of its own.
func (s *session) loadEach(paths []string) ([]genome, error) {
	genomes := make([]genome, len(paths))
	for i, path := range paths {
		var err error
		if genomes[i], err = s.load(path); err != nil {
			return nil, err
		}
	}
	return genomes, nil
}
