// Command examples writes the simulated files of testdata/examples, from a fixed seed. Run it from the
// top of the project. testdata/README.md says what is planted in each.
package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"

	"github.com/ulikunitz/xz"

	"github.com/sufseq/sufseq/fasta"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
	"github.com/sufseq/sufseq/saindex"
)

func main() {
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	source, err := os.ReadFile("testdata/G27.fa.gz")
	if err != nil {
		return err
	}
	g27, err := saindex.Read(context.Background(), fasta.NewReader(bytes.NewReader(source), "G27"), saindex.ReadOptions{})
	if err != nil {
		return err
	}
	rng, genome := rand.New(rand.NewPCG(1, 1)), g27.Bases(0, 100_000, 200_000)
	draft := withSNPs(genome, 5000, 10, 9000)
	ward := withSNPs(genome, 1000, 3, 7001)
	return errors.Join(
		write("reads.fa.xz", "read", reads(rng, genome)...),
		write("draft.fa.xz", "contig", draft[:40_000], oracle.ReverseComplement(draft[42_000:])),
		write("patient1.fa.xz", "chromosome", genome),
		write("patient2.fa.xz", "chromosome", ward),
		write("patient3.fa.xz", "chromosome", withSNPs(ward, 2000, 2, 7001)),
		write("patient4.fa.xz", "chromosome", withSNPs(genome, 300, 200, 490)),
	)
}

// withSNPs changes so many bases, a step apart.
func withSNPs(genome string, first, count, step int) string {
	letters := []byte(genome)
	for i := range count {
		p := first + i*step
		letters[p] = "CGTA"[strings.IndexByte("ACGT", letters[p])]
	}
	return string(letters)
}

// reads come in the order of the genome, which compresses well.
func reads(rng *rand.Rand, genome string) (all []string) {
	const length, depth, errorRate = 150, 30, 0.005
	for start := range len(genome) - length + 1 {
		for range depth {
			if rng.IntN(length) > 0 {
				continue
			}
			read := oracle.Substitute(rng, genome[start:][:length], errorRate)
			all = append(all, []string{read, oracle.ReverseComplement(read)}[rng.IntN(2)])
		}
	}
	return all
}

func write(file, name string, records ...string) error {
	var packed bytes.Buffer
	w, err := xz.NewWriter(&packed)
	if err != nil {
		return err
	}
	for i, record := range records {
		if _, err := fmt.Fprintf(w, ">%s%d\n%s\n", name, i+1, record); err != nil {
			return err
		}
	}
	return errors.Join(w.Close(), os.WriteFile(filepath.Join("testdata", "examples", file), packed.Bytes(), 0o644))
}
