package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// addTandemInputs writes 10 Mb of chrX.fa, away from its end and its centromere, and the first chromosome of pf.fa.
func (m *maker) addTandemInputs() {
	m.write("chrX-10M.fa", func(add func(...string), _ *rand.Rand) { addRecord(add, "X", m.letters("chrX.fa")[20e6:30e6]) })
	m.write("pf-1.fa", func(add func(...string), _ *rand.Rand) {
		first, _, _ := strings.Cut(m.letters("pf.fa"), "N")
		addRecord(add, "MAL1", first)
	})
}

// trf keeps its rows in FILE.trf, for the agreement. Its exit status is not 0 even if all is well.
func trf(file string) string {
	return fmt.Sprintf("trf %s 2 7 7 80 10 50 2000 -h -ngs >%[1]s.trf; test -s %[1]s.trf", file)
}

func satelliteContests() []contest {
	const command = "tandems --inexact "
	odd := contest{table: degenerate, yardstick: ours(command+"chrX.fa", target{}).per(70e6)}
	for _, file := range []string{"one-letter.fa", "fibonacci.fa", "satellite-changed.fa"} {
		odd.jobs = append(odd.jobs, ours(command+file, target{slower: 10}).per(degenerateBases).checked("grep -vc '^#' out", "echo 1"))
	}
	return []contest{
		{table: repeated, once: true, yardstick: peer("TRF", "trf", trf("chrX-10M.fa")), jobs: []entrant{ours(command+"chrX-10M.fa", target{faster: 20})}},
		{table: repeated, once: true, yardstick: peer("TRF", "trf", trf("pf-1.fa")), jobs: []entrant{ours(command+"pf-1.fa", target{faster: 50})}},
		odd,
	}
}

// tandemTable shows, as Markdown, how far our arrays and TRF's cover the same bases.
func tandemTable() (string, error) {
	var j judge
	text := "| Bases in tandem arrays | Of TRF's that score 100 or more, in ours | Of all TRF's, in ours | Of ours, in TRF's |\n|---|---|---|---|\n"
	for _, file := range []string{"chrX-10M.fa", "pf-1.fa", "k12.fa", "g27.fa"} {
		theirs := j.run("%s", "test -s", file+".trf", "|| {", trf(file), "; }; cat", file+".trf")
		own := basesInRows(j.run("sufseq tandems --inexact --format trf %s", file), 0)
		strong, all := basesInRows(theirs, 100), basesInRows(theirs, 0)
		text += fmt.Sprintf("| %s | %.1f%% | %.1f%% | %.1f%% |\n", file, percentIn(strong, own), percentIn(all, own), percentIn(own, all))
	}
	return text, j.err
}

// basesInRows reads TRF's rows of one record.
func basesInRows(rows string, leastScore int) map[int]bool {
	const scoreField = 7
	bases := map[int]bool{}
	for row := range strings.Lines(rows) {
		if fields := strings.Fields(row); len(fields) > scoreField && number(fields[scoreField]) >= leastScore {
			for p := number(fields[0]); p <= number(fields[1]); p++ {
				bases[p] = true
			}
		}
	}
	return bases
}

func percentIn(bases, others map[int]bool) float64 {
	shared := 0
	for p := range bases {
		if others[p] {
			shared++
		}
	}
	return 100 * float64(shared) / float64(len(bases))
}
