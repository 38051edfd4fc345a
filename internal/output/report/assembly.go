package report

import (
	"fmt"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/internal/output/table"
	"github.com/sufseq/sufseq/repeats"
)

// assembly answers what one genome is like.
type assembly struct {
	*genome
	report *Report
}

func (a *assembly) opening() opening {
	o := opening{Title: "The genome", Answers: a.report.sentencesOn(a.genome), Cautions: a.cautions()}
	if a.Outline.ACGT == 0 {
		return o
	}
	o.Figures = []keyFigure{
		lengthFigure("bases", "Size", a.Outline.Bases),
		countFigure("sequences", "Contigs", a.Outline.Sequences).noted("the longest has " + length(a.Outline.Longest)),
		lengthFigure("n50", "N50", a.Outline.N50).noted("L50 " + number(a.Outline.L50)),
		shareFigure("gc", "GC", a.Outline.GC, a.Outline.ACGT),
		shareFigure("repeat_percent", "In repeats", a.Repeated, a.Outline.Bases).noted(fmt.Sprintf("exact, from %d bases", a.report.MinLength)),
		shareFigure("tandem_percent", "In tandem repeats", a.report.Tandems.Covered, a.Outline.Bases).noted(counted(a.report.Tandems.Arrays, "array") + ", mismatches allowed"),
	}
	if largest := a.report.Tandems.Largest; len(largest) > 0 {
		o.Answers = append(o.Answers, fmt.Sprintf("Its largest tandem array has %s: %.1f copies of a unit of %s.",
			counted(size(largest[0].Region), "base"), largest[0].Copies, counted(len(largest[0].Unit), "base")))
	}
	if a.MayBeCircle() {
		o.Cautions = append(o.Cautions, "This may be a circle, but was taken for a line. With --topology circular, the report looks across the origin and draws a map.")
	}
	for _, m := range a.report.Circles {
		if q := m.Plastome; q != nil {
			o.Answers = append(o.Answers, fmt.Sprintf("%s has the four regions of a plastome: an LSC of %s bases, an SSC of %s, and inverted repeats of %s and %s.",
				a.recordName(m.Record), number(size(q.LSC)), number(size(q.SSC)), number(size(q.IRb)), number(size(q.IRa))))
		}
	}
	return o
}

func (a *assembly) sections() (sections []section) {
	for i, m := range a.report.Circles {
		s := section{Title: "Map of " + a.recordName(m.Record), Figures: []figure{circleMap{m, a.genome}.figure(i+1, a.report.MinLength)}}
		if m.Plastome != nil {
			s.Tables = []pageTable{regionTable(*m.Plastome)}
		}
		sections = append(sections, s)
	}
	if circles := len((*dna.Text)(a.Text).Circles()); circles > len(a.report.Circles) {
		sections[0].Notes = []string{fmt.Sprintf("The %d longest of %s have a map.", len(a.report.Circles), counted(circles, "circle"))}
	}
	if a.report.Tandems.Arrays > 0 {
		sections = append(sections, section{Title: "The largest tandem arrays", Tables: []pageTable{a.tandemTable()}})
	}
	return sections
}

func (a *assembly) tandemTable() pageTable {
	const listedArrays, unitLetters = 10, 24
	largest := a.report.Tandems.Largest
	t := pageTable{IsSortable: true, Caption: "Satellites and other arrays, with the consensus of their copies. satellites.tsv has more, and the whole units."}
	t.Head = append(a.placeHead("Start"), figureCell("Length"), figureCell("Period"), figureCell("Copies"), figureCell("Identity"), cell{Text: "Unit"})
	for _, own := range largest[:min(len(largest), listedArrays)] {
		t.Rows = append(t.Rows, append(a.placeCells(own.Record, own.Start), numberCell(size(own.Region)), numberCell(len(own.Unit)),
			figureCell(fmt.Sprintf("%.1f", own.Copies)), figureCell(percentage(own.Identity(), 1)), cell{Text: shortened(own.Unit, unitLetters)}))
	}
	return t
}

func regionTable(q repeats.Quadripartite) pageTable {
	t := pageTable{Head: []cell{{Text: "Region"}, figureCell("Start"), figureCell("End"), figureCell("Length")}}
	for _, region := range format.RegionsOf(q) {
		t.Rows = append(t.Rows, []cell{{Text: region.Name}, numberCell(region.Start), numberCell(region.End), numberCell(size(region.Region))})
	}
	return t
}

func (a *assembly) addFiles(s *fileSet) {
	addTable(s, "satellites.tsv", format.InexactTandemColumns, a.report.Tandems.Largest, func(t *table.Writer, own repeats.InexactTandem) {
		format.AddInexactTandem(t, a.Text, own)
	})
	var plastomes []repeats.Quadripartite
	for _, m := range a.report.Circles {
		if m.Plastome != nil {
			plastomes = append(plastomes, *m.Plastome)
		}
	}
	if len(plastomes) > 0 {
		s.addOutput("quadripartite.bed", format.BED, func(o format.Output) error { return o.Quadripartites(a.Text, plastomes) })
	}
}
