package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/align/collection"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/output/format"
)

// distancesJob is the flags of the distances command.
type distancesJob struct {
	trust
	reference            string
	shard                shard
	merge                bool
	matrix, tree         format.Measure
	maxSNPs, clusterSNPs int
	minShare             float64
	limit                genomeLimit
}

func distancesCommand(s *session) command {
	j := &distancesJob{minShare: 0.5}
	return command{
		name: "distances", summary: "print the SNPs of every pair of genomes, their clusters or their tree",
		files: "FILE...", minFiles: 1, maxFiles: anyNumber,
		description: `Prints each pair once. It aligns all against all, or with --reference each genome
once, which serves thousands of near-identical ones. Use --trusted to count SNPs
between drafts; clusters and --tree snps always do. A pair is NA if under 5% of
the smaller genome aligns. --format phylip prints 1 - identity / 100, or with
--matrix snps those.

Example:
  $ echo GATTACAGGCTTAACCGTATGCAAGTCCAT >r; echo GATTACAGGCTTAACCGTATGCAAGACCAT >q; sufseq distances -q r q
  #a	b	identity	share_a	share_b	snps
  r	q	96.6667	1.000000	1.000000	1`,
		flags: []cli.Flag{
			pathFlag("reference", "align each genome once, to `REF`, and compare the pairs there", &j.reference),
			s.perSequenceFlag(), j.trustedFlag(), j.maskFlag(),
			numberFlag("max-snps", "print only the linked pairs that are at most `N` SNPs apart", &j.maxSNPs, 0, maxNumber),
			numberFlag("clusters", "print the clusters at `N` trusted SNPs or fewer instead", &j.clusterSNPs, 0, maxNumber),
			withDefault(choiceFlag("tree", "print the neighbour-joining tree of `FIGURE` instead", &j.tree, format.SNPs, format.Identity), ""),
			withDefault(choiceFlag("matrix", "print a square table of `FIGURE`", &j.matrix, format.Identity, format.SNPs), ""),
			withDefault(parsedFlag("min-share", "link a pair if `S` of the longer genome, or of REF, was compared", j.setMinShare), "0.5"),
			parsedFlag("shard", "align only part `I/N` of the pairs, or with --reference of the genomes", j.shard.set),
			boolFlag("merge", "take the files for the shards of a job with --reference", &j.merge),
		},
		formats:     []format.Name{format.TSV, format.JSON, format.PHYLIP},
		otherInputs: func() []string { return []string{j.reference, j.maskPath} },
		check:       j.check,
		run:         j.run,
	}
}

func (j *distancesJob) setMinShare(text string) (err error) {
	j.minShare, err = strconv.ParseFloat(text, 64)
	if isInRange := j.minShare >= 0 && j.minShare <= 1; err != nil || !isInRange {
		return errors.New("it must be a number from 0 to 1")
	}
	return nil
}

func (j *distancesJob) check(s *session, c *cli.Context) error {
	err := cmp.Or(exclusive(c, "matrix", "clusters", "tree", "max-snps"), exclusive(c, "matrix", "clusters", "tree", "shard"),
		exclusive(c, "tree", "format"), exclusive(c, "shard", "merge"))
	for _, name := range []string{"shard", "clusters", "max-snps"} {
		if c.IsSet(name) && s.out.Format == format.PHYLIP {
			err = cmp.Or(err, usagef("--%s and --format phylip do not go together", name))
		}
	}
	asksForTrust := j.onlyTrusted
	j.onlyTrusted = asksForTrust || c.IsSet("clusters") || c.IsSet("tree")
	switch {
	case err != nil:
		return err
	case j.reference == "" && (j.merge || j.maskPath != ""):
		return usagef("--merge and --mask need --reference")
	case j.reference == "" && len(s.files) < 2 && !s.perSequence:
		return usagef("distances takes two files or more, and got 1 file; if its records are genomes, give --per-sequence")
	case c.IsSet("tree") && j.tree == format.Identity && j.maskPath != "" && !j.merge:
		return usagef("an identity counts every SNP, so --mask would not change this tree; use --tree snps")
	case j.reference != "" && j.shard.of > 0 && (asksForTrust || c.IsSet("max-snps") || c.IsSet("format") || c.IsSet("min-share")):
		return usagef("with --reference, --shard writes a file for --merge; give --trusted, --max-snps, --min-share and --format to that")
	case c.IsSet("tree") && !j.merge:
		j.limit = genomeLimit{collection.MaxTreeGenomes, collection.ErrTooManyForTree}
		return j.limit.check(len(s.files))
	}
	return nil
}

