package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/internal/coverage"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/internal/pairwalk"
	"github.com/sufseq/sufseq/repeats"
	"github.com/sufseq/sufseq/saindex"
)

// repeatsJob is the flags of the repeats command.
type repeatsJob struct {
	opts                               repeats.InexactOptions
	withBases, families, quadripartite bool
}

// kinds are in the order of the constants of repeats.
var kinds = []string{"direct", "inverted", "reversed", "complemented"}

func repeatsCommand() command {
	j := new(repeatsJob)
	return command{
		name: "repeats", summary: "print repeats: the longest, all from a length on, or with mismatches",
		files: "FILE...", minFiles: 1, maxFiles: anyNumber, hasTopology: true,
		description: `Prints maximal pairs, longest first: the 10 longest, or all from a length on.
Each pair appears once, the earlier interval first, and the two may overlap.
--format bed prints the merged regions that those pairs cover. With -m, the
pairs are those of Vmatch and REPuter.

Example:
  $ printf '>a\nGATTACATTGATTACAG\n' | sufseq repeats --top 1 --sequence -
  #seq1	start1	end1	seq2	start2	end2	length	strand	sequence
  a	0	7	a	9	16	7	+	GATTACA`,
		flags: []cli.Flag{
			numberFlag("min-length l", "print all repeats of at least `L` bases", &j.opts.MinLength, 1, maxNumber),
			numberFlag("top", "print only the `N` longest (default: 10 without -l)", &j.opts.Top, 1, maxNumber),
			numberFlag("mismatches m", "allow `K` substitutions; needs -l", &j.opts.Mismatches, 0, repeats.MaxMismatches),
			parsedFlag("kinds", "print these `KINDS`: all, or any of "+strings.Join(kinds, ",")+"; needs -l", j.setKinds),
			boolFlag("per-sequence", "analyse each record alone", &j.opts.PerSequence),
			boolFlag("families", "print each repeat once, with all its places", &j.families),
			boolFlag("quadripartite", "print BED of each plastome's LSC, IRb, SSC and IRa instead", &j.quadripartite),
			sequenceFlag(&j.withBases),
		},
		formats: slices.Concat(pairFormats, []format.Name{format.BED, format.REPuter}),
		check:   j.check,
		run:     j.run,
	}
}

func (j *repeatsJob) setKinds(text string) error {
	j.opts.Kinds = nil
	if strings.EqualFold(text, "all") {
		text = strings.Join(kinds, ",")
	}
	for name := range strings.SplitSeq(strings.ToLower(text), ",") {
		kind := slices.Index(kinds, strings.TrimSpace(name))
		if kind < 0 {
			return errors.New("it must be all, or any of " + strings.Join(kinds, ","))
		}
		j.opts.Kinds = append(j.opts.Kinds, repeats.Kind(kind))
	}
	return nil
}

// isInexact reports whether the pairs may have mismatches or another kind, or are printed as if so.
func (j *repeatsJob) isInexact(s *session) bool {
	return s.isSet("mismatches") || s.isSet("kinds") || s.out.Format == format.REPuter
}

func (j *repeatsJob) check(s *session, c *cli.Context) error {
	chosen := s.out.Format
	switch {
	case j.withBases && (chosen == format.BED || chosen == format.REPuter):
		return usagef("--sequence does not go with --format %s", chosen)
	case j.quadripartite:
		return j.checkQuadripartite(s, c)
	case j.families:
		return cmp.Or(s.onlyTables("--families"), exclusive(c, "families", "mismatches"), exclusive(c, "families", "kinds"))
	case !j.isInexact(s):
		return nil
	case j.opts.MinLength < j.opts.Mismatches+2:
		return usagef("-m, --kinds and --format reputer need -l, of %d or more", j.opts.Mismatches+2)
	case chosen == format.BEDPE || chosen == format.PAF:
		return usagef("--format %s does not go with -m or --kinds", chosen)
	case s.strand == "forward" && slices.Contains(j.opts.Kinds, repeats.Inverted):
		return usagef("--strand forward does not go with inverted repeats")
	}
	return nil
}

func (j *repeatsJob) checkQuadripartite(s *session, c *cli.Context) error {
	for _, other := range []string{"min-length", "top", "mismatches", "kinds", "families", "sequence", "strand"} {
		if err := exclusive(c, "quadripartite", other); err != nil {
			return err
		}
	}
	if !c.IsSet("topology") {
		s.topologyName = topologies[saindex.AllCircular]
	}
	if s.topology() == saindex.AllLinear {
		return usagef("--quadripartite does not go with --topology linear")
	}
	if s.out.Format == format.BED {
		return nil
	}
	return s.onlyTables("--quadripartite")
}

func (j *repeatsJob) run(s *session, files []string) error {
	g, err := s.load(files...)
	if err != nil {
		return err
	}
	j.opts.Options.Options = s.options()
	switch exact := j.opts.Options; {
	case j.quadripartite:
		return printQuadripartites(s, g)
	case j.families:
		w := s.out.Families(g.Text, j.withBases)
		return w.Close(repeats.Families(s.ctx, g.Text, exact, w.Write))
	case j.isInexact(s):
		return j.printInexact(s, g)
	case s.out.Format == format.BED:
		t := s.out.Table(format.RegionColumns)
		return t.Close(repeats.Regions(s.ctx, g.Text, exact, func(r saindex.Region) error { return format.AddRegion(t, g.Text, r).End() }))
	default:
		w := s.out.Pairs(format.Extras{Bases: j.withBases})
		return w.Close(repeats.Find(pairwalk.WithFloodWarning(s.ctx, s.warnOfFlood), g.Text, exact, w.Between(g.Genome, g.Genome)))
	}
}

func (s *session) warnOfFlood(pairs int) {
	s.warn(fmt.Sprintf("there are about %d million pairs, which will take long to sort and print; --top N prints the longest, "+
		"--families each repeat once, and --format bed the regions that they cover", pairs/1e6))
}

func (j *repeatsJob) printInexact(s *session, g genome) error {
	w := s.out.Inexact(g.Genome, j.withBases, s.isSet("mismatches"))
	switch s.out.Format {
	case format.REPuter:
		w = s.out.REPuter(g.Genome, j.opts)
	case format.BED:
		return s.printCovered(g, func(covered *coverage.Map) error {
			return repeats.FindInexact(s.ctx, g.Text, j.opts, func(r repeats.Inexact) error {
				covered.Add(r.First, r.Length)
				covered.Add(r.Second, r.Length)
				return nil
			})
		})
	}
	return w.Close(repeats.FindInexact(s.ctx, g.Text, j.opts, w.Write))
}

// printCovered prints BED of the merged regions that a search adds to a map.
func (s *session) printCovered(g genome, search func(*coverage.Map) error) error {
	var plan memory.Plan
	defer plan.Free()
	covered := coverage.Plan(&plan, g.Text)
	if err := plan.Take(s.ctx); err != nil {
		return err
	}
	if err := search(covered); err != nil {
		return err
	}
	return s.out.Regions(g.Text, covered.Regions())
}
