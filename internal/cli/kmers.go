package cli

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/internal/cli/shardfile"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/internal/output/table"
	"github.com/sufseq/sufseq/repeats/kmer"
)

// kmersJob is the flags of the kmers command.
type kmersJob struct {
	k int
	// lastK is the end of a range of k, or 0.
	lastK                                int
	filter                               kmer.Filter
	shard                                shard
	perSequence, summary, compare, merge bool
}

func kmersCommand() command {
	j := &kmersJob{k: 21}
	return command{
		name: "kmers", summary: "count k-mers: a histogram, a list, a summary or a comparison",
		files: "FILE...", minFiles: 1, maxFiles: anyNumber, hasTopology: true,
		description: `Prints the histogram as "multiplicity count" lines, with no cap and no filter. On
both strands a k-mer and its reverse complement count as one. Read sets may be
larger than memory. -k LOW..HIGH prints the summary for every k in one pass.

Example:
  $ printf '>a\nAAAAAGGC\n' | sufseq kmers -k 3 -
  1 3
  3 1`,
		flags: []cli.Flag{
			withDefault(parsedFlag("k", "count windows of `K` bases, or of each length in LOW..HIGH", j.setK), "21"),
			boolFlag("per-sequence", "print a histogram for each record", &j.perSequence),
			boolFlag("summary", "print the total, distinct and unique k-mers and the highest count", &j.summary),
			numberFlag("top", "list the `N` most frequent k-mers", &j.filter.Top, 1, kmer.MaxTop),
			numberFlag("min-count", "list the k-mers that occur at least `N` times", &j.filter.MinCount, 1, maxNumber),
			numberFlag("max-count", "list the k-mers that occur at most `N` times", &j.filter.MaxCount, 1, maxNumber),
			boolFlag("compare", "print the shared and private k-mers of two files", &j.compare),
			parsedFlag("shard", "count only part `I/N` of all k-mers, for --merge; I counts from 1", j.shard.set),
			boolFlag("merge", "join the files that --shard wrote into the whole histogram", &j.merge),
		},
		formats: tableFormats,
		check:   j.check,
		run:     j.run,
	}
}

func (j *kmersJob) setK(text string) (err error) {
	low, high, isRange := strings.Cut(text, "..")
	j.lastK = 0
	if j.k, err = parseNumber(low, 1, dna.MaxPositions); err != nil || !isRange {
		return err
	}
	if j.lastK, err = parseNumber(high, j.k, min(j.k+kmer.MaxSweep-1, dna.MaxPositions)); err != nil {
		return fmt.Errorf("after %d.., %w", j.k, err)
	}
	return nil
}

func (j *kmersJob) check(s *session, c *cli.Context) error {
	for _, listing := range []string{"top", "min-count", "max-count"} {
		if err := cmp.Or(exclusive(c, listing, "per-sequence", "compare", "shard", "merge"), exclusive(c, listing, "summary")); err != nil {
			return err
		}
	}
	switch {
	case j.lastK > 0 && (j.perSequence || j.compare || j.merge || j.shard.of > 0 || j.filter != kmer.Filter{}):
		return usagef("a range of k gives only the summary")
	case j.compare && len(s.files) != 2:
		return usagef("--compare takes two files, and got %s", plural(len(s.files), "file"))
	case j.filter.MaxCount > 0 && j.filter.MaxCount < j.filter.MinCount:
		return usagef("--min-count is above --max-count")
	case j.shard.of > 0 && s.out.Format == format.JSON:
		return usagef("--shard writes its own format; give --format to --merge")
	}
	return exclusive(c, "summary", "per-sequence", "compare", "shard")
}

func (j *kmersJob) run(s *session, files []string) error {
	opts := s.kmerOptions()
	var bins []kmer.Bin
	var err error
	switch {
	case j.lastK > 0:
		return j.printSweep(s, files)
	case j.perSequence:
		return j.printPerSequence(s, files)
	case j.compare:
		return j.printOverlap(s, files, opts)
	case j.filter != kmer.Filter{}:
		t := s.out.Table("kmer count")
		return t.Close(kmer.List(s.ctx, s.feed(files...), j.k, j.filter, opts, func(letters []byte, count int) error {
			return t.Plain(string(letters)).Int(count).End()
		}))
	case j.shard.of > 0:
		shard, err := kmer.CountShard(s.ctx, s.feed(files...), j.k, j.shard.index, j.shard.of, opts)
		if err != nil {
			return err
		}
		return shardfile.Write(s.out, shard)
	case j.merge:
		j.k, bins, err = s.mergeShards(files, j.k)
	default:
		bins, err = kmer.Count(s.ctx, s.feed(files...), j.k, opts)
	}
	if err != nil {
		return err
	}
	if len(bins) == 0 {
		s.warnOfNoKmers(j.k)
	}
	if j.summary {
		return printSummaries(s, []kmer.Summary{kmer.Summarize(j.k, bins)})
	}
	return s.out.Histogram(bins)
}

func (s *session) kmerOptions() kmer.Options {
	return kmer.Options{Options: s.options(), MaskLowercase: s.masked}
}

func (s *session) warnOfNoKmers(k int) {
	breaks := "N or another break"
	if s.masked {
		breaks = "a break, and lower case is one under --mask-lowercase"
	}
	s.warn(fmt.Sprintf("there are no %d-mers: no record has %s in a row without %s", k, plural(k, "base"), breaks))
}

func printSummaries(s *session, summaries []kmer.Summary) error {
	t := s.out.Table(format.SummaryColumns)
	return table.Rows(t, summaries, func(summary kmer.Summary) { format.AddSummary(t, summary) })
}

func (j *kmersJob) printSweep(s *session, files []string) error {
	g, err := s.loadAs(false, files...)
	if err != nil {
		return err
	}
	summaries, err := kmer.Sweep(s.ctx, g.Text, j.k, j.lastK, s.options())
	if err != nil {
		return err
	}
	return printSummaries(s, summaries)
}

func (j *kmersJob) printPerSequence(s *session, files []string) error {
	g, err := s.load(files...)
	if err != nil {
		return err
	}
	t := s.out.Table("seq multiplicity kmers")
	return t.Close(kmer.PerSequence(s.ctx, g.Text, j.k, s.options(), func(record int, bin kmer.Bin) error {
		return t.Text(g.Name(record)).Int(bin.Multiplicity).Int(bin.Kmers).End()
	}))
}

func (j *kmersJob) printOverlap(s *session, files []string, opts kmer.Options) error {
	o, err := kmer.Compare(s.ctx, s.feed(files[0]), s.feed(files[1]), j.k, opts)
	if err != nil {
		return err
	}
	const decimals = 6
	t := s.out.Table("k shared only_a only_b jaccard containment_a containment_b")
	t.Int(j.k).Int(o.Shared).Int(o.OnlyA).Int(o.OnlyB).Ratio(o.Shared, o.Shared+o.OnlyA+o.OnlyB, decimals)
	return t.Close(t.Ratio(o.Shared, o.Shared+o.OnlyA, decimals).Ratio(o.Shared, o.Shared+o.OnlyB, decimals).End())
}
