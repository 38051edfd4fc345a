package report

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/cohort"
	"github.com/sufseq/sufseq/internal/distance"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/internal/output/sample"
	"github.com/sufseq/sufseq/saindex"
)

const (
	// listedEvents is the most structural differences on the page.
	listedEvents = 25
	// fewestAligned is about the bases of the shortest alignment.
	fewestAligned = 50
)

// comparison answers how two genomes differ. The first is the reference.
type comparison struct {
	ref, query *genome
	*align.Comparison
	totals align.Summary
	// oneToOne is the alignments without the extra ones, which only tell duplications from insertions.
	oneToOne       []align.Alignment
	events         []align.Event
	examined, snps density
	// calls is nil if VCF cannot hold the reference's names.
	calls    *cohort.Cohort
	cautions []string
}

func (r *Report) addComparison() []step {
	c := &comparison{ref: r.genomes[0], query: r.genomes[1]}
	r.topics, r.title = append(r.topics, c), c.ref.name()+" and "+c.query.name()
	c.cautions = slices.Concat(c.ref.cautions(), c.query.cautions())
	if r.ForwardOnly {
		c.cautions = append(c.cautions, "Only the forward strands were compared, so what is reversed does not align.")
	}
	hasVCF := format.VCF.CheckReference(c.ref.asGenome()) == nil
	if !hasVCF {
		warning := "VCF cannot hold the name of a sequence of " + c.ref.name() + ", so the variants are in variants.tsv instead."
		c.cautions, r.Warnings = append(c.cautions, warning), append(r.Warnings, warning)
	}
	return []step{func(ctx context.Context) error {
		if err := c.align(ctx, align.AlignOptions{Options: r.Options, Many: true}); err != nil {
			return err
		}
		c.measure()
		if !hasVCF {
			return nil
		}
		c.calls = cohort.New(ctx, c.ref.Text)
		return c.calls.Add(c.Comparison)
	}}
}

func (g *genome) asGenome() format.Genome { return format.Genome{Text: g.Text, File: g.File} }

func (c *comparison) align(ctx context.Context, opts align.AlignOptions) error {
	aligner, err := memory.SettingAside(ctx, opts.Bytes(c.ref.Text, c.query.Text), func() (*align.Aligner, error) {
		return align.NewAligner(ctx, c.ref.Text, opts)
	})
	if err != nil {
		return err
	}
	defer aligner.Close()
	c.Comparison, err = aligner.Align(ctx, c.query.Text)
	return err
}

func (c *comparison) measure() {
	c.totals, c.events = c.Summary(), c.Structure()
	c.oneToOne = slices.DeleteFunc(slices.Clone(c.Alignments), func(a align.Alignment) bool { return a.Extra })
	c.examined, c.snps = newDensity(c.ref), newDensity(c.ref)
	for region := range c.Examined() {
		c.examined.add(region)
	}
	for v := range c.Variants() {
		if len(v.Ref) == len(v.Alt) {
			c.snps.add(saindex.Region{Record: v.Record, Start: v.Start, End: v.Start + 1})
		}
	}
}

func (c *comparison) count(kind align.EventKind) (n int) {
	for _, e := range c.events {
		if e.Kind == kind {
			n++
		}
	}
	return n
}

// largerShare returns the part that aligns of the genome in which that is larger.
func (c *comparison) largerShare() float64 {
	return max(share(c.totals.RefAligned, c.ref.outline.bases), share(c.totals.QueryAligned, c.query.outline.bases))
}

func (c *comparison) opening() opening {
	t, ref, query := c.totals, c.ref, c.query
	identity := percentFigure("identity", "Identity", t.Identity(), 2).noted("of what aligns")
	refShare := shareFigure("ref_percent", "Reference aligned", t.RefAligned, ref.outline.bases).noted(ref.name())
	queryShare := shareFigure("query_percent", "Query aligned", t.QueryAligned, query.outline.bases).noted(query.name())
	aligned := fmt.Sprintf("%s of %s aligns with %s of %s, at %s identity.", refShare.Text, ref.name(), queryShare.Text, query.name(), identity.Text)
	o := opening{Title: "Differences", Figures: []keyFigure{refShare, queryShare}, Cautions: c.cautions}
	switch largerShare := c.largerShare(); {
	case len(c.oneToOne) == 0 && min(ref.outline.acgt, query.outline.acgt) < fewestAligned:
		o.Answers = []string{"Nothing aligns: one of the two has too few bases."}
	case len(c.oneToOne) == 0:
		o.Answers = []string{fmt.Sprintf("Nothing aligns: %s and %s are unrelated, or far below 85%% identity.", ref.name(), query.name())}
	case largerShare < distance.LeastShare:
		o.Answers = []string{"These genomes are not closely related. Only " + aligned + " Those are their most conserved parts, which say nothing of the rest."}
	default:
		inversions, moves := c.count(align.Inverted), c.count(align.Moved)
		o.Figures = []keyFigure{
			identity, refShare, queryShare, countFigure("snps", "SNPs", t.SNPs),
			countFigure("indels", "Indels", t.Insertions+t.Deletions).noted("under 50 bases"),
			countFigure("rearrangements", "Rearrangements", inversions+moves).noted(counted(inversions, "inversion") + ", " + counted(moves, "move")),
		}
		o.Answers = []string{aligned, c.structureAnswer()}
		if largerShare < 0.5 {
			o.Cautions = append(o.Cautions, "Most of each genome does not align, so as a whole they are less alike than these figures say.")
		}
	}
	if c.Repetitive > 0 {
		o.Cautions = append(o.Cautions, fmt.Sprintf("%s of %s were left unaligned, because they repeat too often to try every copy.", counted(c.Repetitive, "base"), query.name()))
	}
	return o
}

