package main

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/sufseq/sufseq/internal/testkit/oracle"
)

func repeatContests() []contest {
	const (
		vmatch        = "mkvtree -db g27.fa -dna -pl 7 -allout -indexname tree && vmatch -d -p -l 30 -h 3 tree && rm tree.*"
		ourInexact    = `awk '!/^#/ { print $7, $2, $5, $8, $9 }' out | sort -rn`
		vmatchInexact = `awk '!/^#/ { print $1, $3, $7, ($4 == "D" ? "+" : "-"), 0 - $8 }' out | sort -rn | uniq`
		// SeqKit indexes the genome anew for each pair, so all of them would take it an hour.
		seqkit = "head -3 primers.tsv >few.tsv && seqkit amplicon -j 2 -m 2 --bed -p few.tsv chrX.fa"
		// It gives the longest product of a pair on each strand, which ours must include. It counts along the
		// reverse strand there, so lengths are compared.
		ourProducts = `awk 'NR == FNR { has[$3 - $2, $4, $6]; next } $3 - $2 <= 5000 { print (($3 - $2, $4, $6) in has) }' out products.bed | sort -u`
	)
	onFew := peer("SeqKit", "seqkit", seqkit)
	onFew.label += ", on 3 of the 100 pairs"
	circular := func(command string) contest {
		return contest{table: options, yardstick: ours(command+" chrX.fa", target{}), jobs: []entrant{ours(command+" --topology circular chrX.fa", target{slower: 1.15})}}
	}
	return []contest{
		{table: repeated, once: true, yardstick: peer("Vmatch", "vmatch", vmatch), jobs: []entrant{
			ours("repeats -l 30 -m 3 g27.fa", target{faster: 40, megabytes: 200}).checked(ourInexact, vmatchInexact),
		}},
		{table: searching, once: true, yardstick: onFew, jobs: []entrant{
			ours("amplicons -m 2 -f primers.tsv chrX.fa", target{faster: 10}).checked(ourProducts, "cut -f1-6 out >products.bed; echo 1"),
		}},
		{table: options, yardstick: ours("repeats -l 30 k12.fa", target{}), jobs: []entrant{ours("repeats -l 30 -m 3 k12.fa", target{slower: 100})}},
		{table: options, yardstick: ours("repeats -l 30 -m 3 g27.fa", target{}), setUp: `(echo '>array'; printf 'AAG%.0s' {1..30000}) >AAG.fa`, jobs: []entrant{
			// Each multiple of the period that leaves 30 bases gives one repeat.
			ours("repeats -l 30 -m 3 AAG.fa", target{slower: 1}).checked("grep -vc '^#' out", "echo 29990"),
		}},
		circular("repeats"), circular("kmers"),
	}
}

// addPrimers writes pairs of 22 bases that lie 500 apart on chrX.fa.
func (m *maker) addPrimers() {
	const pairs, primer, product = 100, 22, 500
	m.write("primers.tsv", func(add func(...string), rng *rand.Rand) {
		chrX := m.letters("chrX.fa")
		for i := 0; i < pairs; {
			window := sample(rng, chrX, product)
			forward, reverse := window[:primer], oracle.ReverseComplement(window[product-primer:])
			// A lab would not order a primer from a repeat.
			if strings.Count(chrX, forward[:15])+strings.Count(chrX, reverse[:15]) <= 2 {
				add(fmt.Sprintf("pair%d\t%s\t%s\n", i, forward, reverse))
				i++
			}
		}
	})
}
