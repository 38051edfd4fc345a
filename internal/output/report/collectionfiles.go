package report

import (
	"cmp"
	"strconv"

	"github.com/sufseq/sufseq/internal/findings"
	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/internal/output/sample"
	"github.com/sufseq/sufseq/internal/output/table"
)

func (c *genomeSet) addFiles(s *fileSet) {
	var outlines []findings.Outline
	var clusters []int
	var names []string
	for genome, m := range c.Members {
		outlines, clusters, names = append(outlines, m.Outline), append(clusters, m.Cluster), append(names, c.labels[genome].text)
	}
	s.addOutput("distances.tsv", format.Spreadsheet, c.writePairs)
	s.addOutput("trusted_snps.tsv", format.Spreadsheet, func(o format.Output) error { return c.writeMatrix(o, names) })
	s.addOutput("snp_clusters.tsv", format.Spreadsheet, func(o format.Output) error { return o.Clusters(c.files(), clusters) })
	addTable(s, "placement.tsv", "file compared_share in_tree nearest trusted_snps", c.Order, c.addPlacement)
	addTable(s, "clusters.tsv", "file", findings.Leaves(c.ByIdentity), func(t *table.Writer, genome int) { t.Text(c.Members[genome].File) })
	if c.Links > 0 {
		s.addOutput("tree.nwk", format.TSV, func(o format.Output) error { return o.Newick(sample.Distinct(names, sample.UnfitForTree), c.Tree) })
		allSNPs := c.snpFigure()
		s.add(allSNPs.File, allSNPs.write)
	}
	addOutlines(s, c.labels, outlines)
	nearest := map[string]row{}
	for genome, m := range c.Members {
		if m.Likest != findings.None {
			p := c.At(genome, m.Likest)
			nearest[c.labels[genome].sample()] = row{"Identity percent with nearest": p.Identity, "SNPs to nearest": float64(p.SNPs)}
		}
	}
	addSection(s, "nearest", "Nearest genome", "How far each genome is from the one that is most like it.", plotConfig{}, nearest)
}

func (c *genomeSet) writePairs(o format.Output) (err error) {
	w := o.Distances(c.files(), false, c.Reference != "")
	for i := 0; i < len(c.Pairs) && err == nil; i++ {
		err = w.Write(c.Pairs[i])
	}
	return w.Close(err)
}

func (c *genomeSet) writeMatrix(o format.Output, names []string) (err error) {
	// The first column is called "sample", so no other may be.
	w := o.Matrix(sample.Distinct(append([]string{"sample"}, names...), sample.UnfitForCell)[1:], format.SNPs)
	figures := make([]float64, len(names))
	for a := range names {
		for b := range names {
			figures[b] = format.SNPs.Of(c.At(a, b), true)
		}
		err = cmp.Or(err, w.Write(figures))
	}
	return w.Close(err)
}

func (c *genomeSet) addPlacement(t *table.Writer, genome int) {
	const shareDecimals = 6
	m := c.Members[genome]
	t.Text(m.File).Float(m.Compared, shareDecimals).Raw(strconv.AppendBool(nil, m.IsPlaced))
	if m.Nearest == findings.None {
		t.Missing().Missing()
	} else {
		t.Text(c.Members[m.Nearest].File).Int(c.snpsToNearest(genome))
	}
}
