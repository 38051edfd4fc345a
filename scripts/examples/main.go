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

func read(file string) (*saindex.Text, error) {
	source, err := os.ReadFile(filepath.Join("testdata", file))
	if err != nil {
		return nil, err
	}
	return saindex.Read(context.Background(), fasta.NewReader(bytes.NewReader(source), file), saindex.ReadOptions{})
}

func run() error {
	g27, g27Err := read("G27.fa.gz")
	plastome, plastomeErr := read("plastome.gb.gz")
	if err := errors.Join(g27Err, plastomeErr); err != nil {
		return err
	}
	rng, genome := rand.New(rand.NewPCG(1, 1)), g27.Bases(0, 100_000, 200_000)
	draft := withSNPs(genome, 5000, 10, 9000)
	ward := withSNPs(genome, 1000, 3, 7001)
	failures := []error{
		write("reads.fa.xz", "read", reads(rng, genome)...),
		write("draft.fa.xz", "contig", draft[:40_000], oracle.ReverseComplement(draft[42_000:])),
		write("mutant.fa.xz", "plastome", mutant(plastome.Bases(0, 0, plastome.Len(0)))),
	}
	for i, patient := range []string{genome, ward, withSNPs(ward, 2000, 2, 7001), withSNPs(genome, 300, 200, 490)} {
		failures = append(failures,
			write(fmt.Sprintf("patient%d.fa.xz", i+1), "chromosome", patient),
			write(fmt.Sprintf("isolate%d.fa.xz", i+1), "contig", assembled(rng, patient)...))
	}
	return errors.Join(failures...)
}

// assembled returns ten contigs. Each has a wrong base near an end, where few reads support it.
func assembled(rng *rand.Rand, genome string) []string {
	const cuts, fromEnd = 9, 30
	contigs := oracle.Draft(rng, genome, cuts, 0)
	for i, contig := range contigs {
		contigs[i] = withSNPs(contig, min(fromEnd, len(contig)-1), 1, 0)
	}
	return contigs
}

// mutant changes codon 264 of psbA from AGT to GGT, deletes psbK and the start of psbI, and takes a base from rbcL.
func mutant(plastome string) string {
	return plastome[:654] + "C" + plastome[655:6900] + plastome[7640:55_500] + plastome[55_501:]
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
