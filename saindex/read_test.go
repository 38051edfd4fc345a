package saindex_test

import (
	"strings"
	"testing"

	"github.com/biogo/biogo/alphabet"
	"github.com/biogo/biogo/io/seqio/fastq"
	"github.com/biogo/biogo/seq/linear"

	"github.com/sufseq/sufseq/fasta"
	"github.com/sufseq/sufseq/saindex"
)

// This pins what the comment of ReadBiogo says of the two readers.
func TestOnlyBiogoDropsARecordCutBeforeItsPlusLine(t *testing.T) {
	t.Parallel()
	const first, refused = "@a\nAC\n+\nII\n", -1
	records := func(text *saindex.Text, err error) int {
		if err != nil {
			return refused
		}
		return text.Records()
	}
	for second, want := range map[string]struct{ biogo, own int }{
		"@b\nGT\n+\nII\n\n": {2, 2},
		"@b":                {1, refused},
		"@b\nGT\n":          {1, refused},
		"@b\nGT\n+\n":       {refused, refused},
	} {
		theirs := fastq.NewReader(strings.NewReader(first+second), linear.NewQSeq("", nil, alphabet.DNA, alphabet.Sanger))
		if got := records(saindex.ReadBiogo(t.Context(), theirs, saindex.ReadOptions{})); got != want.biogo {
			t.Errorf("%q through biogo: got %d records, want %d", second, got, want.biogo)
		}
		ours := fasta.NewReader(strings.NewReader(first+second), "f")
		if got := records(saindex.Read(t.Context(), ours, saindex.ReadOptions{})); got != want.own {
			t.Errorf("%q through fasta: got %d records, want %d", second, got, want.own)
		}
	}
}
