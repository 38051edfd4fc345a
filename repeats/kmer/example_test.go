package kmer_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/sufseq/sufseq/fasta"
	"github.com/sufseq/sufseq/repeats/kmer"
	"github.com/sufseq/sufseq/saindex"
)

func read(bases string) *saindex.Text {
	text, err := saindex.Read(context.Background(), fasta.NewReader(strings.NewReader(bases), "example"), saindex.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	return text
}

func ExampleHistogram() {
	bins, err := kmer.Histogram(context.Background(), read("AAAAAGGC"), 3, saindex.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n", bins)
	// Output: [{Multiplicity:1 Kmers:3} {Multiplicity:3 Kmers:1}]
}

func ExampleAssess() {
	reads := func(c *kmer.Counter) error { return c.Add(read("GATTACAGGAT")) }
	a, err := kmer.Assess(context.Background(), read("GATTACAGGCT"), reads, 5, kmer.AssessOptions{MinCount: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d of %d windows are in no read: QV %.1f\n", a.Missing, a.Kmers, a.QV())
	// Output: 2 of 7 windows are in no read: QV 11.9
}
