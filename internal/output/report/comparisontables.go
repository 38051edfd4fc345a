package report

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/internal/output/sample"
	"github.com/sufseq/sufseq/internal/output/table"
)

// listedEvents is the most structural differences on the page, and the most lost or gained records.
const listedEvents = 25

func (c *comparison) ownRecordTable() pageTable {
	t := pageTable{IsSortable: true, Head: []cell{{Text: "Kind"}, {Text: "Sequence"}, figureCell("Length"), figureCell("Aligned")}}
	t.Caption = "Under a fifth of each aligns, as with a plasmid, a contaminant, or a contig that the other assembly missed."
	if max(len(c.Lost), len(c.Gained)) > listedEvents {
		t.Caption += fmt.Sprintf(" These are the longest %d of each kind; unaligned.tsv has all.", listedEvents)
	}
	add := func(kind string, owner *genome, records []align.OwnRecord) {
		for _, own := range records[:min(len(records), listedEvents)] {
			bases := owner.Text.Len(own.Record)
			t.Rows = append(t.Rows, []cell{{Text: kind}, {Text: owner.recordName(own.Record)}, numberCell(bases), figureCell(percent(own.Aligned, bases))})
		}
	}
	add("lost", c.ref, c.Lost)
	add("gained", c.query, c.Gained)
	return t
}

func (c *comparison) eventTable() pageTable {
	extent := func(e align.Event) int { return max(size(e.Ref), size(e.Query)) }
	events := slices.Clone(c.Events)
	slices.SortStableFunc(events, func(a, b align.Event) int { return cmp.Compare(extent(b), extent(a)) })
	t := pageTable{IsSortable: true, Caption: fmt.Sprintf("What happened to the reference, %s, to give the query, %s.", c.ref.name(), c.query.name())}
	if len(events) > listedEvents {
		t.Caption += fmt.Sprintf(" These are the largest %d; structure.tsv has all %s.", listedEvents, number(len(events)))
	}
	t.Head = slices.Concat([]cell{{Text: "Kind"}}, c.ref.placeHead("Reference start"), []cell{figureCell("Length")}, c.query.placeHead("Query start"), []cell{figureCell("Length")})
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
	s.addOutput("unaligned.tsv", format.Spreadsheet, func(o format.Output) error {
		w := o.Unaligned(ref, false)
		return w.Close(w.Write(query, c.Alignment))
	})
	if c.Genes != nil {
		s.addOutput("genes.tsv", format.Spreadsheet, func(o format.Output) error {
			w := o.Effects(ref, false)
			return w.Close(w.Write(query, c.Genes.Effects))
		})
	}
	addWindows(s, "snp_density.tsv", "aligned snps", c.Examined, c.SNPs)
	addKeyFigures(s, "differences", c.ref.sample()+" vs "+c.query.sample(), "From the one-to-one alignments of two genomes.", c.opening())
}
