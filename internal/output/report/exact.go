package report

import (
	"fmt"
	"slices"

	"github.com/sufseq/sufseq/repeats/kmer"
	"github.com/sufseq/sufseq/saindex"
)

// exactSections show the repeats, k-mers and matches of one or two genomes.
func (r *Report) exactSections() []section {
	longest, density := section{Title: "Longest repeats"}, section{Title: "Repeat density"}
	for i, g := range r.genomes {
		longest.Tables = append(longest.Tables, pairTable("In "+g.name()+".", g.repeats, g, g))
		density.Figures = append(density.Figures, r.densityFigure(i))
	}
	statistics := section{Title: "Sequence statistics", Tables: []pageTable{r.statisticsTable()}}
	kmers := section{Title: "k-mers", Figures: []figure{r.spectrumFigure(), r.uniquenessFigure()}}
	dots := section{Title: "Dot plot of repeats", Figures: []figure{r.dotFigure()}}
	if len(r.genomes) == 1 {
		return []section{density, longest, dots, kmers, statistics}
	}
	a, b := r.genomes[0], r.genomes[1]
	dots.Title, dots.Notes = "Exact matches", r.comparisonFindings()
	dots.Tables = []pageTable{pairTable(fmt.Sprintf("The longest. The first start is in %s, and the second in %s.", a.name(), b.name()), r.common, a, b)}
	return []section{statistics, dots, density, longest, kmers}
}

func (r *Report) statisticsTable() pageTable {
	t := pageTable{Head: []cell{{}}}
	for _, g := range r.genomes {
		t.Head = append(t.Head, cell{g.name(), true})
	}
	add := func(label string, value func(g *genome) string) {
		row := []cell{{Text: label}}
		for _, g := range r.genomes {
			row = append(row, cell{value(g), true})
		}
		t.Rows = append(t.Rows, row)
	}
	add("Sequences", func(g *genome) string { return number(g.Text.Records()) })
	add("Bases", func(g *genome) string { return number(g.stats.Bases) })
	add("N50", func(g *genome) string { return number(g.outline.n50) })
	add("A, C, G or T", func(g *genome) string { return number(g.stats.ACGT) })
	add("GC content", func(g *genome) string { return percent(g.stats.GC, g.stats.ACGT) })
	add(fmt.Sprintf("Distinct %d-mers", r.K), func(g *genome) string { return number(kmer.Summarize(r.K, g.spectrum).Distinct) })
	add("Distinct substrings", func(g *genome) string { return grouped(g.stats.DistinctSubstrings.String()) })
	add("Longest repeat (bases)", func(g *genome) string { return number(g.stats.LongestRepeat) })
	add(fmt.Sprintf("Covered by repeats of %d bases or more", r.MinLength), func(g *genome) string { return percent(g.repeated, g.stats.Bases) })
	if len(r.genomes) == 2 {
		add(fmt.Sprintf("Covered by matches of %d bases or more with the other", r.MinLength), func(g *genome) string { return percent(g.shared, g.stats.Bases) })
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
	t.Head = slices.Concat([]cell{{"Length", true}, {Text: "Kind"}}, a.placeHead("First start"), b.placeHead("Second start"))
	for _, p := range pairs {
		t.Rows = append(t.Rows, slices.Concat([]cell{numberCell(p.Length), {Text: orientation(p)}},
			a.placeCells(p.First.Record, p.First.Start), b.placeCells(p.Second.Record, p.Second.Start)))
	}
	return t
}
