package report

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/align/collection"
	"github.com/sufseq/sufseq/internal/findings"
	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/internal/output/sample"
	"github.com/sufseq/sufseq/internal/output/table"
)

const (
	// listedEvents is the most structural differences on the page.
	listedEvents = 25
	// fewestAligned is about the bases of the shortest alignment.
	fewestAligned = 50
)

// comparison answers how two genomes differ. The first is the reference.
type comparison struct {
	*findings.Comparison
	ref, query *genome
	cautions   []string
}

func (r *Report) addComparison() {
	c := &comparison{Comparison: r.Comparison, ref: r.genomes[0], query: r.genomes[1]}
	r.topics, r.title = append(r.topics, c), c.ref.name()+" and "+c.query.name()
	c.cautions = slices.Concat(c.ref.cautions(), c.query.cautions())
	if r.ForwardOnly {
		c.cautions = append(c.cautions, "Only the forward strands were compared, so what is reversed does not align.")
	}
	if c.HoldsSeveral {
		warning := c.query.name() + " holds " + c.ref.name() + " about twice or more, and only one copy is compared. If its records are genomes, give --per-sequence."
		c.cautions, r.Warnings = append(c.cautions, warning), append(r.Warnings, warning)
	}
	if c.Calls == nil {
		warning := "VCF cannot hold the name of a sequence of " + c.ref.name() + ", so the variants are in variants.tsv instead."
		c.cautions, r.Warnings = append(c.cautions, warning), append(r.Warnings, warning)
	}
}

func (c *comparison) opening() opening {
	t, ref, query := c.Totals, c.ref, c.query
	identity := percentFigure("identity", "Identity", t.Identity(), 2).noted("of what aligns")
	refShare := shareFigure("ref_percent", "Reference aligned", t.RefAligned, ref.Outline.Bases).noted(ref.name())
	queryShare := shareFigure("query_percent", "Query aligned", t.QueryAligned, query.Outline.Bases).noted(query.name())
	aligned := fmt.Sprintf("%s of %s aligns with %s of %s, at %s identity.", refShare.Text, ref.name(), queryShare.Text, query.name(), identity.Text)
	o := opening{Title: "Differences", Figures: []keyFigure{refShare, queryShare}, Cautions: c.cautions}
	switch {
	case len(c.OneToOne) == 0 && min(ref.Outline.ACGT, query.Outline.ACGT) < fewestAligned:
		o.Answers = []string{"Nothing aligns: one of the two has too few bases."}
	case len(c.OneToOne) == 0:
		o.Answers = []string{fmt.Sprintf("Nothing aligns: %s and %s are unrelated, or far below 85%% identity.", ref.name(), query.name())}
	case c.LargerShare < collection.LeastShare:
		o.Answers = []string{"These genomes are not closely related. Only " + aligned + " Those are their most conserved parts, which say nothing of the rest."}
	default:
		inversions, moves := c.Counts[align.Inverted], c.Counts[align.Moved]
		o.Figures = []keyFigure{
			identity, refShare, queryShare, countFigure("snps", "SNPs", t.SNPs),
			countFigure("indels", "Indels", t.Insertions+t.Deletions).noted("under 50 bases"),
			countFigure("rearrangements", "Rearrangements", inversions+moves).noted(counted(inversions, "inversion") + ", " + counted(moves, "move")),
		}
		o.Answers = []string{aligned, c.structureAnswer()}
		if c.LargerShare < 0.5 {
			o.Cautions = append(o.Cautions, "Most of each genome does not align, so as a whole they are less alike than these figures say.")
		}
	}
	if c.Alignment.Repetitive > 0 {
		o.Cautions = append(o.Cautions, fmt.Sprintf("%s of %s were left unaligned, because they repeat too often to try every copy.", counted(c.Alignment.Repetitive, "base"), query.name()))
	}
	return o
}

func (c *comparison) structureAnswer() string {
	var counts []string
	for _, kind := range format.EventKinds {
		if n := c.Counts[kind]; n > 0 {
			counts = append(counts, counted(n, string(kind)))
		}
	}
	if len(counts) == 0 {
		return "They have no structural difference of 50 bases or more."
	}
	return "Their structural differences, of 50 bases or more, are " + inWords(counts) + "."
}

func (c *comparison) sections() []section {
	if len(c.OneToOne) == 0 {
		return nil
	}
	sections := []section{
		{Title: "Alignments", Figures: []figure{c.dotFigure()}},
		{Title: "SNP density", Figures: []figure{c.snpFigure()}},
	}
	if len(c.Events) == 0 || c.LargerShare < collection.LeastShare {
		return sections
	}
	return append(sections, section{Title: "The largest differences", Tables: []pageTable{c.eventTable()}})
}

func (c *comparison) eventTable() pageTable {
	extent := func(e align.Event) int { return max(size(e.Ref), size(e.Query)) }
	events := slices.Clone(c.Events)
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
	ref, query := format.Genome{Text: c.ref.Text, File: c.ref.File}, format.Genome{Text: c.query.Text, File: c.query.File}
	addTable(s, "differences.tsv", format.DiffSummaryColumns, []align.Summary{c.Totals}, func(t *table.Writer, totals align.Summary) {
		format.AddDiffSummary(t, ref, query, totals, c.Events)
	})
	addTable(s, "structure.tsv", format.EventColumns, c.Events, func(t *table.Writer, e align.Event) { format.AddEvent(t, ref.Text, query.Text, e) })
	if c.Calls == nil {
		s.addOutput("variants.tsv", format.Spreadsheet, func(o format.Output) error {
			w := o.Variants(ref, false)
			return w.Close(w.Write(query, c.Alignment))
		})
	} else {
		s.addOutput("variants.vcf", format.VCF, func(o format.Output) error {
			return o.VCF(context.Background(), 1, ref.Text, sample.Names([]string{c.query.text}), c.Calls.Sites(), nil)
		})
	}
	s.addOutput("alignments.paf", format.PAF, func(o format.Output) error {
		w := o.Alignments(ref, false)
		return w.Close(w.Write(query, c.OneToOne))
	})
	addWindows(s, "snp_density.tsv", "aligned snps", c.Examined, c.SNPs)
	addKeyFigures(s, "differences", c.ref.sample()+" vs "+c.query.sample(), "From the one-to-one alignments of two genomes.", c.opening())
}
