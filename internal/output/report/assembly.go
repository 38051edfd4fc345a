package report

import (
	"fmt"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/output/format"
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
	return sections
}

func regionTable(q repeats.Quadripartite) pageTable {
	t := pageTable{Head: []cell{{Text: "Region"}, {"Start", true}, {"End", true}, {"Length", true}}}
	for _, region := range format.RegionsOf(q) {
		t.Rows = append(t.Rows, []cell{{Text: region.Name}, numberCell(region.Start), numberCell(region.End), numberCell(size(region.Region))})
	}
	return t
}

func (a *assembly) addFiles(s *fileSet) {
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
