package cli

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/align/collection"
	"github.com/sufseq/sufseq/saindex"
)

// trust is the flags that say which variants count, and what was seen of the doubtful ones.
type trust struct {
	onlyTrusted bool
	maskPath    string

	// Of so many comparisons, doubted deserve a warning, and example tells of the first.
	comparisons, doubted int
	example              string
}

func (t *trust) trustedFlag() cli.Flag {
	return boolFlag("trusted", "leave out the variants that assembly or alignment could have made", &t.onlyTrusted)
}

func (t *trust) maskFlag() cli.Flag {
	return pathFlag("mask", "doubt the variants in the regions of REF that `BED` lists", &t.maskPath)
}

// readMask returns the regions of --mask, if it was given. keepsMarks says that the output has the doubts.
func (t *trust) readMask(s *session, ref genome, keepsMarks bool) ([]saindex.Region, error) {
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
	if !t.onlyTrusted && !keepsMarks {
		s.warn("--mask only marks variants, and this output has no FILTER; add --trusted to leave them out")
	}
	if masked, all := basesIn(mask), ref.packed().ForwardLen()-ref.Records(); 2*masked > all {
		s.warn(fmt.Sprintf("%s masks %d of the %d bases of %s, so few trusted SNPs do not show that genomes are close; does it list the regions to keep?",
			displayName(t.maskPath), masked, all, ref.File))
	}
	return mask, nil
}

// basesIn counts those that any of the regions has.
func basesIn(regions []saindex.Region) (bases int) {
	byPlace := func(a, b saindex.Region) int { return cmp.Or(a.Record-b.Record, a.Start-b.Start) }
	record, covered := 0, 0
	for _, r := range slices.SortedFunc(slices.Values(regions), byPlace) {
		if r.Record != record {
			record, covered = r.Record, 0
		}
		bases += max(r.End-max(r.Start, covered), 0)
		covered = max(covered, r.End)
	}
	return bases
}

// A count is of one kind of variant.
type count struct {
	noun         string
	all, trusted int
}

func (t *trust) noteGenome(g collection.Aligned) {
	all, trusted := g.Summary(), g.Trusted().Summary()
	t.note(func() string { return g.Name },
		count{"SNP", all.SNPs, trusted.SNPs}, count{"insertion", all.Insertions, trusted.Insertions}, count{"deletion", all.Deletions, trusted.Deletions})
}

func (t *trust) notePair(names []string, p collection.Pair) {
	if !t.onlyTrusted && p.IsRelated() {
		t.note(func() string { return names[p.A] + " and " + names[p.B] }, count{"SNP", p.SNPs, p.TrustedSNPs})
	}
}

// note takes in a comparison, which is doubted if over a quarter of one of its counts is doubtful.
func (t *trust) note(name func() string, counts ...count) {
	t.comparisons++
	first := slices.IndexFunc(counts, func(c count) bool { return 4*(c.all-c.trusted) > c.all })
	if first < 0 {
		return
	}
	if c := counts[first]; t.doubted == 0 {
		t.example = fmt.Sprintf("%s: assembly or alignment could have made %d of the %s", name(), c.all-c.trusted, plural(c.all, c.noun))
	}
	t.doubted++
}

// warnOfDoubts sums up what was noted.
func (t *trust) warnOfDoubts(s *session) {
	const advice = "; --trusted leaves those out"
	switch {
	case t.doubted == 1:
		s.warn(t.example + advice)
	case t.doubted > 1:
		s.warn(fmt.Sprintf("%s, and over a quarter of a count in %d of the %d comparisons%s", t.example, t.doubted, t.comparisons, advice))
	}
}
