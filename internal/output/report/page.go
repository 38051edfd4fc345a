package report

import (
	"bytes"
	"cmp"
	_ "embed"
	"fmt"
	"html/template"
	"slices"

	"github.com/sufseq/sufseq/repeats/kmer"
	"github.com/sufseq/sufseq/saindex"
)

//go:embed page.html
var pageTemplate string

type page struct {
	Title, Command, Version string
	ForwardOnly             bool
	Findings                []string
	Sections                []section
}

type section struct {
	Title   string
	Tables  []pageTable
	Figures []figure
}

// A pageTable without rows shows only its caption.
type pageTable struct {
	Caption string
	Head    []cell
	Rows    [][]cell
}

type cell struct {
	Text     string
	IsNumber bool
}

// Inline returns the figure as an element. The plotting library has escaped its text.
func (f figure) Inline() template.HTML {
	_, element, _ := bytes.Cut(f.SVG, []byte("<svg"))
	return template.HTML("<svg" + string(element))
}

func (r *Report) sections() ([]section, error) {
	var failure error
	drawn := func(f figure, err error) []figure {
		failure = cmp.Or(failure, err)
		return []figure{f}
	}
	longest, density := section{Title: "Longest repeats"}, section{Title: "Repeat density"}
	for i, g := range r.genomes {
		longest.Tables = append(longest.Tables, pairTable("In "+g.name()+".", g.repeats, g, g))
		density.Figures = append(density.Figures, drawn(r.densityFigure(i))...)
	}
	sections := []section{
		{Title: "Sequence statistics", Tables: []pageTable{r.statisticsTable()}},
		{Title: "k-mer spectrum", Figures: drawn(r.spectrumFigure())},
		{Title: "Unique k-mers", Figures: drawn(r.uniquenessFigure())},
		longest, density,
	}
	dotPlot := section{Title: "Dot plot of repeats", Figures: drawn(r.dotFigure())}
	if len(r.genomes) == 1 {
		return append(sections, dotPlot), failure
	}
	a, b := r.genomes[0], r.genomes[1]
	dotPlot.Title = "Dot plot"
	common := pairTable(fmt.Sprintf("The first start is in %s, and the second in %s.", a.name(), b.name()), r.common, a, b)
	return append(sections, section{Title: "Longest common substrings", Tables: []pageTable{common}}, dotPlot), failure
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
	if len(pairs) == 0 && a == b {
		return pageTable{Caption: a.name() + " has no repeat."}
	} else if len(pairs) == 0 {
		return pageTable{Caption: "The two have no base in common."}
	}
	// A genome of one sequence needs no column to name it.
	place := func(g *genome, sequence, start string) []cell {
		return []cell{{Text: sequence}, {start, true}}[2-min(g.Text.Records(), 2):]
	}
	t := pageTable{Caption: caption, Head: slices.Concat([]cell{{"Length", true}, {Text: "Kind"}},
		place(a, "Sequence", "First start"), place(b, "Sequence", "Second start"))}
	for _, p := range pairs {
		t.Rows = append(t.Rows, slices.Concat([]cell{{number(p.Length), true}, {Text: orientation(p)}},
			place(a, a.recordName(p.First), number(p.First.Start)), place(b, b.recordName(p.Second), number(p.Second.Start))))
	}
	return t
}

func (r *Report) html(sections []section) ([]byte, error) {
	title := r.genomes[0].name()
	if len(r.genomes) == 2 {
		title += " and " + r.genomes[1].name()
	}
	parsed, err := template.New("page").Parse(pageTemplate)
	if err != nil {
		return nil, err
	}
	var b bytes.Buffer
	err = parsed.Execute(&b, page{title, visible(r.Command), r.Version, r.ForwardOnly, r.findings(), sections})
	return b.Bytes(), err
}
