package cli

import (
	"math"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/distance"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/internal/output/sample"
)

func distancesCommand() command {
	var part shard
	var counted trust
	var measure format.Measure
	matrix := choiceFlag("matrix", "print a square table of `FIGURE`", &measure, format.Identity, format.SNPs)
	matrix.DefaultText = ""
	return command{
		name: "distances", summary: "print the identity and the SNPs of every pair of genomes",
		files: "FILE...", minFiles: 2, maxFiles: anyNumber,
		description: `Aligns each pair, and prints it once. Its figures depend neither on the order of
the files nor on the other files. A pair is NA if under 5% of the smaller genome
aligns. --format phylip prints 1 - identity / 100, or with --matrix snps those.
Use --trusted to count SNPs between drafts.

Example:
  $ echo GATTACAGGCTTAACCGTATGCAAGTCCAT >r; echo GATTACAGGCTTAACCGTATGCAAGACCAT >q; sufseq distances -q r q
  #a	b	identity	share_a	share_b	snps
  r	q	96.6667	1.000000	1.000000	1`,
		flags:   []cli.Flag{matrix, counted.trustedFlag(), parsedFlag("shard", "align only part `I/N` of the pairs; the parts' rows follow each other", part.set)},
		formats: []format.Name{format.TSV, format.JSON, format.PHYLIP},
		check: func(s *session, c *cli.Context) error {
			if part.of > 0 && s.out.Format == format.PHYLIP {
				return usagef("--shard and --format phylip do not go together")
			}
			return exclusive(c, "shard", "matrix")
		},
		run: func(s *session, paths []string) error {
			genomes, pairs, err := s.measureDistances(paths, part, &counted, func(genome) {})
			if err != nil {
				return err
			}
			counted.warnOfDoubts(s, len(pairs.Pairs))
			switch {
			case s.out.Format == format.PHYLIP:
				if slices.ContainsFunc(pairs.Pairs, func(p distance.Pair) bool { return math.IsNaN(p.Identity) }) {
					s.warn("unrelated pairs are NA, which tree builders do not take; leave those genomes out")
				}
				return s.out.PHYLIP(sample.Words(genomes.files()), pairs, measure)
			case s.isSet("matrix"):
				// The first column is called "sample", so no other may be.
				return s.out.Matrix(sample.Names(append([]string{"sample"}, genomes.files()...))[1:], pairs, measure)
			}
			return s.out.Distances(genomes.files(), pairs.Pairs)
		},
	}
}

// measureDistances checks and sketches all files, shows each to preview, and then aligns the pairs that
// may be related.
func (s *session) measureDistances(paths []string, part shard, counted *trust, preview func(genome)) (*queries, *distance.Table, error) {
	if err := memory.Allowance(distance.Bytes(len(paths))).Take(s.ctx); err != nil {
		return nil, nil, err
	}
	var sketches []distance.Sketch
	opts := align.AlignOptions{Options: s.options()}
	genomes, err := s.previewQueries(paths, func(g genome) (int64, error) {
		preview(g)
		sketches = append(sketches, distance.NewSketch(g.Text))
		return opts.Bytes(g.Text, g.Text), nil // No query is larger than its reference.
	})
	if err != nil {
		return nil, nil, err
	}
	pairs := distance.NewTable(sketches)
	if part.of > 0 {
		pairs.KeepShard(part.index, part.of)
	}
	return genomes, pairs, pairs.Fill(s.ctx, s.poolOf(genomes), func(ref, query int, c *align.Comparison) align.Summary {
		return counted.choose(s, genomes.kept[ref].File+" and "+genomes.kept[query].File, c).Summary()
	})
}
