package align_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/fasta"
	"github.com/sufseq/sufseq/saindex"
)

func read(bases string) *saindex.Text {
	text, err := saindex.Read(context.Background(), fasta.NewReader(strings.NewReader(bases), "example"), saindex.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	return text
}

func ExampleReference_Match() {
	ctx := context.Background()
	ref, err := align.NewReference(ctx, read("CCGATTACAT"), align.MatchOptions{MinLength: 5})
	if err != nil {
		log.Fatal(err)
	}
	_, err = ref.Match(ctx, read("CTGTAATCA"), func(p saindex.Pair) error {
		_, err := fmt.Println(p.First.Start, p.Second.Start, p.Length, p.Reverse)
		return err
	})
	ref.Close()
	if err != nil {
		log.Fatal(err)
	}
	// Output: 2 1 7 true
}

func ExampleAligner_Align() {
	ctx := context.Background()
	aligner, err := align.NewAligner(ctx, read("GATTACAGGCTTAACCGTATGCAAGTCCATTTGACGGATCAGCTAGGCTA"), align.AlignOptions{})
	if err != nil {
		log.Fatal(err)
	}
	comparison, err := aligner.Align(ctx, read("GATTACAGGCTTAACCGTATGCAAGACCATTGACGGATCAGCTAGGCTA"))
	aligner.Close()
	if err != nil {
		log.Fatal(err)
	}
	for _, a := range comparison.Alignments {
		fmt.Printf("%s %.0f%%\n", a.CIGAR(), a.Identity())
	}
	for v := range comparison.Variants() {
		fmt.Println(v.Start, v.Ref, v.Alt)
	}
	// Output:
	// 25=1X3=1D20= 96%
	// 25 T A
	// 28 AT A
}

func ExampleComparison_Structure() {
	const (
		before = "GATTACAGGCTTAACCGTATGCAAGTCCATTTGACGGATCAGCTAGGCTACCGTTAGAGC"
		lost   = "ATGGCCTATCGAATCCGGTACTTGACCAGTGGATTCAACGTCTAGGATCCATGCTTAGGT"
		after  = "TCAGGTACCATGAGCTTGCAAATCGGCTGATTCCAGAGTTACGCATGGTCAACTGGATAC"
	)
	ctx := context.Background()
	aligner, err := align.NewAligner(ctx, read(before+lost+after), align.AlignOptions{Many: true})
	if err != nil {
		log.Fatal(err)
	}
	comparison, err := aligner.Align(ctx, read(before+after))
	aligner.Close()
	if err != nil {
		log.Fatal(err)
	}
	for _, e := range comparison.Structure() {
		fmt.Println(e.Kind, e.Ref.Start, e.Ref.End)
	}
	// Output: deletion 60 120
}
