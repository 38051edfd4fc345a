package report

import (
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/output/table"
)

// Outline is a genome's size and contiguity, which outlive its sequences.
type Outline struct {
	file                       string
	sequences, bases, acgt, gc int
	// Half of the bases lie in the l50 longest sequences, of which the shortest has n50.
	longest, n50, l50 int
}

// OutlineOf measures a genome.
func OutlineOf(in Input) Outline {
	o := Outline{file: in.File, sequences: in.Text.Records()}
	packed := (*dna.Text)(in.Text)
	o.acgt, o.gc = packed.Composition(0, packed.ForwardLen())
	lengths := make([]int, o.sequences)
	for record := range lengths {
		lengths[record] = in.Text.Len(record)
		o.bases += lengths[record]
	}
	slices.Sort(lengths)
	for sum := 0; 2*sum < o.bases; sum += o.n50 {
		o.l50++
		o.n50 = lengths[len(lengths)-o.l50]
		o.longest = max(o.longest, o.n50)
	}
	return o
}

// addOutlines writes a table, and a MultiQC section, with a row for each genome.
func addOutlines(s *fileSet, labels []label, outlines []Outline) {
	addTable(s, "assemblies.tsv", "file sequences bases n50 l50 longest gc", outlines, func(t *table.Writer, o Outline) {
		t.Text(o.file).Int(o.sequences).Int(o.bases).Int(o.n50).Int(o.l50).Int(o.longest).Ratio(100*o.gc, o.acgt, 2)
	})
	rows := map[string]row{}
	for i, o := range outlines {
		rows[labels[i].sample()] = row{"N50": float64(o.n50), "L50": float64(o.l50), "Longest sequence": float64(o.longest), "Size": float64(o.bases)}
	}
	addSection(s, "contiguity", "Contiguity", "Half of the bases lie in the L50 longest sequences, of N50 bases or more.", plotConfig{}, rows)
}
