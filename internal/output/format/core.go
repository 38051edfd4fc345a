package format

import (
	"iter"
	"slices"
)

// Core writes an alignment as FASTA. rows yields each name's letters, by its index.
func (o Output) Core(names []string, rows iter.Seq2[int, []byte]) error {
	out := newStream(o.Writer)
	for i, letters := range rows {
		out.printf(">%s\n", names[i])
		for line := range slices.Chunk(letters, fastaLineWidth) {
			out.printf("%s\n", line)
		}
	}
	return out.Close(nil)
}
