package cli

import (
	"cmp"
	"context"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/internal/cli/listfile"
	"github.com/sufseq/sufseq/saindex"
)

// searchable is a saved index, or a text.
type searchable interface {
	Name(record int) string
	Locate(ctx context.Context, patterns []string, opts saindex.SearchOptions, yield func(saindex.Hit) error) error
	Count(ctx context.Context, patterns []string, opts saindex.SearchOptions) ([]int, error)
	Amplify(ctx context.Context, pairs []saindex.PrimerPair, opts saindex.AmpliconOptions, yield func(saindex.Amplicon) error) ([]saindex.FailedPair, error)
}

// A subject is what is searched, which is one of index and text.
type subject struct {
	searchable
	index *saindex.Index
	text  *saindex.Text
}

func (s subject) length(record int) int {
	if s.index != nil {
		return s.index.RecordLen(record)
	}
	return s.text.Len(record)
}

func locateCommand() command {
	var typed, files cli.StringSlice
	var patterns listfile.Patterns
	var opts saindex.SearchOptions
	var count bool
	return command{
		name: "locate", summary: "find every occurrence of patterns, with IUPAC codes and mismatches",
		files: "FILE...", minFiles: 1, maxFiles: anyNumber, hasTopology: true,
		description: `Prints BED6, by pattern, record, start and strand. Overlapping hits count, a
palindrome hits on both strands, and no hit covers a break. For many searches
of one genome, save an index first.

Example:
  $ printf '>a\nGATTACATGTAATC\n' | sufseq locate -p GAYTA -
  #seq	start	end	pattern	mismatches	strand
  a	0	5	GAYTA	0	+
  a	9	14	GAYTA	0	-`,
		flags: []cli.Flag{
			&cli.StringSliceFlag{Name: "pattern", Aliases: []string{"p"}, Usage: "search for `PATTERN`; may be repeated", Destination: &typed},
			&cli.StringSliceFlag{
				Name: "pattern-file", Aliases: []string{"f"}, Usage: "read patterns from `FILE`, FASTA or a list; may be repeated",
				Destination: &files, TakesFile: true, KeepSpace: true,
			},
			numberFlag("mismatches m", "allow `N` mismatches (default: 0)", &opts.Mismatches, 0, maxNumber),
			boolFlag("count", "print the number of hits of each pattern", &count),
		},
		formats:     tableFormats,
		otherInputs: files.Value,
		check: func(*session, *cli.Context) error {
			if len(typed.Value())+len(files.Value()) == 0 {
				return usagef("locate needs -p PATTERN or -f FILE")
			}
			for _, pattern := range typed.Value() {
				if err := patterns.AddTyped(pattern); err != nil {
					return usageError{err}
				}
			}
			return nil
		},
		run: func(s *session, paths []string) error {
			if err := s.addPatterns(&patterns, files.Value()); err != nil {
				return err
			}
			subject, err := s.openSearchable(paths)
			if err != nil {
				return err
			}
			opts.Options = s.options()
			if count {
				return printCounts(s, subject, patterns, opts)
			}
			t := s.out.Table("seq start end pattern mismatches strand")
			return t.Close(subject.Locate(s.ctx, patterns.Letters, opts, func(h saindex.Hit) error {
				hit := saindex.Region{Record: h.Record, Start: h.Start, End: h.Start + len(patterns.Letters[h.Pattern])}
				for _, row := range s.out.Rows(hit, subject.length(h.Record)) {
					t.Interval(subject.Name(h.Record), row.Start, row.End-row.Start)
					if err := t.Text(patterns.Names[h.Pattern]).Int(h.Mismatches).Strand(h.Reverse).End(); err != nil {
						return err
					}
				}
				return nil
			}))
		},
	}
}

func (s *session) addPatterns(to *listfile.Patterns, files []string) error {
	for _, path := range files {
		list, err := s.readList(path)
		if err == nil {
			err = list.AddPatterns(s.ctx, to)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// openSearchable searches one index where it lies. Several files are read into one text.
func (s *session) openSearchable(paths []string) (found subject, err error) {
	if len(paths) > 1 {
		g, err := s.load(paths...)
		return subject{searchable: g.Text, text: g.Text}, err
	}
	err = s.withInput(paths[0], func(in input) error {
		if in.index != nil {
			index, err := s.indexWithTopology(in)
			found = subject{searchable: index, index: index}
			return cmp.Or(s.checkMasking(in), err)
		}
		g, err := s.loadOpen(in, true)
		found = subject{searchable: g.Text, text: g.Text}
		return err
	})
	return found, err
}

func printCounts(s *session, subject searchable, patterns listfile.Patterns, opts saindex.SearchOptions) error {
	counts, err := subject.Count(s.ctx, patterns.Letters, opts)
	t := s.out.Table("pattern count")
	for i := 0; i < len(counts) && err == nil; i++ {
		err = t.Text(patterns.Names[i]).Int(counts[i]).End()
	}
	return t.Close(err)
}
