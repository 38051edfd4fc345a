package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/sufseq/sufseq/internal/distance"
	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/internal/output/sample"
	"github.com/sufseq/sufseq/internal/output/table"
)

// The most rows of a collection's tables on the page.
const listedPairs, listedGenomes = 50, 2000

// collection answers which of many genomes are alike.
type collection struct {
	labels   []label
	outlines []Outline
	table    *distance.Table
	tree     *distance.Cluster
	// related has the pairs that align, the most alike first.
	related []distance.Pair
}

// OfCollection makes the report on three genomes or more, from the table of all their pairs.
func OfCollection(outlines []Outline, pairs *distance.Table, settings Settings) *Report {
	c := &collection{outlines: outlines, table: pairs, tree: pairs.Cluster()}
	names := sample.Names(c.files())
	copy(names, settings.Names)
	namesakes := map[string]int{}
	for _, name := range names {
		own := label{text: name}
		namesakes[own.sample()]++
		if number := namesakes[own.sample()]; number > 1 {
			own.mark = fmt.Sprintf(" (%d)", number)
		}
		c.labels = append(c.labels, own)
	}
	c.related = slices.DeleteFunc(slices.Clone(pairs.Pairs), func(p distance.Pair) bool { return math.IsNaN(p.Identity) })
	slices.SortStableFunc(c.related, func(a, b distance.Pair) int { return cmp.Compare(b.Identity, a.Identity) })
	return &Report{Settings: settings, title: counted(len(outlines), "genome"), topics: []topic{c}}
}

func (c *collection) files() (files []string) {
	for _, o := range c.outlines {
		files = append(files, o.file)
	}
	return files
}

// groups returns the genomes that are joined by a chain of related pairs, the largest group first.
func (c *collection) groups() (groups [][]int) {
	isTaken := make([]bool, len(c.labels))
	for first := range isTaken {
		if isTaken[first] {
			continue
		}
		group := []int{first}
		isTaken[first] = true
		for i := 0; i < len(group); i++ {
			for other := range isTaken {
				if !isTaken[other] && !math.IsNaN(c.table.At(group[i], other).Identity) {
					group, isTaken[other] = append(group, other), true
				}
			}
		}
		groups = append(groups, group)
	}
	slices.SortStableFunc(groups, func(a, b []int) int { return len(b) - len(a) })
	return groups
}

func (c *collection) opening() opening {
	groups := c.groups()
	o := opening{Title: "The collection", Figures: []keyFigure{
		countFigure("genomes", "Genomes", len(c.labels)), countFigure("groups", "Groups", len(groups)).noted("of genomes that align"),
	}}
	if len(c.related) == 0 {
		o.Answers = []string{"No two of the genomes align: they are unrelated, or far below 85% identity."}
		return o
	}
	closest, furthest := c.related[0], c.related[len(c.related)-1]
	namesOf := func(p distance.Pair) string { return c.labels[p.A].name() + " and " + c.labels[p.B].name() }
	o.Figures = append(o.Figures, percentFigure("highest_identity", "Highest identity", closest.Identity, 2).noted(namesOf(closest)),
		percentFigure("lowest_identity", "Lowest identity", furthest.Identity, 2).noted(namesOf(furthest)))
	o.Answers = []string{fmt.Sprintf("%s of the %s align. The most alike are %s, which are %s apart.",
		number(len(c.related)), counted(len(c.table.Pairs), "pair"), namesOf(closest), counted(int(closest.SNPs), "SNP"))}
	var alone []string
	for _, group := range groups {
		if len(group) == 1 {
			alone = append(alone, c.labels[group[0]].name())
		}
	}
	if len(alone) > 0 {
		const mostNamed = 10
		if len(alone) > mostNamed {
			alone = append(alone[:mostNamed], number(len(alone)-mostNamed)+" more")
		}
		o.Cautions = []string{"These align with no other genome: " + inWords(alone) + "."}
	}
	return o
}

func (c *collection) sections() []section {
	genomes := section{Title: "The genomes", Tables: []pageTable{c.genomeTable()}}
	if len(c.related) == 0 {
		return []section{genomes}
	}
	return []section{
		{Title: "Identity", Figures: []figure{c.identityFigure()}},
		{Title: "SNP distances", Figures: []figure{c.snpFigure()}, Tables: []pageTable{c.pairTable()}},
		genomes,
	}
}

func (c *collection) pairTable() pageTable {
	t := pageTable{IsSortable: true, Caption: "Each pair that aligns.", Head: []cell{
		{Text: "First"}, {Text: "Second"}, {"SNPs", true}, {"Identity", true}, {"First aligned", true}, {"Second aligned", true},
	}}
	if len(c.related) > listedPairs {
		t.Caption = fmt.Sprintf("The %d most alike of the %s that align. distances.tsv has all.", listedPairs, counted(len(c.related), "pair"))
	}
	for _, p := range c.related[:min(len(c.related), listedPairs)] {
		t.Rows = append(t.Rows, []cell{
			{Text: c.labels[p.A].name()}, {Text: c.labels[p.B].name()}, numberCell(int(p.SNPs)),
			{percentage(p.Identity, 4), true}, {percentage(100*p.ShareA, 1), true}, {percentage(100*p.ShareB, 1), true},
		})
	}
	return t
}

func (c *collection) genomeTable() pageTable {
	t := pageTable{IsSortable: true, Head: []cell{{Text: "Genome"}, {"Bases", true}, {"Contigs", true}, {"N50", true}, {"GC", true}}}
	if len(c.outlines) > listedGenomes {
		t.Caption = fmt.Sprintf("The first %s. assemblies.tsv has all.", number(listedGenomes))
	}
	for i, o := range c.outlines[:min(len(c.outlines), listedGenomes)] {
		t.Rows = append(t.Rows, []cell{{Text: c.labels[i].name()}, numberCell(o.bases), numberCell(o.sequences), numberCell(o.n50), {percent(o.gc, o.acgt), true}})
	}
	return t
}

func (c *collection) addFiles(s *fileSet) {
	s.addOutput("distances.tsv", format.Spreadsheet, func(o format.Output) error { return o.Distances(c.files(), c.table.Pairs) })
	addTable(s, "clusters.tsv", "file", c.tree.Leaves(), func(t *table.Writer, genome int) { t.Text(c.outlines[genome].file) })
	addOutlines(s, c.labels, c.outlines)
	nearest := map[string]row{}
	for _, p := range slices.Backward(c.related) {
		for _, genome := range []int{p.A, p.B} {
			nearest[c.labels[genome].sample()] = row{"Identity percent with nearest": p.Identity, "SNPs to nearest": p.SNPs}
		}
	}
	addSection(s, "nearest", "Nearest genome", "How far each genome is from the one that is most like it.", plotConfig{}, nearest)
}
