package genes_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/align/genes"
	"github.com/sufseq/sufseq/fasta"
	"github.com/sufseq/sufseq/saindex"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func Example() {
	ctx := context.Background()
	read := func(content string) *saindex.Text {
		return must(saindex.Read(ctx, fasta.NewReader(strings.NewReader(content), "example"), saindex.ReadOptions{}))
	}
	ref := read(">chr\nCCATGAGTTGGAAACTGGATGAGTTTGGCCATATCAACTAACC\n")
	mutant := read(">mutant\nCCATGAGTTGGAAACTGGGTGAGTTTGGCCATATCAACTAACC\n")
	annotation := must(genes.Read(ctx, strings.NewReader("chr\t.\tCDS\t3\t41\t.\t+\t0\tgene=abcD\n"), "example.gff3"))
	laid := must(annotation.Map(ref, genes.Options{}))

	aligner := must(align.NewAligner(ctx, ref, align.AlignOptions{}))
	defer aligner.Close()
	for e := range laid.Effects(mutant, must(aligner.Align(ctx, mutant))) {
		fmt.Println(e.Gene.Name, e.Term, e.Change)
	}
	// Output: abcD missense_variant D6G
}
