package main

import (
	"fmt"
	"strings"
)

const (
	threads      = 2
	chrXSuffixes = 66_239_930
)

// A contest is a yardstick, and the jobs that take turns with it. Each is a shell command
// whose output goes to the file out. Jobs that no peer does have no yardstick.
type contest struct {
	table     string
	yardstick entrant
	jobs      []entrant
	// setUp, if any, is run first, and is not timed.
	setUp string
	// once is set for a contest that takes too long to repeat.
	once bool
}

type entrant struct {
	label, command string
	// answer is run after the first run, and prints the result in a form to compare. A job's
	// must equal what its wanted prints after the yardstick's first run. The latter may also
	// state a known answer.
	answer, wanted string
	// bases is set if time per base is compared or shown, and suffixes if memory per suffix is shown.
	bases, suffixes float64
	target          target
}

// A target bounds ratios. Zero is no bound.
type target struct {
	// faster is the least of the yardstick's time over the job's, and slower the most of its inverse.
	faster, slower float64
	// memory is the most of the job's peak over the yardstick's.
	memory, megabytes, bytesPerSuffix float64
	// indexBytesPerSuffix bounds the size of chrX.index.
	indexBytesPerSuffix float64
}

// The tables. The manual shows those up to alone.
const (
	genomes     = "Comparing genomes"
	collections = "Collections"
	reads       = "Reads and k-mers"
	repeated    = "Repeats"
	searching   = "Searching"
	alone       = "Jobs without a peer"
	further     = "Further jobs and inputs"
	options     = "What an option costs"
	degenerate  = "Degenerate input, per base"
	growth      = "Ten times the bases"
	scaling     = "Two threads against one"
	// guards is not printed: its jobs only tell of a wrong answer, or of a bound that they miss.
	guards = "Guards"
)

// ours is a sufseq command.
func ours(args string, goal target) entrant {
	return entrant{label: "`" + args + "`", command: fmt.Sprintf("sufseq %s -t %d", args, threads), target: goal}
}

func (e entrant) checked(answer, wanted string) entrant {
	e.answer, e.wanted = answer, wanted
	return e
}

func (e entrant) per(bases float64) entrant {
	e.bases = bases
	return e
}

// peer is labelled with the version of its Debian package.
func peer(name, pkg, command string) entrant {
	version, _ := shell("dpkg-query -W -f '${source:Upstream-Version}' " + pkg) // At worst the label lacks it.
	version, _, _ = strings.Cut(version, "+")
	return entrant{label: name + " " + version, command: command}
}

// Commands that print an answer.
const (
	asIs         = "cat out"
	kmcHistogram = `awk '$2 > 0 { print $1, $2 }' histogram`
	ourPairs     = `awk '!/^#/ { print $7, $2, $5, $8 }' out | sort -rn`
	vmatchPairs  = `awk '!/^#/ { print $1, ($3 < $7 ? $3 " " $7 : $7 " " $3), ($4 == "D" ? "+" : "-") }' out | sort -rn`
	mummerPairs  = `awk '/^>/ { r = /Reverse/; next } NF { print $NF, $(NF-2) - 1, $(NF-1) - (r ? $NF : 1), (r ? "-" : "+") }' out | sort -rn`
	firstRow     = " | sed -n 1p"
)

func buildContest(table, genome string, suffixes float64, goal target) contest {
	goLabel, _ := shell("go env GOVERSION") // At worst the label lacks it.
	wanted := "bench suffixarray " + genome + ".flat answer"
	stats := ours("stats --strand forward "+genome+".fa", goal).checked("tail -1 out | cut -f6,7", wanted)
	library := entrant{label: "`saindex.Build`, forward, " + genome + ".fa", command: "bench library " + genome + ".fa", target: goal}
	library = library.checked(library.command+" answer", wanted)
	stats.suffixes, library.suffixes = suffixes, suffixes
	yardstick := entrant{label: "index/suffixarray " + goLabel, command: "bench suffixarray " + genome + ".flat"}
	return contest{table: table, yardstick: yardstick, jobs: []entrant{stats, library}}
}

