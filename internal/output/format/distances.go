package format

import (
	"math"

	"github.com/sufseq/sufseq/internal/distance"
	"github.com/sufseq/sufseq/internal/output/table"
)

// DistanceColumns are the columns of AddDistance.
const DistanceColumns = "a b identity share_a share_b snps"

// AddDistance adds DistanceColumns. files has each genome's.
func AddDistance(t *table.Writer, files []string, p distance.Pair) {
	t.Text(files[p.A]).Text(files[p.B]).Float(p.Identity, identityDecimals)
	t.Float(p.ShareA, shareDecimals).Float(p.ShareB, shareDecimals).Float(p.SNPs, 0)
}

// Distances writes a row for each pair.
func (o Output) Distances(files []string, pairs []distance.Pair) error {
	t := o.Table(DistanceColumns)
	return table.Rows(t, pairs, func(p distance.Pair) { AddDistance(t, files, p) })
}

// A Measure is what a square table holds.
type Measure string

// The measures.
const (
	Identity Measure = "identity"
	SNPs     Measure = "snps"
)

// Matrix writes a row and a column for each sample.
func (o Output) Matrix(samples []string, pairs *distance.Table, measure Measure) error {
	t := table.NewNamed(o.Writer, o.style(), append([]string{"sample"}, samples...))
	for a, name := range samples {
		t.Text(name)
		for b := range samples {
			if measure == SNPs {
				t.Float(pairs.At(a, b).SNPs, 0)
			} else {
				t.Float(pairs.At(a, b).Identity, identityDecimals)
			}
		}
		if err := t.End(); err != nil {
			return err
		}
	}
	return t.Close(nil)
}

// PHYLIP writes a square table of distances for tree builders: the SNPs, or the share of columns
// that do not match. Names may be of any length, and a space follows each.
func (o Output) PHYLIP(samples []string, pairs *distance.Table, measure Measure) error {
	out := newStream(o.Writer)
	out.printf("%d\n", len(samples))
	for a, name := range samples {
		out.printf("%-10s", name)
		for b := range samples {
			switch p := pairs.At(a, b); {
			case math.IsNaN(p.Identity):
				out.printf(" NA")
			case measure == SNPs:
				out.printf(" %.0f", p.SNPs)
			default:
				out.printf(" %.8f", 1-p.Identity/100)
			}
		}
		out.printf("\n")
	}
	return out.Close(nil)
}
