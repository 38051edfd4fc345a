package format

import (
	"math"
	"strconv"

	"github.com/sufseq/sufseq/align/collection"
	"github.com/sufseq/sufseq/internal/output/table"
)

// Distances begins a row for each pair. names has each genome's.
func (o Output) Distances(names []string, onlyTrusted, withCompared bool) RowWriter[collection.Pair] {
	columns := "a b identity share_a share_b snps"
	if withCompared {
		columns += " compared"
	}
	t := o.Table(columns)
	return RowWriter[collection.Pair]{func(p collection.Pair) error {
		if onlyTrusted {
			p.SNPs, p.Compared = p.TrustedSNPs, p.TrustedCompared
		}
		t.Text(names[p.A]).Text(names[p.B]).Float(p.Identity, identityDecimals).Float(p.ShareA, shareDecimals).Float(p.ShareB, shareDecimals)
		if p.IsRelated() {
			t.Int(p.SNPs)
		} else {
			t.Missing()
		}
		if withCompared {
			t.Int(p.Compared)
		}
		return t.End()
	}, t.Close}
}

// Clusters writes each genome's cluster, counting from 1, and its size.
func (o Output) Clusters(names []string, clusters []int) error {
	sizes := make([]int, len(clusters))
	for _, cluster := range clusters {
		sizes[cluster]++
	}
	t, genome := o.Table("genome cluster size"), 0
	return table.Rows(t, clusters, func(cluster int) {
		t.Text(names[genome]).Int(cluster + 1).Int(sizes[cluster])
		genome++
	})
}

// A Measure is what a square table holds.
type Measure string

// The measures.
const (
	Identity Measure = "identity"
	SNPs     Measure = "snps"
)

// Of returns a pair's figure, or NaN. A matrix shows no shares, so it has SNPs only for a linked pair.
func (m Measure) Of(p collection.Pair, onlyTrusted bool) float64 {
	switch {
	case m == Identity:
		return p.Identity
	case !p.IsLinked:
		return math.NaN()
	case onlyTrusted:
		return float64(p.TrustedSNPs)
	}
	return float64(p.SNPs)
}

// Matrix begins a table with a row and a column for each sample.
func (o Output) Matrix(samples []string, measure Measure) RowWriter[[]float64] {
	t := table.NewNamed(o.Writer, o.style(), append([]string{"sample"}, samples...))
	return RowWriter[[]float64]{func(figures []float64) error {
		t.Text(samples[0])
		samples = samples[1:]
		for _, figure := range figures {
			if measure == SNPs && !math.IsNaN(figure) {
				t.Int(int(figure))
			} else {
				t.Float(figure, identityDecimals)
			}
		}
		return t.End()
	}, t.Close}
}

// PHYLIP is Matrix for tree builders, with the share of columns that do not match in place of an
// identity. Names may be of any length, and a space follows each.
func (o Output) PHYLIP(samples []string, measure Measure) RowWriter[[]float64] {
	const divergenceDecimals = 8
	out := newStream(o.Writer)
	out.printf("%d\n", len(samples))
	var line []byte
	return RowWriter[[]float64]{func(figures []float64) error {
		out.printf("%-10s", samples[0])
		samples, line = samples[1:], line[:0]
		for _, figure := range figures {
			switch line = append(line, ' '); {
			case math.IsNaN(figure):
				line = append(line, "NA"...)
			case measure == SNPs:
				line = strconv.AppendInt(line, int64(figure), 10)
			default:
				line = strconv.AppendFloat(line, 1-figure/100, 'f', divergenceDecimals, 64)
			}
		}
		return out.put(append(line, '\n'))
	}, out.Close}
}

// Newick writes a tree. names has each genome's, without any character that the format reserves.
func (o Output) Newick(names []string, top *collection.Node) error {
	out := newStream(o.Writer)
	var spell func(*collection.Node)
	spell = func(node *collection.Node) {
		if len(node.Children) == 0 {
			out.printf("%s", names[node.Genome])
			return
		}
		separator := "("
		for _, child := range node.Children {
			out.printf("%s", separator)
			spell(child)
			// Some readers take no exponent.
			const decimals = 1e10
			out.printf(":%s", strconv.FormatFloat(math.Round(child.Length*decimals)/decimals, 'f', -1, 64))
			separator = ","
		}
		out.printf(")")
	}
	spell(top)
	out.printf(";\n")
	return out.Close(nil)
}

// ConstantSites writes the counts of A, C, G and T, as IQ-TREE's -fconst takes them.
func (o Output) ConstantSites(counts [4]int) error {
	out := newStream(o.Writer)
	out.printf("%d,%d,%d,%d\n", counts[0], counts[1], counts[2], counts[3])
	return out.Close(nil)
}
