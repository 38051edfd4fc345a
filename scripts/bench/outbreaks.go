package main

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sufseq/sufseq/internal/testkit/oracle"
)

const outbreakDrafts, viruses = 1000, 4000

func outbreakContests() []contest {
	const hundred, thirty, onK12 = "outbreak/0??.fa", "outbreak/0[0-2]?.fa", "distances --trusted --reference k12.fa "
	// No pair may have more trusted SNPs than were planted, nor under 85% of them.
	const nearPlanted = `tail -n +2 out | paste - planted-distances | awk '{ bad += $6 > $8 || $6 < 0.85 * $8 } END { print NR, bad }'`
	const ofViruses, onMERS = "--per-sequence mers.fa viruses.fa", "--per-sequence --reference mers.fa viruses.fa"
	const matrix = "sufseq distances --trusted --format phylip --matrix snps " + onMERS + " -o viruses.phylip"
	return []contest{
		{table: collections, yardstick: peer("phylonium", "phylonium", "phylonium -t 2 -r k12.fa k12.fa "+hundred), jobs: []entrant{
			ours(onK12+hundred, target{faster: 3}).checked(nearPlanted, "echo 4950 0"),
		}},
		{table: collections, yardstick: ours(onK12+hundred, target{}), jobs: []entrant{ours(onK12+"outbreak/*.fa", target{slower: 12, megabytes: 500})}},
		{table: alone, jobs: []entrant{
			ours("distances "+thirty, target{}).per(30 * 4.65e6), ours("report "+onMERS+" -o report", target{}).per(120e6),
		}},
		{table: guards, yardstick: lastRelease("distances " + thirty), jobs: []entrant{ours("distances "+thirty, target{faster: 2})}},
		{table: collections, yardstick: minimap2("asm20", "mers.fa viruses.fa"), jobs: []entrant{ours("diff "+ofViruses, target{faster: 12})}},
		{table: collections, yardstick: ours("diff "+ofViruses, target{}), jobs: []entrant{ours("distances --clusters 10 "+onMERS, target{slower: 2, megabytes: 1000})}},
		{table: collections, setUp: matrix, yardstick: peer("quicktree", "quicktree", "quicktree -in m viruses.phylip"), once: true, jobs: []entrant{
			ours("distances --tree snps "+onMERS, target{faster: 1}).checked("bench splits out theirs.nwk", "cp out theirs.nwk && echo enough"),
		}},
	}
}

// descend returns the changes of a genome that has so many more than its parent.
func descend(rng *rand.Rand, root string, parent map[int]byte, snps int) map[int]byte {
	changed := maps.Clone(parent)
	for range snps {
		p := rng.IntN(len(root))
		changed[p] = strings.ReplaceAll("ACGT", root[p:p+1], "")[rng.IntN(3)]
	}
	return changed
}

// addOutbreak writes drafts of descendants of k12.fa, and the distances between the first hundred.
func (m *maker) addOutbreak() {
	const snpsEach, cuts, overlap, checked = 50, 150, 77, 100
	k12, rng := m.letters("k12.fa"), rand.New(rand.NewPCG(4, 4))
	if m.err = errors.Join(m.err, os.MkdirAll("outbreak", 0o755)); m.err != nil {
		return
	}
	family := []map[int]byte{{}}
	for i := range outbreakDrafts {
		changed := descend(rng, k12, family[rng.IntN(len(family))], snpsEach)
		family = append(family, changed)
		m.write(fmt.Sprintf("outbreak/%03d.fa", i), func(add func(...string), _ *rand.Rand) {
			for k, contig := range oracle.Draft(rand.New(rand.NewPCG(uint64(i), 5)), string(strain{changed: changed}.letters(k12)), cuts, overlap) {
				addRecord(add, fmt.Sprint("contig", k), contig)
			}
		})
	}
	m.write("planted-distances", func(add func(...string), _ *rand.Rand) {
		for a := 1; a <= checked; a++ {
			for _, other := range family[a+1 : checked+1] {
				add(fmt.Sprintln(differences(k12, family[a], other)))
			}
		}
	})
}

func differences(root string, a, b map[int]byte) (snps int) {
	either := maps.Clone(a)
	maps.Copy(either, b)
	for p := range either {
		if cmp.Or(a[p], root[p]) != cmp.Or(b[p], root[p]) {
			snps++
		}
	}
	return snps
}

// addViruses writes Debian's MERS genomes, and then descendants of them, each a few SNPs from an earlier one.
func (m *maker) addViruses() {
	const mostSNPs = 12
	m.write("viruses.fa", func(add func(...string), rng *rand.Rand) {
		files, err := filepath.Glob("mers/*.fna")
		m.err = cmp.Or(m.err, err)
		var genomes []string
		for _, file := range files {
			genomes = append(genomes, m.letters(file))
		}
		for len(genomes) > 0 && len(genomes) < viruses {
			parent := genomes[rng.IntN(len(genomes))]
			genomes = append(genomes, string(strain{changed: descend(rng, parent, map[int]byte{}, 1+rng.IntN(mostSNPs))}.letters(parent)))
		}
		for i, genome := range genomes {
			addRecord(add, fmt.Sprint("v", i), genome)
		}
	})
}

var newickToken = regexp.MustCompile(`[()]|:[-\d.e]+|v\d+`)

// splitsOf returns a number for the leaves on one side of each inner branch of half a SNP or more. The
// shorter ones stand for ties, which any program may break in its own way.
func splitsOf(newick string) map[uint64]bool {
	open, sides := []uint64{0}, []uint64{}
	var closed uint64
	for _, token := range newickToken.FindAllString(newick, -1) {
		switch last := len(open) - 1; token[0] {
		case '(':
			open = append(open, 0)
		case ')':
			closed, open = open[last], open[:last]
			open[last-1] ^= closed
		case 'v':
			open[last] ^= rand.NewPCG(uint64(number(token[1:])), 1).Uint64()
			closed = 0
		default:
			if length, _ := strconv.ParseFloat(token[1:], 64); length >= 0.5 && closed != 0 {
				sides = append(sides, closed)
			}
		}
	}
	splits := map[uint64]bool{}
	for _, side := range sides {
		splits[min(side, side^open[0])] = true
	}
	return splits
}

// compareSplits takes two trees, and says whether they share 99% of their branches.
func compareSplits(args []string) error {
	ours, ourErr := os.ReadFile(args[0])
	theirs, theirErr := os.ReadFile(args[1])
	own, other := splitsOf(string(ours)), splitsOf(string(theirs))
	shared := len(slices.DeleteFunc(slices.Collect(maps.Keys(own)), func(split uint64) bool { return !other[split] }))
	if shared > 0 && 100*shared >= 99*max(len(own), len(other)) {
		fmt.Println("enough")
	}
	fmt.Fprintf(os.Stderr, "%d shared branches, of %d and %d\n", shared, len(own), len(other))
	return errors.Join(ourErr, theirErr)
}