func (j *distancesJob) run(s *session, paths []string) error {
	measure := j.measureAllPairs
	if j.reference != "" {
		measure = j.measureOnReference
	}
	d, err := measure(s, paths)
	if err != nil || d == nil {
		return err
	}
	if s.isSet("tree") {
		return j.printTree(s, d)
	}
	if _, err := memory.Require(s.ctx, 0); err != nil {
		return err
	}
	if err := j.warnOfUnlinked(s, d); err != nil {
		return err
	}
	defer j.warnOfDoubts(s)
	switch {
	case s.isSet("clusters"):
		clusters, err := d.Clusters(s.ctx, j.clusterSNPs)
		if err != nil {
			return err
		}
		return s.out.Clusters(d.Names, clusters)
	case s.isSet("matrix") || s.out.Format == format.PHYLIP:
		return j.printMatrix(s, d)
	}
	w := s.out.Distances(d.Names, j.onlyTrusted, j.reference != "")
	write := func(p collection.Pair) error {
		j.notePair(d.Names, p)
		return w.Write(p)
	}
	if s.isSet("max-snps") {
		return w.Close(j.printClose(s, d, write))
	}
	return w.Close(d.Pairs(s.ctx, write))
}

// printClose passes write the pairs of --max-snps. It warns of those that only doubtful SNPs keep out.
func (j *distancesJob) printClose(s *session, d *collection.Distances, write func(collection.Pair) error) error {
	keptOut := 0
	err := d.Within(s.ctx, j.maxSNPs, true, func(p collection.Pair) error {
		if !j.onlyTrusted && p.SNPs > j.maxSNPs {
			keptOut++
			return nil
		}
		return write(p)
	})
	if keptOut > 0 {
		s.warn(fmt.Sprintf("only SNPs that assembly or alignment could have made put %s over --max-snps; --trusted leaves those SNPs out", plural(keptOut, "pair")))
	}
	return err
}

func (j *distancesJob) printMatrix(s *session, d *collection.Distances) error {
	// The first column is called "sample", so no other may be.
	w := s.out.Matrix(s.sampleNames(d.Names, "sample"), j.matrix)
	if s.out.Format == format.PHYLIP {
		w = s.out.PHYLIP(s.leafNames(d.Names), j.matrix)
	}
	figures, hasGaps := make([]float64, len(d.Names)), false
	err := w.Close(d.Rows(s.ctx, func(a int, row []collection.Pair) error {
		for b, p := range row {
			figures[b] = j.matrix.Of(p, j.onlyTrusted)
			hasGaps = hasGaps || math.IsNaN(figures[b])
			if b > a && j.matrix == format.SNPs && p.IsLinked {
				j.notePair(d.Names, p)
			}
		}
		return w.Write(figures)
	}))
	if hasGaps && s.out.Format == format.PHYLIP {
		s.warn("unrelated pairs are NA, which tree builders do not take; leave those genomes out")
	}
	return err
}

func (j *distancesJob) printTree(s *session, d *collection.Distances) error {
	measure := collection.TrustedSNPs
	if j.tree == format.Identity {
		measure = collection.Divergence
	}
	top, leftOut, err := d.Tree(s.ctx, measure)
	if len(d.Names) < 2 {
		return errors.New("a tree takes two genomes or more; REF is one only if it is listed too")
	}
	if errors.Is(err, collection.ErrNoTree) {
		return fmt.Errorf("%w: %s", err, j.linkingRule())
	}
	if err != nil {
		return err
	}
	if len(leftOut) > 0 {
		s.warn(fmt.Sprintf("the tree leaves out %s, not linked with all of the rest (%s): %s", plural(len(leftOut), "genome"), j.linkingRule(), listOf(d.Names, leftOut)))
	}
	return s.out.Newick(s.leafNames(d.Names), top)
}

func (j *distancesJob) linkingRule() string {
	return fmt.Sprintf("a link takes --min-share %g of %s to be compared", j.minShare, cmp.Or(j.reference, "the longer genome"))
}

func (j *distancesJob) warnOfUnlinked(s *session, d *collection.Distances) error {
	if s.quiet {
		return nil
	}
	pairs, alone, err := d.Unlinked(s.ctx)
	if pairs > 0 {
		s.warn(fmt.Sprintf("there is no link in %s, whose SNPs say little, are NA in a matrix and join no cluster; %s", plural(pairs, "pair"), j.linkingRule()))
	}
	if len(alone) > 0 {
		s.warn("these may be fragments or strangers, as they are linked with no other: " + listOf(d.Names, alone))
	}
	return err
}
