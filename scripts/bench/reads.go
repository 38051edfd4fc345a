package main

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/sufseq/sufseq/internal/testkit/oracle"
)

// kmc counts the files, or those that a list after "@" names.
func kmc(k int, flags, files string) entrant {
	return peer("KMC", "kmc", fmt.Sprintf("kmc -k%d -ci1 -cs100000000 %s -t%d %s counts . >/dev/null && "+
		"kmc_tools -t%[3]d transform counts histogram histogram -cx10000000 && rm counts.kmc_*", k, flags, threads, files))
}

func kmerContests() []contest {
	against := func(table string, k int, files string, goal target) contest {
		flags, listed := "-fq", files
		if strings.HasSuffix(files, ".fa") {
			flags = "-fm"
		}
		if strings.Contains(files, " ") {
			listed = "@halves.txt"
		}
		job := ours(fmt.Sprintf("kmers -k %d %s", k, files), goal).checked(asIs, kmcHistogram)
		return contest{table: table, yardstick: kmc(k, flags, listed), jobs: []entrant{job}}
	}
	const totals = `awk '{ t += $1 * $2; d += $2; if ($1 == 1) u = $2 } END { print 21, t, d, u, $1 }'`
	onChrX := against(reads, 21, "chrX.fa", target{faster: 12, memory: 1})
	onChrX.jobs = append(onChrX.jobs, ours("kmers -k 11..101 chrX.fa", target{faster: 0.5}).checked(`awk '$1 == 21' out | xargs`, kmcHistogram+" | "+totals))
	const budget = 57 << 20 / 1e6
	return []contest{
		against(reads, 21, "reads.fq.gz", target{faster: 6, memory: 1}), against(further, 31, "reads.fq.gz", target{faster: 5, memory: 1}),
		against(reads, 55, "reads.fq.gz", target{faster: 5}), against(further, 101, "reads.fq.gz", target{faster: 4}),
		against(further, 21, "half-1.fq.gz half-2.fq.gz", target{faster: 5}), against(further, 21, "reads.bgzf.fq.gz", target{faster: 5}),
		against(further, 21, "long-reads.fq.gz", target{faster: 5}), onChrX, against(further, 51, "chrX.fa", target{faster: 7}),
		{table: reads, yardstick: ours("kmers reads.fq.gz", target{}), jobs: []entrant{
			{label: "Decompression alone", command: "bench decompress reads.fq.gz", target: target{slower: 1}},
			ours("kmers --memory 57M reads.fq.gz", target{slower: 2, megabytes: budget}).checked(asIs, asIs),
			ours("profile reads.fq.gz", target{slower: 1.1}),
			ours("qv k12.fa reads.fq.gz", target{slower: 1.5}),
		}},
		{table: options, yardstick: ours("kmers reads.fq.gz", target{}), jobs: []entrant{
			ours("report --reads reads.fq.gz -o report", target{slower: 1.5}),
			ours("report k12.fa --reads reads.fq.gz -o report", target{slower: 1.5}),
			{label: "`kmers reads.fq.gz`, pure Go", command: "sufseq-purego kmers -t 2 reads.fq.gz", answer: asIs, wanted: asIs, target: target{slower: 2}},
			// These are 695 Mb of reads, in 1.5 GB of FASTQ.
			ours("qv --memory 60M k12.fa --files-from five-times.txt", target{slower: 10, megabytes: 60 << 20 / 1e6}),
		}},
		{table: further, yardstick: kmc(21, "-fm", "chrX.fa"), jobs: []entrant{
			{label: "`kmers -k 21 chrX.fa`, pure Go", command: "sufseq-purego kmers -t 2 chrX.fa", answer: asIs, wanted: kmcHistogram},
		}},
	}
}

// addReads writes 30-fold reads of k12.fa with 1% errors, in several forms.
func (m *maker) addReads() {
	const depth = 30
	simulate := func(length, first, step int) func(func(...string), *rand.Rand) {
		return func(add func(...string), rng *rand.Rand) {
			k12 := m.letters("k12.fa")
			for i := range depth * len(k12) / length {
				read, quality := oracle.Substitute(rng, sample(rng, k12, length), 0.01), oracle.Random(rng, "FFFFFFFFF:,", length)
				if i%step == first {
					add(fmt.Sprintf("@read%d\n%s\n+\n%s\n", i, read, quality))
				}
			}
		}
	}
	m.write("reads.fq.gz", simulate(150, 0, 1))
	m.write("half-1.fq.gz", simulate(150, 0, 2))
	m.write("half-2.fq.gz", simulate(150, 1, 2))
	m.write("long-reads.fq.gz", simulate(15_000, 0, 1))
	m.write("halves.txt", func(add func(...string), _ *rand.Rand) { add("half-1.fq.gz\nhalf-2.fq.gz\n") })
	m.write("five-times.txt", func(add func(...string), _ *rand.Rand) { add(strings.Repeat("reads.fq.gz\n", 5)) })
	if m.err == nil {
		_, m.err = shell("test -e reads.bgzf.fq.gz || { gzip -dc reads.fq.gz | bgzip -@ 2 >unfinished && mv unfinished reads.bgzf.fq.gz; }")
	}
}
