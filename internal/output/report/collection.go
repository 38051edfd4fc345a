package report

import (
	"fmt"
	"math"
	"path/filepath"

	"github.com/sufseq/sufseq/internal/findings"
	"github.com/sufseq/sufseq/internal/output/sample"
)

// The most clusters in the page's table, and the most genomes that a sentence and a cell name.
const listedClusters, namedInSentence, namedInCell = 100, 10, 40

// genomeSet answers which of many genomes belong together.
type genomeSet struct {
	*findings.Collection
	labels []label
	// isClustered tells, by a cluster's number, whether it has more than one genome.
	isClustered map[int]bool
}

func (r *Report) addCollection() {
	c := &genomeSet{Collection: r.Collection, isClustered: map[int]bool{}}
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
	for _, cluster := range c.Clusters {
		c.isClustered[cluster.Number] = true
	}
	r.topics, r.title = append(r.topics, c), counted(len(c.labels), "genome")
	r.Warnings = append(r.Warnings, c.cautions()...)
}

func (c *genomeSet) files() (files []string) {
	for _, m := range c.Members {
		files = append(files, m.File)
	}
	return files
}

func (c *genomeSet) namesOf(genomes []int) (names []string) {
	for _, genome := range genomes {
		names = append(names, c.labels[genome].name())
	}
	return names
}

func (c *genomeSet) inSentence(genomes ...int) string {
	return firstInWords(c.namesOf(genomes), namedInSentence)
}

// whole names what a compared share is a share of.
func (c *genomeSet) whole() string {
	if c.Reference == "" {
		return "the longer genome"
	}
	return "the reference, " + label{text: filepath.Base(c.Reference)}.name()
}

// unplaced returns the genomes that are not in the tree: those without any link, and the rest.
func (c *genomeSet) unplaced() (alone, apart []int) {
	for genome, m := range c.Members {
		switch {
		case m.Nearest == findings.None:
			alone = append(alone, genome)
		case !m.IsPlaced:
			apart = append(apart, genome)
		}
	}
	return alone, apart
}

func (c *genomeSet) cautions() (cautions []string) {
	alone, apart := c.unplaced()
	if c.Links == 0 && c.Reference != "" {
		return []string{"No two genomes could be compared over half of " + c.whole() + ". Take one genome of their own lineage for the reference. " +
			"With --per-sequence, the first of two files is the reference; if both hold genomes, join them."}
	}
	if len(alone) > 0 && c.Links > 0 {
		cautions = append(cautions, fmt.Sprintf("These cannot be placed, and may be fragments or of another species: %s. Each shares with any other under half of %s.",
			c.inSentence(alone...), c.whole()))
	}
	if len(apart) > 0 {
		cautions = append(cautions, fmt.Sprintf("These share too little with some of the rest to be in their tree, so report on them apart: %s.", c.inSentence(apart...)))
	}
	return cautions
}

func (c *genomeSet) opening() opening {
	clustered := 0
	for _, cluster := range c.Clusters {
		clustered += len(cluster.Members)
	}
	alone, apart := c.unplaced()
	o := opening{Title: "The collection", Cautions: c.cautions(), Figures: []keyFigure{
		countFigure("genomes", "Genomes", len(c.labels)),
		countFigure("clusters", "Clusters", len(c.Clusters)).noted("at " + counted(c.ClusterSNPs, "trusted SNP") + " or fewer"),
		countFigure("clustered_genomes", "In a cluster", clustered),
		countFigure("unplaced_genomes", "Not placed", len(alone)+len(apart)).noted("in the tree"),
	}}
	o.Details = []keyFigure{countFigure("cluster_snps", "Cluster threshold", c.ClusterSNPs), countFigure("groups", "Groups", c.Groups)}
	if c.Links == 0 {
		o.Answers = []string{"There are no clusters and no tree."}
		if c.Reference == "" {
			o.Answers = []string{"No two of the genomes can be compared over half of the longer: they are unrelated, fragments, or far below 85% identity."}
		}
		return o
	}
	o.Details = append(o.Details, percentFigure("highest_identity", "Highest identity", c.HighestIdentity, 2),
		percentFigure("lowest_identity", "Lowest identity", c.LowestIdentity, 2))
	o.Answers = []string{c.clusterAnswer(), fmt.Sprintf("The threshold of %s is a choice, which --clusters changes. What counts as close depends on the species, "+
		"and on the time between the samples.", counted(c.ClusterSNPs, "SNP"))}
	return o
}

func (c *genomeSet) clusterAnswer() string {
	if len(c.Clusters) == 0 {
		closest := c.Closest[0]
		return fmt.Sprintf("There is no cluster. The closest two in the tree are %s, %s apart.",
			c.inSentence(closest.A, closest.B), counted(closest.TrustedSNPs, "trusted SNP"))
	}
	largest, which := c.Clusters[0], "The largest cluster"
	if len(c.Clusters) == 1 {
		which = "The one cluster"
	}
	answer := fmt.Sprintf("%s has %s, at most %s apart: %s.", which, counted(len(largest.Members), "genome"), counted(largest.Widest, "trusted SNP"), c.inSentence(largest.Members...))
	if largest.ToOthers != findings.None {
		answer += fmt.Sprintf(" The nearest genome outside it is %s away.", counted(largest.ToOthers, "trusted SNP"))
	}
	return answer
}

