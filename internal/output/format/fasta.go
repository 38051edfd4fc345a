package format

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/lazy"
	"github.com/sufseq/sufseq/internal/job/progress"
	"github.com/sufseq/sufseq/internal/output/table"
	"github.com/sufseq/sufseq/saindex"
)

// fastaLineWidth is the number of letters on a line of FASTA.
const fastaLineWidth = 80

// earlierTurn matches what an earlier rotation put in a description, which no longer holds.
var earlierTurn = lazy.Regexp(`^offset=\d+ strand=[+-]( |$)`)

// Rotations writes each record of text as FASTA, turned by its rotation. It tells task of
// the bases written.
func (o Output) Rotations(text *saindex.Text, rotations []saindex.Rotation, task progress.Task) error {
	out := newStream(o.Writer)
	var line []byte
	for record, rotation := range rotations {
		line = fmt.Appendf(line[:0], ">%s offset=%d strand=%s", text.Name(record), rotation.Offset, table.Sign(rotation.Reverse))
		if description := earlierTurn().ReplaceAllString((*dna.Text)(text).Note(record).Description, ""); description != "" {
			line = fmt.Append(line, " ", description)
		}
		for from := 0; len(line) > 0; from += fastaLineWidth {
			if err := out.put(append(line, '\n')); err != nil {
				return err
			}
			line = text.AppendRotated(line[:0], record, rotation, from, min(from+fastaLineWidth, text.Len(record)))
			task.Add(len(line))
		}
	}
	return out.Close(nil)
}

// Core writes an alignment as FASTA. rows yields each name's letters, by its index.
func (o Output) Core(names []string, rows iter.Seq2[int, []byte]) error {
	out := newStream(o.Writer)
	for i, letters := range rows {
		out.printf(">%s\n", names[i])
		for line := range slices.Chunk(letters, fastaLineWidth) {
			if err := cmp.Or(out.put(line), out.put([]byte{'\n'})); err != nil {
				return err
			}
		}
	}
	return out.Close(nil)
}
