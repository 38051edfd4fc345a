package report

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/repeats"
	"github.com/sufseq/sufseq/saindex"
)

const (
	// mappedCircles is the most circles that get a map, and mappedRepeats the most arcs on one.
	mappedCircles, mappedRepeats = 8, 150
	// largestPlastome is well above any that is known.
	largestPlastome = 1_500_000
)

// assembly answers what one genome is like.
type assembly struct {
	*genome
	report *Report
	maps   []*circleMap
}

func (r *Report) addAssembly() (steps []step) {
	a := &assembly{genome: r.genomes[0], report: r}
	r.topics, r.title = append(r.topics, a), a.name()
	circles := a.packed().Circles()
	slices.SortStableFunc(circles, func(x, y int) int { return cmp.Compare(a.Text.Len(y), a.Text.Len(x)) })
	for _, record := range circles[:min(len(circles), mappedCircles)] {
		m := &circleMap{genome: a.genome, record: record}
		a.maps = append(a.maps, m)
		steps = append(steps, func(ctx context.Context) error { return r.findArcs(ctx, m) })
		if m.length() <= largestPlastome {
			steps = append(steps, func(ctx context.Context) error { return r.findRegions(ctx, m) })
		}
	}
	return steps
}

func (r *Report) findArcs(ctx context.Context, m *circleMap) error {
	alone := m.Text
	if alone.Records() > 1 {
		alone = (*saindex.Text)(m.packed().Slice(m.record, m.record+1).WithCircles(func(dna.Note) bool { return true }))
	}
	return repeats.Find(ctx, alone, repeats.Options{Options: r.Options, MinLength: r.MinLength, Top: mappedRepeats}, into(&m.pairs))
}

func (r *Report) findRegions(ctx context.Context, m *circleMap) error {
	plastome, isFound, err := repeats.FindQuadripartite(ctx, m.Text, m.record, r.Options)
	if isFound {
		m.plastome = &plastome
	}
	return err
}

func (a *assembly) opening() opening {
	o := opening{Title: "The genome", Answers: a.report.findingsOf(a.genome), Cautions: a.cautions()}
	if a.outline.acgt == 0 {
		return o
	}
	o.Figures = []keyFigure{
		lengthFigure("bases", "Size", a.outline.bases),
		countFigure("sequences", "Contigs", a.outline.sequences).noted("the longest has " + length(a.outline.longest)),
		lengthFigure("n50", "N50", a.outline.n50).noted("L50 " + number(a.outline.l50)),
		shareFigure("gc", "GC", a.outline.gc, a.outline.acgt),
		shareFigure("repeat_percent", "In repeats", a.repeated, a.outline.bases).noted(fmt.Sprintf("exact, from %d bases", a.report.MinLength)),
	}
	if a.mayBeCircle() {
		o.Cautions = append(o.Cautions, "This may be a circle, but was taken for a line. With --topology circular, the report looks across the origin and draws a map.")
	}
	for _, m := range a.maps {
		if q := m.plastome; q != nil {
			o.Answers = append(o.Answers, fmt.Sprintf("%s has the four regions of a plastome: an LSC of %s bases, an SSC of %s, and inverted repeats of %s and %s.",
				m.recordName(m.record), number(size(q.LSC)), number(size(q.SSC)), number(size(q.IRb)), number(size(q.IRa))))
		}
	}
	return o
}

// mayBeCircle reports whether a genome of lines is marked circular, or is one sequence with a plastome's repeat.
func (a *assembly) mayBeCircle() bool {
	const leastRepeat = 1000
	isOrganelle := a.outline.sequences == 1 && a.outline.bases <= largestPlastome
	hasRepeat := len(a.repeats) > 0 && a.repeats[0].Reverse && a.repeats[0].Length >= max(leastRepeat, a.outline.bases/100)
	return len(a.maps) == 0 && (a.packed().HasCircularMark() || isOrganelle && hasRepeat)
}

func (a *assembly) sections() (sections []section) {
	for i, m := range a.maps {
		s := section{Title: "Map of " + m.recordName(m.record), Figures: []figure{m.figure(i+1, a.report.MinLength)}}
		if m.plastome != nil {
			s.Tables = []pageTable{regionTable(*m.plastome)}
		}
		sections = append(sections, s)
	}
	if circles := len(a.packed().Circles()); circles > len(a.maps) {
		sections[0].Notes = []string{fmt.Sprintf("The %d longest of %s have a map.", len(a.maps), counted(circles, "circle"))}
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
	for _, m := range a.maps {
		if m.plastome != nil {
			plastomes = append(plastomes, *m.plastome)
		}
	}
	if len(plastomes) > 0 {
		s.addOutput("quadripartite.bed", format.BED, func(o format.Output) error { return o.Quadripartites(a.Text, plastomes) })
	}
}