func peerContests() []contest {
	mummer := func(mode, query string) entrant {
		return peer("MUMmer `"+mode+"`", "mummer", "mummer "+mode+" -n -b -c -l 20 k12.fa "+query)
	}
	const oneProbe = "ATTTTGGCATGACAGTGAGGTCTCT"
	return []contest{
		buildContest(repeated, "chrX", chrXSuffixes, target{faster: 5, bytesPerSuffix: 7}),
		buildContest(further, "pf", 23_263_478, target{faster: 5, bytesPerSuffix: 7}),
		buildContest(further, "saureus5", 14_163_882, target{faster: 4}),
		{table: repeated, once: true, yardstick: peer("Vmatch", "vmatch", "mkvtree -db chrX.fa -dna -pl -allout -indexname tree && vmatch -d -p -l 1000 tree && rm tree.*"), jobs: []entrant{
			ours("repeats -l 1000 chrX.fa", target{faster: 30, memory: 1}).checked(ourPairs, vmatchPairs),
			ours("repeats chrX.fa", target{faster: 30, memory: 1}).checked(ourPairs, vmatchPairs+" | sed -n 1,10p"),
		}},
		{table: genomes, yardstick: mummer("-maxmatch", "ec536.fa"), jobs: []entrant{
			ours("matches -l 20 k12.fa ec536.fa", target{faster: 10}).checked(ourPairs, mummerPairs),
		}},
		{table: further, yardstick: mummer("-mum", "ec536.fa"), jobs: []entrant{
			ours("matches -l 20 --mode mum k12.fa ec536.fa", target{faster: 10}).checked(ourPairs, mummerPairs),
		}},
		{table: genomes, yardstick: mummer("-maxmatch", "dh1.fa"), jobs: []entrant{
			ours("lcs k12.fa dh1.fa", target{faster: 10}).checked(ourPairs, mummerPairs+firstRow),
		}},
		{table: guards, once: true, yardstick: mummer("-maxmatch", "dh1.fa"), jobs: []entrant{
			ours("report k12.fa dh1.fa -o report", target{}).checked("cp report/common_substrings.tsv out; "+ourPairs, mummerPairs+" | sed -n 1,10p"),
		}},
		{table: genomes, yardstick: peer("E-MEM", "e-mem", "e-mem -n -b -c -t 2 -l 100 chrXa.fa chrXb.fa"), jobs: []entrant{
			ours("matches -l 100 chrXa.fa chrXb.fa", target{faster: 11, megabytes: 300}).checked(ourPairs, mummerPairs),
		}},
		{table: further, yardstick: ours("index chrX.fa -o chrX.index", target{}), jobs: []entrant{
			ours("locate -p "+oneProbe+" chrX.index", target{faster: 50, indexBytesPerSuffix: 6}).checked(asIs, "sufseq locate -p "+oneProbe+" chrX.fa"),
		}},
		{table: searching, yardstick: entrant{label: "index/suffixarray, `Lookup` alone", command: "bench lookup chrX.flat 25-mers.txt"}, jobs: []entrant{
			ours("locate --count -f 25-mers.txt chrX.index", target{faster: 3}).checked("tail -n +2 out", asIs),
		}},
		// SeqKit takes an N in the genome for a mismatch, where sufseq has a break.
		{table: searching, once: true, yardstick: peer("SeqKit", "seqkit", "seqkit locate -j 2 -i -m 2 -f 20-mers.fa chrX.fa"), jobs: []entrant{
			ours("locate -m 2 -f 20-mers.fa chrX.index", target{faster: 10}).checked(
				`awk '!/^#/ { print $4, $2 + 1, $6 }' out | sort`, `awk 'NR > 1 && $7 !~ /[^ACGTacgt]/ { print $2, $5, $4 }' out | sort`),
		}},
	}
}

func ownContests() (contests []contest) {
	const chrX = 70e6
	for _, command := range []string{"stats --strand forward %s", "repeats %s", "lcs %s %[1]s"} {
		c, files := contest{table: degenerate}, float64(strings.Count(command, "%"))
		c.yardstick = ours(strings.Replace(fmt.Sprintf(command, "chrX.fa"), "chrX.fa chrX.fa", "chrXa.fa chrXb.fa", 1), target{}).per(chrX)
		for _, file := range []string{"one-letter.fa", "AC.fa", "fibonacci.fa", "satellite.fa", "satellite-changed.fa"} {
			c.jobs = append(c.jobs, ours(fmt.Sprintf(command, file), target{slower: 4}).per(files*degenerateBases))
		}
		contests = append(contests, c)
	}
	for _, command := range []string{"stats --strand forward", "repeats", "kmers"} {
		whole, single := ours(command+" chrX.fa", target{slower: 15, memory: 11}), ours(command+" chrX.fa", target{})
		single.label, single.command = "one thread", single.command+" -t 1"
		contests = append(contests,
			contest{table: growth, yardstick: ours(command+" chrX-tenth.fa", target{}), jobs: []entrant{whole}},
			contest{table: scaling, yardstick: single, jobs: []entrant{ours(command+" chrX.fa", target{faster: 1.7}).checked(asIs, asIs)}})
	}
	const mums = "matches --mode mum copies-%d-a.fa copies-%[1]d-b.fa"
	return append(contests, contest{
		table: growth, yardstick: ours(fmt.Sprintf(mums, 2000), target{}), jobs: []entrant{ours(fmt.Sprintf(mums, 20_000), target{slower: 12})},
	})
}

func bigContests() []contest {
	const eight, sixteen, twenty = 8 << 30 / 1e6, 16 << 30 / 1e6, 20 << 30 / 1e6
	const lastLine, bases = "$(tail -1 big.fa)", 3.1e9
	return []contest{
		{table: reads, once: true, yardstick: kmc(21, "-fm -m8", "big.fa"), jobs: []entrant{
			ours("kmers -k 21 --memory 8G big.fa", target{faster: 6, megabytes: eight}).checked(asIs, kmcHistogram),
		}},
		{table: alone, once: true, jobs: []entrant{
			ours("repeats --memory 16G big.fa", target{megabytes: sixteen}).per(bases).checked(ourPairs+firstRow, "echo 300000 20000000 0 -"),
			ours("diff --memory 20G big.fa big-changed.fa", target{megabytes: twenty}).per(2 * bases),
			ours("lcs --memory 16G big.fa k12.fa", target{megabytes: sixteen}).per(bases),
			ours("index --strand forward --memory 16G big.fa -o big.index", target{megabytes: sixteen}).per(bases).checked(
				"sufseq locate -p "+lastLine+" big.index | tail -1 | cut -f1-3 | xargs; rm big.index", "echo planted 299920 300000"),
		}},
	}
}
