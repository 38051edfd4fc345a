//go:build long && !race

package cli_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
)

// Each command runs within the figure that --dry-run gives, on genomes so large that its
// arrays outweigh the fixed part of that figure.
func TestPeakStaysWithinTheDryRunFigure(t *testing.T) {
	if testing.Short() {
		t.Skip("it sorts genomes of some megabases")
	}
	t.Parallel()
	dir := t.TempDir()
	rng := rand.New(rand.NewPCG(1, 1))
	genome := oracle.Random(rng, "ACGT", 12_000_000)
	var features strings.Builder
	for start := 1; start < 11_000_000; start += 200 {
		fmt.Fprintf(&features, "b\t.\tCDS\t%d\t%d\t.\t+\t0\tID=cds%[1]d;gene=g%[1]d;product=hypothetical protein\n", start, start+179)
	}
	var viruses strings.Builder
	for i := range 1000 {
		fmt.Fprintf(&viruses, ">v%d\n%s\n", i, oracle.Substitute(rng, genome[:3000], 0.003))
	}
	for name, content := range map[string]string{
		"a.fa":        ">a\n" + genome + "\n>copy\n" + genome[:4_000_000],
		"b.fa":        ">b\n" + oracle.Satellite(rng, genome, 1),
		"far.fa":      ">far\n" + oracle.Mutate(rng, genome, 0.14),
		"plastome.fa": ">p\n" + genome[:900_000] + oracle.ReverseComplement(genome[500_000:800_000]),
		"letter.fa":   ">letter\n" + strings.Repeat("A", 3_000_000),
		"places.tsv":  "a 5 copy 77",
		"virus.fa":    ">v\n" + genome[:3000],
		"viruses.fa":  viruses.String(),
		"b.gff3":      features.String(),
	} {
		harness.Must(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600))
	}
	for _, args := range []string{
		"stats a.fa", "stats letter.fa", "unique -k 20 a.fa", "index a.fa -o a.index", "index --check a.index",
		"lce --pairs places.tsv a.fa", "locate -p GATTACAGG -p TTGACCAGT -p CCATGGACA a.fa", "locate -m 2 -p GATTACAGGATC a.index",
		"repeats a.fa", "repeats -l 22 --families a.fa", "repeats letter.fa", "repeats --per-sequence a.fa", "tandems a.fa", "rotate a.fa",
		"qv --errors a.fa b.fa", "kmers --min-count 2 a.fa", "kmers a.fa", "kmers -k 40 b.fa", "kmers -k 15..25 a.fa", "kmers --per-sequence a.fa",
		"qv --per-sequence a.fa --haplotype far.fa b.fa", "tandems --inexact --format bed --topology circular a.fa", "tandems --inexact --max-period 1000000 letter.fa",
		"lcs a.fa b.fa", "matches a.fa b.fa", "matches --mode mum --summary a.fa b.fa b.fa", "report letter.fa -o report",
		"repeats -l 60 -m 2 a.fa", "repeats --topology circular a.fa", "matches --topology circular b.fa b.fa", "repeats --quadripartite plastome.fa",
		"kmers -k 15..25 --topology circular b.fa", "amplicons -m 1 --forward GATTACAGGA --reverse TTGACCAGTC a.fa",
		"report plastome.fa --topology circular --reads b.fa -o report", "report plastome.fa b.fa -o report", "report b.fa plastome.fa b.fa -o report",
		"diff a.fa b.fa b.fa", "align --format paf a.fa far.fa", "diff --summary a.fa far.fa", "align letter.fa letter.fa", "distances b.fa a.fa b.fa",
		"diff b.fa far.fa far.fa far.fa", "distances --reference b.fa --tree snps far.fa a.fa b.fa", "diff --per-sequence --full b.fa a.fa",
		"report --per-sequence --reference virus.fa viruses.fa -o report", "diff --genes --annotation b.gff3 b.fa far.fa", "diff --genes --format vcf --annotation b.gff3 b.fa a.fa",
	} {
		var need, peak int64
		figure, _ := harness.Shell(t, dir, "sufseq "+args+" -t 2 --dry-run | tail -1")
		_, err := fmt.Sscan(figure, &need)
		harness.Must(t, err)
		_, said := harness.Shell(t, dir, fmt.Sprintf("sufseq-peak %s -q -t 2 --memory %d >/dev/null", args, need))
		_, err = fmt.Sscanf(said, "VmHWM: %d kB", &peak)
		harness.Must(t, err)
		t.Logf("%s: %d MiB of %d", args, peak>>10, need>>20)
		if peak<<10 > need {
			t.Errorf("%s peaked at %d bytes, above the %d of --dry-run", args, peak<<10, need)
		}
	}
}
