package report

import (
	"fmt"
	"slices"

	"github.com/sufseq/sufseq/align/collection"
	"github.com/sufseq/sufseq/internal/findings"
	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/internal/output/sample"
	"github.com/sufseq/sufseq/internal/output/table"
)

// The most rows of a collection's tables on the page.
const listedPairs, listedGenomes = 50, 2000

// genomeSet answers which of many genomes are alike.
type genomeSet struct {
	*findings.Collection
	labels []label
}

func (r *Report) addCollection() {
	c := &genomeSet{Collection: r.Collection}
	names := sample.Names(c.files())
	copy(names, r.Names)
	namesakes := map[string]int{}
	for _, name := range names {
		own := label{text: name}
		namesakes[own.sample()]++
		if number := namesakes[own.sample()]; number > 1 {
			own.mark = fmt.Sprintf(" (%d)", number)
		}
		c.labels = append(c.labels, own)
	}
	r.topics, r.title = append(r.topics, c), counted(len(c.labels), "genome")
}

func (c *genomeSet) files() (files []string) {
	for _, o := range c.Outlines {
		files = append(files, o.File)
	}
	return files
}

func (c *genomeSet) opening() opening {
	o := opening{Title: "The collection", Figures: []keyFigure{
		countFigure("genomes", "Genomes", len(c.labels)), countFigure("groups", "Groups", len(c.Groups)).noted("of genomes that align"),
	}}
	if len(c.Related) == 0 {
		o.Answers = []string{"No two of the genomes align over half of the longer: they are unrelated, fragments, or far below 85% identity."}
		return o
	}
	closest, furthest := c.Related[0], c.Related[len(c.Related)-1]
	namesOf := func(p collection.Pair) string { return c.labels[p.A].name() + " and " + c.labels[p.B].name() }
	o.Figures = append(o.Figures, percentFigure("highest_identity", "Highest identity", closest.Identity, 2).noted(namesOf(closest)),
		percentFigure("lowest_identity", "Lowest identity", furthest.Identity, 2).noted(namesOf(furthest)))
	o.Answers = []string{fmt.Sprintf("%s of the %s align over half of the longer genome or more. The most alike are %s, which are %s apart.",
		number(len(c.Related)), counted(len(c.Pairs), "pair"), namesOf(closest), counted(closest.SNPs, "SNP"))}
	var alone []string
	for _, group := range c.Groups {
		if len(group) == 1 {
			alone = append(alone, c.labels[group[0]].name())
		}
	}
	if len(alone) > 0 {
		const mostNamed = 10
		if len(alone) > mostNamed {
			alone = append(alone[:mostNamed], number(len(alone)-mostNamed)+" more")
		}
		o.Cautions = []string{"These align with no other genome, or only in a part such as a plasmid: " + inWords(alone) + "."}
	}
	return o
}

func (c *genomeSet) sections() []section {
	genomes := section{Title: "The genomes", Tables: []pageTable{c.genomeTable()}}
	if len(c.Related) == 0 {
		return []section{genomes}
	}
	return []section{
		{Title: "Identity", Figures: []figure{c.identityFigure()}},
		{Title: "SNP distances", Figures: []figure{c.snpFigure()}, Tables: []pageTable{c.pairTable()}},
		genomes,
	}
}

func (c *genomeSet) pairTable() pageTable {
	t := pageTable{IsSortable: true, Caption: "Each pair that aligns.", Head: []cell{
		{Text: "First"}, {Text: "Second"}, {"SNPs", true}, {"Identity", true}, {"First aligned", true}, {"Second aligned", true},
	}}
	if len(c.Related) > listedPairs {
		t.Caption = fmt.Sprintf("The %d most alike of the %s that align. distances.tsv has all.", listedPairs, counted(len(c.Related), "pair"))
	}
	for _, p := range c.Related[:min(len(c.Related), listedPairs)] {
		t.Rows = append(t.Rows, []cell{
			{Text: c.labels[p.A].name()}, {Text: c.labels[p.B].name()}, numberCell(p.SNPs),
			{percentage(p.Identity, 4), true}, {percentage(100*p.ShareA, 1), true}, {percentage(100*p.ShareB, 1), true},
		})
	}
	return t
}

func (c *genomeSet) genomeTable() pageTable {
	t := pageTable{IsSortable: true, Head: []cell{{Text: "Genome"}, {"Bases", true}, {"Contigs", true}, {"N50", true}, {"GC", true}}}
	if len(c.Outlines) > listedGenomes {
		t.Caption = fmt.Sprintf("The first %s. assemblies.tsv has all.", number(listedGenomes))
	}
	for i, o := range c.Outlines[:min(len(c.Outlines), listedGenomes)] {
		t.Rows = append(t.Rows, []cell{{Text: c.labels[i].name()}, numberCell(o.Bases), numberCell(o.Sequences), numberCell(o.N50), {percent(o.GC, o.ACGT), true}})
	}
	return t
}

func (c *genomeSet) addFiles(s *fileSet) {
	s.addOutput("distances.tsv", format.Spreadsheet, func(o format.Output) error {
		w := o.Distances(c.files(), false, false)
		for _, p := range c.Pairs {
			if err := w.Write(p); err != nil {
				return err
			}
		}
		return w.Close(nil)
	})
	addTable(s, "clusters.tsv", "file", c.Tree.Leaves(), func(t *table.Writer, genome int) { t.Text(c.Outlines[genome].File) })
	addOutlines(s, c.labels, c.Outlines)
	nearest := map[string]row{}
	for _, p := range slices.Backward(c.Related) {
		for _, genome := range []int{p.A, p.B} {
			nearest[c.labels[genome].sample()] = row{"Identity percent with nearest": p.Identity, "SNPs to nearest": float64(p.SNPs)}
		}
	}
	addSection(s, "nearest", "Nearest genome", "How far each genome is from the one that is most like it.", plotConfig{}, nearest)
}
