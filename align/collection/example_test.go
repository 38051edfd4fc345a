package collection_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/sufseq/sufseq/align/collection"
	"github.com/sufseq/sufseq/fasta"
	"github.com/sufseq/sufseq/saindex"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// isolate returns a made-up genome with a G at some places, where the reference has an A.
func isolate(name string, snps ...int) collection.Genome {
	rng, bases := rand.New(rand.NewPCG(1, 1)), make([]byte, 5000)
	for i := range bases {
		bases[i] = "ACGT"[rng.IntN(4)]
		if i%500 == 0 {
			bases[i] = 'A'
		}
	}
	for _, p := range snps {
		bases[p] = 'G'
	}
	text, err := saindex.Read(context.Background(), fasta.NewReader(strings.NewReader(string(bases)), name), saindex.ReadOptions{})
	check(err)
	return collection.Genome{Name: name, Text: text}
}

func Example() {
	ctx, ref, opts := context.Background(), isolate("ref").Text, collection.Options{}
	sources := []collection.Source{
		collection.Hold(isolate("ward1", 500)),
		collection.Hold(isolate("ward2", 500, 1000)),
		collection.Hold(isolate("other", 2000, 3000, 4000)),
	}
	genomes := collection.New(ctx, ref, opts)
	check(collection.Compare(ctx, ref, slices.Values(sources), opts, genomes.Add))
	for site := range genomes.Sites() {
		fmt.Println(site.Start, site.Alleles, site.Genotypes, site.Doubts)
	}

	d, err := genomes.Distances(ctx)
	check(err)
	check(d.Pairs(ctx, func(p collection.Pair) error {
		_, err := fmt.Println(d.Names[p.A], d.Names[p.B], p.TrustedSNPs)
		return err
	}))
	clusters, err := d.Clusters(ctx, 2)
	check(err)
	fmt.Println("clusters:", clusters)
	top, _, err := d.Tree(ctx, collection.TrustedSNPs)
	check(err)
	for _, leaf := range top.Children {
		fmt.Println("branch:", d.Names[leaf.Genome], leaf.Length)
	}
	// Output:
	// 500 [A G] [1 1 0] PASS
	// 1000 [A G] [0 1 0] PASS
	// 2000 [A G] [0 0 1] PASS
	// 3000 [A G] [0 0 1] PASS
	// 4000 [A G] [0 0 1] PASS
	// ward1 ward2 1
	// ward1 other 4
	// ward2 other 5
	// clusters: [0 0 1]
	// branch: ward1 0
	// branch: ward2 1
	// branch: other 4
}
