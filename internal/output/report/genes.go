package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sufseq/sufseq/align/genes"
	"github.com/sufseq/sufseq/internal/findings"
)

// listedGenes is the most changed genes on the page.
const listedGenes = 300

// addGenesTo says how many genes change, and how gravely.
func (c *comparison) addGenesTo(o *opening) {
	g := c.Genes
	o.Details = append(o.Details, countFigure("changed_genes", "Changed genes", len(g.Changed)), countFigure("disrupted_genes", "Disrupted genes", g.Disrupted),
		countFigure("unexamined_genes", "Genes not compared in full", g.Unexamined))
	var kinds []string
	for _, kind := range []struct {
		genes int
		words string
	}{
		{g.Disrupted, "lost or disrupted"}, {g.Altered, "with other amino acids"}, {len(g.Changed) - g.Disrupted - g.Altered, "with no known change to a protein"},
	} {
		if kind.genes > 0 {
			kinds = append(kinds, number(kind.genes)+" "+kind.words)
		}
	}
	answer := "No trusted variant or large difference touches a gene."
	if len(kinds) > 0 {
		answer = fmt.Sprintf("Trusted variants and large differences touch %s: %s.", counted(len(g.Changed), "gene"), inWords(kinds))
	}
	if g.Doubted > 0 {
		answer += fmt.Sprintf(" Doubtful variants alone touch %s, which diff --genes lists.", counted(g.Doubted, "gene"))
	}
	o.Answers = append(o.Answers, answer)
	if g.Unexamined > 0 {
		o.Cautions = append(o.Cautions, fmt.Sprintf("%s more could not be compared in full, and may be changed or lost. "+
			"Gaps between contigs hide genes, and so do runs of N; unaligned.tsv has the longer stretches.", counted(g.Unexamined, "gene")))
	}
}

func (c *comparison) geneTable() pageTable {
	const productLetters = 80
	changed := c.Genes.Changed
	t := pageTable{IsSortable: true}
	t.Caption = "The gravest first, from the trusted variants and large differences of genes.tsv. " +
		"Confirm those that matter in the reads: an error in the middle of a contig looks the same."
	if len(changed) > listedGenes {
		t.Caption += fmt.Sprintf(" These are the first %d of %s.", listedGenes, counted(len(changed), "gene"))
	}
	t.Head = slices.Concat([]cell{{Text: "Gene"}, {Text: "Gravest effect"}, {Text: "Changes"}}, c.ref.placeHead("At"), []cell{{Text: "Product"}})
	for _, g := range changed[:min(len(changed), listedGenes)] {
		first := g.Gravest[0]
		t.Rows = append(t.Rows, slices.Concat(
			[]cell{
				{Text: shortened(cmp.Or(first.Gene.Name, first.Gene.LocusTag, first.Gene.ID, missing), nameWidth)},
				{Text: first.Term.String(), Rank: int(genes.Ablation-first.Term) + 1}, {Text: changesOf(g)},
			},
			c.ref.placeCells(first.Record, first.Start), []cell{{Text: shortened(first.Gene.Product, productLetters)}}))
	}
	return t
}

func changesOf(g *findings.ChangedGene) string {
	const changeLetters = 24
	var changes []string
	for _, e := range g.Gravest {
		changes = append(changes, shortened(cmp.Or(e.Change, string(e.Large), e.Ref+">"+e.Alt), changeLetters))
	}
	if g.Differences > len(changes) {
		return fmt.Sprintf("%s (%s)", strings.Join(changes, ", "), counted(g.Differences, "difference"))
	}
	return strings.Join(changes, ", ")
}
