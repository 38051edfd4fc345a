package cli

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/saindex"
)

// trust is the flags that say which variants count, and what was seen of the doubtful ones.
type trust struct {
	onlyTrusted bool
	maskPath    string

	// doubted counts the comparisons that deserve a warning, and example tells of the first.
	doubted int
	example string
}

func (t *trust) trustedFlag() cli.Flag {
	return boolFlag("trusted", "leave out the variants that assembly or alignment could have made", &t.onlyTrusted)
}

func (t *trust) maskFlag() cli.Flag {
	return pathFlag("mask", "doubt the variants in the regions of REF that `BED` lists", &t.maskPath)
}

func (t *trust) inputs() []string { return []string{t.maskPath} }

// readMask returns the regions of --mask, if it was given.
func (t *trust) readMask(s *session, ref genome) ([]saindex.Region, error) {
	if t.maskPath == "" {
		return nil, nil
	}
	list, err := s.readList(t.maskPath)
	if err != nil {
		return nil, err
	}
	listed, err := list.Regions()
	if err != nil {
		return nil, err
	}
	records := map[string]int{}
	for record := range ref.Records() {
		records[ref.Name(record)] = record
	}
	var mask []saindex.Region
	for _, r := range listed {
		record, isKnown := records[r.Name]
		switch {
		case !isKnown && ref.Records() > 0:
			return nil, list.Errorf(r.Line, "%s has no record %q; its first is %q", ref.File, r.Name, ref.Name(0))
		case !isKnown:
			return nil, list.Errorf(r.Line, "%s has no record %q", ref.File, r.Name)
		case r.End > ref.Len(record):
			return nil, list.Errorf(r.Line, "the region ends at %d, and %q has %s; is the mask for another genome?", r.End, r.Name, plural(ref.Len(record), "base"))
		}
		mask = append(mask, saindex.Region{Record: record, Start: r.Start, End: r.End})
	}
	if !t.onlyTrusted && (s.out.Format != format.VCF || s.isSet("core")) {
		s.warn("--mask only marks variants, and this output has no FILTER; add --trusted to leave them out")
	}
	return mask, nil
}

// choose returns a comparison with the variants that count. It notes one whose doubtful variants
// would make up over a quarter of a count.
func (t *trust) choose(s *session, name string, c *align.Comparison) *align.Comparison {
	if t.onlyTrusted {
		return c.Trusted()
	}
	if !s.quiet {
		t.note(name, c.Summary(), c.Trusted().Summary())
	}
	return c
}

func (t *trust) note(name string, all, trusted align.Summary) {
	for _, count := range []struct {
		noun         string
		all, trusted int
	}{{"SNP", all.SNPs, trusted.SNPs}, {"insertion", all.Insertions, trusted.Insertions}, {"deletion", all.Deletions, trusted.Deletions}} {
		if doubtful := count.all - count.trusted; 4*doubtful > count.all {
			if t.doubted == 0 {
				t.example = fmt.Sprintf("%s: assembly or alignment could have made %d of the %s", name, doubtful, plural(count.all, count.noun))
			}
			t.doubted++
			return
		}
	}
}

// warnOfDoubts sums up what choose has noted in so many comparisons.
func (t *trust) warnOfDoubts(s *session, comparisons int) {
	const advice = "; --trusted leaves those out"
	switch {
	case t.doubted == 1:
		s.warn(t.example + advice)
	case t.doubted > 1:
		s.warn(fmt.Sprintf("%s, and over a quarter of a count in %d of the %d comparisons%s", t.example, t.doubted, comparisons, advice))
	}
}
