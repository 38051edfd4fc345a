package load

import (
	"strings"
	"testing"

	"github.com/sufseq/sufseq/fasta"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
)

func TestLimitsAreRefusedWithTheirLine(t *testing.T) {
	t.Parallel()
	for content, want := range map[string]string{
		">a\nA\n>b\nA\n>c\nA\n":  "f:5: more records than the limit",
		">a\nACGT\n>b\nACGTAC\n": "f:3: the input is longer than the limit",
	} {
		err := limits{records: 2, positions: 10}.load(t.Context(), new(dna.Builder), memory.NewMeter(t.Context()), fasta.NewReader(strings.NewReader(content), "f"), nil)
		if err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
