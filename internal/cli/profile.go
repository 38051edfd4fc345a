package cli

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/repeats/kmer"
)

// profileJob is the flags of the profile command.
type profileJob struct {
	k         int
	opts      kmer.ProfileOptions
	histogram string
}

func profileCommand() command {
	j := &profileJob{k: 21, opts: kmer.ProfileOptions{Ploidy: 2}}
	return command{
		name: "profile", summary: "estimate a genome's size and heterozygosity from reads",
		files: "READS...", minFiles: 0, maxFiles: anyNumber,
		description: `Counts the k-mers of the reads, and fits GenomeScope's model to their histogram.
coverage and genome_size are those of one set of chromosomes. A histogram without
a peak is an error. Any reason to doubt the figures is a warning, such as another
ploidy that explains the peaks better.

Example:
  $ awk 'BEGIN { p = 1e6 * exp(-30); for (x = 1; x < 90; x++) print x, int(p *= 30 / x) }' | sufseq profile --ploidy 1 --histogram - | cut -f1-3
  #k	ploidy	coverage
  21	1	30.00`,
		flags: []cli.Flag{
			numberFlag("k", "count `K`-mers, or say that the histogram is of those", &j.k, 1, dna.MaxPositions),
			ploidyFlag(&j.opts.Ploidy),
			parsedFlag("coverage", "look for one haplotype's peak near `DEPTH`", j.setCoverage),
			numberFlag("max-count", "leave out the k-mers that occur more than `N` times", &j.opts.MaxCount, 1, maxNumber),
			pathFlag("histogram", "read `FILE` from kmers, Jellyfish, KMC or FastK in place of reads", &j.histogram),
		},
		formats:     tableFormats,
		otherInputs: func() []string { return []string{j.histogram} },
		check: func(s *session, _ *cli.Context) error {
			if (len(s.files) == 0) == (j.histogram == "") {
				return usagef("profile takes either READS... or --histogram FILE")
			}
			return nil
		},
		run: j.run,
	}
}

func ploidyFlag(to *int) cli.Flag {
	return numberFlag("ploidy", "fit a genome of `N` sets of chromosomes, 1 to 6", to, 1, kmer.MaxPloidy)
}

func (j *profileJob) setCoverage(text string) (err error) {
	j.opts.Coverage, err = strconv.ParseFloat(text, 64)
	if isInRange := j.opts.Coverage >= 1 && j.opts.Coverage <= 1e6; err != nil || !isInRange {
		return errors.New("it must be a number from 1 to 1000000")
	}
	return nil
}

func (j *profileJob) run(s *session, files []string) error {
	bins, source, err := j.bins(s, files)
	if err != nil {
		return err
	}
	p, err := kmer.NewProfile(bins, j.k, j.opts)
	if err != nil {
		return fmt.Errorf("%s: %w", source, err)
	}
	if s.options().ForwardOnly && j.histogram == "" {
		s.warn("--strand forward counts a k-mer and its reverse complement apart, which doubles the size if the reads come from both strands, as they nearly always do; leave it out")
	}
	for _, warning := range p.Warnings {
		s.warn(source + ": " + warning)
	}
	t := s.out.Table(format.ProfileColumns)
	return t.Close(format.AddProfile(t, p).End())
}

func (j *profileJob) bins(s *session, files []string) (_ []kmer.Bin, source string, err error) {
	if j.histogram == "" {
		bins, err := kmer.Count(s.ctx, s.feed(files...), j.k, s.kmerOptions())
		return bins, displayNames(files), err
	}
	list, err := s.readList(j.histogram)
	if err != nil {
		return nil, "", err
	}
	rows, k, err := list.Histogram()
	if err != nil {
		return nil, "", err
	}
	if k > 0 && s.isSet("k") && k != j.k {
		return nil, "", list.Errorf(0, "its title speaks of %d-mers, and -k is %d", k, j.k)
	}
	if k > 0 {
		j.k = k
	}
	bins := make([]kmer.Bin, len(rows))
	for i, row := range rows {
		bins[i] = kmer.Bin(row)
	}
	_, err = memory.Require(s.ctx, 0)
	return bins, displayName(j.histogram), err
}

// displayNames names the first two of some files.
func displayNames(paths []string) string {
	names := []string{displayName(paths[0])}
	switch {
	case len(paths) == 2:
		names = append(names, displayName(paths[1]))
	case len(paths) > 2:
		names = append(names, plural(len(paths)-1, "more file"))
	}
	return strings.Join(names, " and ")
}