func (c *genomeSet) sections() (sections []section) {
	if len(c.Clusters) > 0 {
		sections = append(sections, section{Title: "Clusters", Tables: []pageTable{c.clusterTable()}})
	}
	if c.Links > 0 {
		sections = append(sections,
			section{Title: "Tree", Figures: c.treeFigures()},
			section{Title: "SNP distances", Figures: []figure{c.trustedSNPFigure()}, Tables: []pageTable{c.pairTable()}},
			section{Title: "Identity", Figures: []figure{c.identityFigure()}})
	}
	return append(sections, section{Title: "The genomes", Tables: []pageTable{c.genomeTable()}})
}

func (c *genomeSet) clusterTable() pageTable {
	t := pageTable{IsSortable: true, Head: []cell{
		figureCell("Cluster"), figureCell("Genomes"), figureCell("Most SNPs within"), figureCell("Fewest SNPs to others"), {Text: "Members"},
	}}
	t.Caption = fmt.Sprintf("A chain of pairs, each at most %s apart, joins a cluster, so two members may be further apart than that.", counted(c.ClusterSNPs, "trusted SNP"))
	if len(c.Clusters) > listedClusters {
		t.Caption += fmt.Sprintf(" These are the largest %d; snp_clusters.tsv has all.", listedClusters)
	}
	for _, own := range c.Clusters[:min(len(c.Clusters), listedClusters)] {
		t.Rows = append(t.Rows, []cell{
			clusterCell(own.Number), numberCell(len(own.Members)), numberCell(own.Widest), optionalCell(own.ToOthers), {Text: firstInWords(c.namesOf(own.Members), namedInCell)},
		})
	}
	return t
}

func clusterCell(number int) cell { return figureCell(fmt.Sprint(number + 1)) }

func optionalCell(n int) cell {
	if n == findings.None {
		return figureCell(missing)
	}
	return numberCell(n)
}

func (c *genomeSet) pairTable() pageTable {
	t := pageTable{IsSortable: true, Caption: "The closest pairs in the tree. Assembly or alignment could have made a doubtful SNP.", Head: []cell{
		{Text: "First"}, {Text: "Second"}, figureCell("Trusted SNPs"), figureCell("Doubtful"), figureCell("Identity"), figureCell("Bases compared"),
	}}
	for _, p := range c.Closest {
		t.Rows = append(t.Rows, []cell{
			{Text: c.labels[p.A].name()}, {Text: c.labels[p.B].name()}, numberCell(p.TrustedSNPs), numberCell(p.SNPs - p.TrustedSNPs),
			figureCell(percentage(p.Identity, 4)), numberCell(p.Compared),
		})
	}
	return t
}

// genomeTable starts with the tree's leaves in their order, by which the page's search finds them there.
func (c *genomeSet) genomeTable() pageTable {
	const searchedLetters = 150
	t := pageTable{IsSortable: true, IsSearchable: true, Head: []cell{
		{Text: "Genome"}, figureCell("Cluster"), figureCell("Compared"), {Text: "Nearest"}, figureCell("SNPs to it"),
		figureCell("Bases"), figureCell("Contigs"), figureCell("N50"), figureCell("GC"),
	}}
	t.Caption = "In the tree's order, with trusted SNPs. Compared is the most that any of a genome's pairs has in common, as a share of the longer genome."
	if c.Reference != "" {
		t.Caption = "In the tree's order, with trusted SNPs. Compared is the share of " + c.whole() + ", at which a genome has a base."
	}
	for _, genome := range c.Order {
		m, own := c.Members[genome], c.labels[genome]
		cluster, nearest := figureCell(missing), "cannot be placed"
		if c.isClustered[m.Cluster] {
			cluster = clusterCell(m.Cluster)
		}
		if m.Nearest != findings.None {
			nearest = c.labels[m.Nearest].name()
		}
		compared := fmt.Sprintf("%.1f%%", math.Floor(1000*m.Compared)/10)
		t.Rows = append(t.Rows, []cell{
			{Text: shortened(own.text+own.mark, searchedLetters)}, cluster, figureCell(compared), {Text: nearest}, optionalCell(c.snpsToNearest(genome)),
			numberCell(m.Bases), numberCell(m.Sequences), numberCell(m.N50), figureCell(percent(m.GC, m.ACGT)),
		})
	}
	return t
}

func (c *genomeSet) snpsToNearest(genome int) int {
	if nearest := c.Members[genome].Nearest; nearest != findings.None {
		return c.At(genome, nearest).TrustedSNPs
	}
	return findings.None
}
