package main

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"

	"github.com/sufseq/sufseq/internal/testkit/oracle"
)

func minimap2(preset, files string) entrant {
	return peer("minimap2 `"+preset+"`", "minimap2", fmt.Sprintf("minimap2 -t %d -c --cs -x %s %s", threads, preset, files))
}

func lastRelease(args string) entrant {
	return entrant{label: "Release 44a5e75", command: fmt.Sprintf("sufseq-44a5e75 %s -t %d", args, threads)}
}

const releasedTables = "cat report/{stats,coverage,dot_plot,repeat_density_a,kmer_uniqueness_b}.tsv | cksum"

// differingTranslations counts the warnings that a translation is not the annotation's.
const differingTranslations = `for file in k12.gbk prokka.gbk; do sufseq diff --genes $file $file 2>&1; done | awk '/translation/ { n++ } END { print n + 0 }'`

// genomeContests check no answers of peers, since aligners differ in details. accuracyTables compares them.
func genomeContests() []contest {
	const chrX, tenth = "chrX.fa chrX-changed.fa", "chrX-tenth.fa chrX-tenth-changed.fa"
	var contests []contest
	// The manual shows the second pair.
	tables := []string{further, genomes, further}
	for i, pair := range realPairs[:3] {
		contests = append(contests, contest{table: tables[i], yardstick: minimap2(pair.preset, pair.files), jobs: []entrant{
			ours("align --format paf "+pair.files, target{faster: 8, megabytes: 150}),
		}})
	}
	for i, pair := range realPairs[:2] {
		contests = append(contests, contest{table: tables[i], yardstick: peer("dnadiff", "mummer", "dnadiff -p dnadiff "+pair.files), jobs: []entrant{
			ours("diff "+pair.files, target{faster: 25}),
		}})
	}
	for _, files := range []string{realPairs[1].files, chrX} {
		contests = append(contests, contest{table: guards, yardstick: lastRelease("diff " + files), jobs: []entrant{
			ours("diff "+files, target{slower: 1.3, memory: 1.1}),
		}})
	}
	const bacteria, halves = "report k12.fa ec536.fa -o report", "report chrXa.fa chrXb.fa -o report"
	released := entrant{label: "The first release, which aligns nothing", command: fmt.Sprintf("sufseq-176d77b %s -t %d", halves, threads)}
	return append(contests,
		contest{table: alone, jobs: []entrant{ours(bacteria, target{}).per(9.6e6), ours(halves, target{}).per(70e6)}},
		contest{table: guards, yardstick: lastRelease(bacteria), jobs: []entrant{ours(bacteria, target{faster: 1})}},
		contest{table: guards, yardstick: released, jobs: []entrant{ours(halves, target{faster: 1}).checked(releasedTables, releasedTables)}},
		contest{table: genomes, yardstick: ours("diff k12.gbk ec536.fa", target{}), jobs: []entrant{
			ours("diff --genes k12.gbk ec536.fa", target{slower: 2}).checked(differingTranslations, "echo 0"),
		}},
		contest{table: genomes, once: true, yardstick: minimap2("asm5", chrX), jobs: []entrant{ours("diff "+chrX, target{faster: 15, megabytes: 600})}},
		contest{table: growth, yardstick: ours("diff "+tenth, target{}), jobs: []entrant{ours("diff "+chrX, target{slower: 13})}})
}

// plant is oracle.PlantVariants for letters with breaks, which stay as they are.
func plant(rng *rand.Rand, letters string, spacing int) (string, []oracle.Variant) {
	var changed strings.Builder
	var planted []oracle.Variant
	for done := 0; done < len(letters); {
		bases := oracle.CommonPrefix(letters[done:], letters[done:])
		stretch, variants := oracle.PlantVariants(rng, letters[done:done+bases], spacing)
		for _, v := range variants {
			v.Start += done
			planted = append(planted, v)
		}
		breaks := leadingBreaks.FindString(letters[done+bases:])
		changed.WriteString(stretch + breaks)
		done += bases + len(breaks)
	}
	return changed.String(), planted
}

var leadingBreaks = regexp.MustCompile(`^[^ACGT]*`)

// changeSpacing has the mean distance between the changes of each genome's changed copy.
var changeSpacing = map[string]int{"k12": 200, "chrX": 1000, "chrX-tenth": 1000}

// addChanged writes each changed copy, and a list of its changes.
func (m *maker) addChanged() {
	for genome, spacing := range changeSpacing {
		m.write(genome+"-changed.fa", func(add func(...string), rng *rand.Rand) {
			changed, _ := plant(rng, m.letters(genome+".fa"), spacing)
			addRecord(add, "changed", changed)
		})
		m.write(genome+"-changed.txt", func(add func(...string), rng *rand.Rand) {
			_, planted := plant(rng, m.letters(genome+".fa"), spacing)
			for _, v := range planted {
				add(fmt.Sprintln(v.Start, v.Ref, v.Alt))
			}
		})
	}
}