func (c *comparison) structureAnswer() string {
	var counts []string
	for _, kind := range format.EventKinds {
		if n := c.count(kind); n > 0 {
			counts = append(counts, counted(n, string(kind)))
		}
	}
	if len(counts) == 0 {
		return "They have no structural difference of 50 bases or more."
	}
	return "Their structural differences, of 50 bases or more, are " + inWords(counts) + "."
}

func (c *comparison) sections() []section {
	if len(c.oneToOne) == 0 {
		return nil
	}
	sections := []section{
		{Title: "Alignments", Figures: []figure{c.dotFigure()}},
		{Title: "SNP density", Figures: []figure{c.snpFigure()}},
	}
	if len(c.events) == 0 || c.largerShare() < distance.LeastShare {
		return sections
	}
	return append(sections, section{Title: "The largest differences", Tables: []pageTable{c.eventTable()}})
}

func (c *comparison) eventTable() pageTable {
	extent := func(e align.Event) int { return max(size(e.Ref), size(e.Query)) }
	events := slices.Clone(c.events)
	slices.SortStableFunc(events, func(a, b align.Event) int { return cmp.Compare(extent(b), extent(a)) })
	t := pageTable{IsSortable: true, Caption: fmt.Sprintf("What happened to the reference, %s, to give the query, %s.", c.ref.name(), c.query.name())}
	if len(events) > listedEvents {
		t.Caption += fmt.Sprintf(" These are the largest %d; structure.tsv has all %s.", listedEvents, number(len(events)))
	}
	t.Head = slices.Concat([]cell{{Text: "Kind"}}, c.ref.placeHead("Reference start"), []cell{{"Length", true}}, c.query.placeHead("Query start"), []cell{{"Length", true}})
	for _, e := range events[:min(len(events), listedEvents)] {
		t.Rows = append(t.Rows, slices.Concat([]cell{{Text: string(e.Kind)}},
			c.ref.placeCells(e.Ref.Record, e.Ref.Start), []cell{numberCell(size(e.Ref))},
			c.query.placeCells(e.Query.Record, e.Query.Start), []cell{numberCell(size(e.Query))}))
	}
	return t
}

func (c *comparison) addFiles(s *fileSet) {
	ref, query := c.ref.asGenome(), c.query.asGenome()
	addDifferences := func(name string, begin func(format.Output) format.DiffWriter) {
		s.addOutput(name, format.Spreadsheet, func(o format.Output) error {
			w := begin(o)
			return w.Close(w.Write(query, c.Comparison))
		})
	}
	addDifferences("differences.tsv", func(o format.Output) format.DiffWriter { return o.DiffSummaries(ref) })
	addDifferences("structure.tsv", func(o format.Output) format.DiffWriter { return o.Events(ref, false) })
	if c.calls == nil {
		addDifferences("variants.tsv", func(o format.Output) format.DiffWriter { return o.Variants(ref, false) })
	} else {
		s.addOutput("variants.vcf", format.VCF, func(o format.Output) error {
			return o.VCF(ref.Text, sample.Names([]string{c.query.text}), c.calls.Sites())
		})
	}
	s.addOutput("alignments.paf", format.PAF, func(o format.Output) error {
		w := o.Alignments(ref, false)
		return w.Close(w.Write(query, c.oneToOne))
	})
	addWindows(s, "snp_density.tsv", "aligned snps", c.examined, c.snps)
	addKeyFigures(s, "differences", c.ref.sample()+" vs "+c.query.sample(), "From the one-to-one alignments of two genomes.", c.opening())
}
