package main

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"

	"github.com/sufseq/sufseq/internal/testkit/oracle"
)

// flatBreak stands for a break in a flat file, which is nothing but upper-case bases. It
// sorts below them.
const flatBreak = '!'

const degenerateBases = 20_000_000

// maker writes the inputs that are made from the genomes, from fixed seeds. Its first
// failure stays in err.
type maker struct{ err error }

// write makes a file, unless it is there. A bufio.Writer keeps its first error for Flush.
func (m *maker) write(name string, fill func(add func(parts ...string), rng *rand.Rand)) {
	if _, err := os.Stat(name); err == nil || m.err != nil {
		return
	}
	f, err := os.Create("unfinished")
	if m.err = err; err != nil {
		return
	}
	out, packer := bufio.NewWriter(f), gzip.NewWriter(f)
	isPacked := strings.HasSuffix(name, ".gz")
	if isPacked {
		out.Reset(packer)
	}
	fill(func(parts ...string) {
		for _, part := range parts {
			_, _ = out.WriteString(part)
		}
	}, rand.New(rand.NewPCG(1, 1)))
	m.err = cmp.Or(m.err, out.Flush())
	if isPacked {
		m.err = cmp.Or(m.err, packer.Close())
	}
	if m.err = errors.Join(m.err, f.Close()); m.err == nil {
		m.err = os.Rename(f.Name(), name)
	}
}

// letters returns the records of a clean FASTA file in upper case, separated by N.
func (m *maker) letters(file string) string {
	content, err := os.ReadFile(file)
	m.err = cmp.Or(m.err, err)
	var all []byte
	for line := range bytes.Lines(content) {
		if line[0] == '>' {
			line = []byte("N")
		}
		all = append(all, bytes.ToUpper(bytes.TrimSpace(line))...)
	}
	return strings.TrimPrefix(string(all), "N")
}

func addRecord(add func(...string), name, letters string) {
	add(">", name, "\n")
	for ; letters != ""; letters = letters[min(80, len(letters)):] {
		add(letters[:min(80, len(letters))], "\n")
	}
}

// sample returns a window without breaks, from either strand.
func sample(rng *rand.Rand, letters string, length int) string {
	for {
		window := letters[rng.IntN(len(letters)-length):][:length]
		if oracle.CommonPrefix(window, window) == length {
			return []string{window, oracle.ReverseComplement(window)}[rng.IntN(2)]
		}
	}
}

func makeInputs(big bool) error {
	m := &maker{}
	for _, genome := range []string{"chrX", "pf", "saureus5"} {
		m.write(genome+".flat", func(add func(...string), _ *rand.Rand) {
			add(strings.Join(oracle.Stretches([]string{m.letters(genome + ".fa")}, false), string(flatBreak)), string(flatBreak))
		})
	}
	m.addReads()
	m.addCopies()
	m.addPrimers()
	m.addTandemInputs()
	m.write("25-mers.txt", func(add func(...string), rng *rand.Rand) {
		chrX := m.letters("chrX.fa")
		for range 1_000_000 {
			add(sample(rng, chrX, 25), "\n")
		}
	})
	m.write("20-mers.fa", func(add func(...string), rng *rand.Rand) {
		chrX := m.letters("chrX.fa")
		for i := range 1000 {
			addRecord(add, fmt.Sprint("probe", i), sample(rng, chrX, 20))
		}
	})
	m.addDegenerate()
	m.addChanged()
	m.addStrains()
	m.addOutbreak()
	m.addViruses()
	if big {
		m.write("big.fa", func(add func(...string), _ *rand.Rand) {
			m.eachOfBig(func(name, letters string) { addRecord(add, name, letters) })
		})
		m.write("big-changed.fa", func(add func(...string), rng *rand.Rand) {
			m.eachOfBig(func(name, letters string) {
				changed, _ := plant(rng, letters, changeSpacing["chrX"])
				addRecord(add, name, changed)
			})
		})
	}
	return m.err
}

// addCopies writes pairs of files with so many copies of one unit, each between random flanks.
func (m *maker) addCopies() {
	for _, copies := range []int{2000, 20_000} {
		for seed, side := range []string{"a", "b"} {
			m.write(fmt.Sprintf("copies-%d-%s.fa", copies, side), func(add func(...string), rng *rand.Rand) {
				unit, flanks := oracle.Random(rng, "ACGT", 300), rand.New(rand.NewPCG(uint64(seed), 2))
				add(">s\n")
				for range copies {
					add(unit, oracle.Random(flanks, "ACGT", 100), "\n")
				}
			})
		}
	}
}

func (m *maker) addDegenerate() {
	for file, letters := range map[string]func(*rand.Rand) string{
		"one-letter.fa": func(*rand.Rand) string { return strings.Repeat("A", degenerateBases) },
		"AC.fa":         func(*rand.Rand) string { return strings.Repeat("AC", degenerateBases/2) },
		"fibonacci.fa":  func(*rand.Rand) string { return oracle.Degenerate(degenerateBases)["fibonacci"] },
		"satellite.fa": func(rng *rand.Rand) string {
			return strings.Repeat(oracle.Random(rng, "ACGT", 171), degenerateBases/171)
		},
		"satellite-changed.fa": func(rng *rand.Rand) string {
			return oracle.Satellite(rng, oracle.Random(rng, "ACGT", 171), degenerateBases/171)
		},
	} {
		m.write(file, func(add func(...string), rng *rand.Rand) { addRecord(add, "s", letters(rng)) })
	}
}

// eachOfBig yields 3.1 Gb: chrX under each of the 24 ways to relabel the bases, and the contigs
// under half of them, which keeps their repeats within a copy and adds none between. The last
// record is the reverse complement of a part of the first.
func (m *maker) eachOfBig(record func(name, letters string)) {
	var relabellings []*strings.Replacer
	for n := range 256 {
		to := []string{"ACGT"[n>>6:][:1], "ACGT"[n>>4&3:][:1], "ACGT"[n>>2&3:][:1], "ACGT"[n&3:][:1]}
		if len(slices.Compact(slices.Sorted(slices.Values(to)))) == 4 {
			relabellings = append(relabellings, strings.NewReplacer("A", to[0], "C", to[1], "G", to[2], "T", to[3]))
		}
	}
	chrX, contigs := m.letters("chrX.fa"), m.letters("contigs.fa")
	if m.err != nil {
		return
	}
	for i, relabelling := range relabellings {
		record(fmt.Sprint("chrX_", i), relabelling.Replace(chrX))
	}
	for i, relabelling := range relabellings[:12] {
		record(fmt.Sprint("contigs_", i), relabelling.Replace(contigs))
	}
	record("planted", oracle.ReverseComplement(chrX[20_000_000:20_300_000]))
}
