package report

import (
	"fmt"
	"slices"

	"github.com/sufseq/sufseq/saindex"
)

// exactSections show the repeats, k-mers and matches of one or two genomes.
func (r *Report) exactSections() []section {
	longest, density := section{Title: "Longest repeats"}, section{Title: "Repeat density"}
	for i, g := range r.genomes {
		longest.Tables = append(longest.Tables, pairTable("In "+g.name()+".", g.Repeats, g, g))
		density.Figures = append(density.Figures, r.densityFigure(i))
	}
	statistics := section{Title: "Sequence statistics", Tables: []pageTable{r.statisticsTable()}}
	kmers := section{Title: "k-mers", Figures: []figure{r.spectrumFigure(), r.uniquenessFigure()}}
	dots := section{Title: "Dot plot of repeats", Figures: []figure{r.dotFigure()}}
	if len(r.genomes) == 1 {
		return []section{density, longest, dots, kmers, statistics}
	}
	a, b := r.genomes[0], r.genomes[1]
	dots.Title, dots.Notes = "Exact matches", r.matchSentences()
	dots.Tables = []pageTable{pairTable(fmt.Sprintf("The longest. The first start is in %s, and the second in %s.", a.name(), b.name()), r.Common, a, b)}
	return []section{statistics, dots, density, longest, kmers}
}

func (r *Report) statisticsTable() pageTable {
	rowOf := func(label string, value func(g *genome) string) []cell {
		row := []cell{{Text: label}}
		for _, g := range r.genomes {
			row = append(row, figureCell(value(g)))
		}
		return row
	}
	t := pageTable{Head: rowOf("", (*genome).name)}
	add := func(label string, value func(g *genome) string) { t.Rows = append(t.Rows, rowOf(label, value)) }
	add("Sequences", func(g *genome) string { return number(g.Text.Records()) })
	add("Bases", func(g *genome) string { return number(g.Stats.Bases) })
	add("N50", func(g *genome) string { return number(g.Outline.N50) })
	add("A, C, G or T", func(g *genome) string { return number(g.Stats.ACGT) })
	add("GC content", func(g *genome) string { return percent(g.Stats.GC, g.Stats.ACGT) })
	add(fmt.Sprintf("Distinct %d-mers", r.K), func(g *genome) string { return number(g.Kmers.Distinct) })
	add("Distinct substrings", func(g *genome) string { return grouped(g.Stats.DistinctSubstrings.String()) })
	add("Longest repeat (bases)", func(g *genome) string { return number(g.Stats.LongestRepeat) })
	add(fmt.Sprintf("Covered by repeats of %d bases or more", r.MinLength), func(g *genome) string { return percent(g.Repeated, g.Stats.Bases) })
	if len(r.genomes) == 2 {
		add(fmt.Sprintf("Covered by matches of %d bases or more with the other", r.MinLength), func(g *genome) string { return percent(g.Shared, g.Stats.Bases) })
	}
	return t
}

func pairTable(caption string, pairs []saindex.Pair, a, b *genome) pageTable {
	switch {
	case len(pairs) == 0 && a == b:
		return pageTable{Caption: a.name() + " has no repeat."}
	case len(pairs) == 0:
		return pageTable{Caption: "The two have no base in common."}
	}
	t := pageTable{IsSortable: true, Caption: caption}
	t.Head = slices.Concat([]cell{figureCell("Length"), {Text: "Kind"}}, a.placeHead("First start"), b.placeHead("Second start"))
	for _, p := range pairs {
		t.Rows = append(t.Rows, slices.Concat([]cell{numberCell(p.Length), {Text: orientation(p)}},
			a.placeCells(p.First.Record, p.First.Start), b.placeCells(p.Second.Record, p.Second.Start)))
	}
	return t
}

// sentences returns what the exact analyses found.
func (r *Report) sentences() []string {
	sentences := []string{}
	if len(r.genomes) == 2 {
		sentences = r.matchSentences()
	}
	for _, g := range r.genomes {
		sentences = append(sentences, r.sentencesOn(g)...)
	}
	return sentences
}

func (r *Report) sentencesOn(g *genome) []string {
	s := g.Stats
	if s.ACGT == 0 {
		return []string{g.name() + " holds no A, C, G or T, so there is nothing in it to analyse."}
	}
	size := fmt.Sprintf("%s has %s in %s, with %s GC.", g.name(), counted(s.Bases, "base"), counted(g.Text.Records(), "sequence"), percent(s.GC, s.ACGT))
	if s.ACGT < s.Bases {
		size += fmt.Sprintf(" That includes %s, which cannot match.", counted(s.Bases-s.ACGT, "unknown or masked base"))
	}
	repeated := fmt.Sprintf("%s has no exact repeat of %d bases or more.", g.name(), r.MinLength)
	if g.Repeated > 0 {
		repeated = fmt.Sprintf("Exact repeats of %d bases or more cover %s of %s. The longest has %s and is %s.",
			r.MinLength, percent(g.Repeated, s.Bases), g.name(), counted(g.Repeats[0].Length, "base"), orientation(g.Repeats[0]))
	}
	if k := g.Kmers; k.Total > 0 {
		repeated += fmt.Sprintf(" Of its %d-mers, %s are found nowhere else in it.", r.K, percent(k.Unique, k.Total))
	}
	return []string{size, repeated}
}

func (r *Report) matchSentences() []string {
	a, b := r.genomes[0], r.genomes[1]
	if len(r.Common) == 0 {
		return []string{fmt.Sprintf("%s and %s have no base in common.", a.name(), b.name())}
	}
	strand := "the same strand"
	if r.Common[0].Reverse {
		strand = "opposite strands"
	}
	longest := fmt.Sprintf("The longest stretch that they share has %s, on %s.", counted(r.Common[0].Length, "base"), strand)
	if len(r.Dots) == 0 {
		return []string{fmt.Sprintf("%s and %s have no exact match of %d bases or more. %s", a.name(), b.name(), r.MinLength, longest)}
	}
	sentences := []string{fmt.Sprintf("Exact matches of %d bases or more cover %s of %s and %s of %s. %s",
		r.MinLength, percent(a.Shared, a.Stats.Bases), a.name(), percent(b.Shared, b.Stats.Bases), b.name(), longest)}
	all, inverted := r.DotBases()
	if 4*inverted > 3*all && 2*b.Shared > b.Stats.Bases {
		sentences = append(sentences, fmt.Sprintf("By length, %s of the plotted matches are inverted: %s is mostly stored as the reverse complement of %s.",
			percent(inverted, all), b.name(), a.name()))
	}
	return sentences
}
