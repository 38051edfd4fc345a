package main

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
)

const strains = 100

func collectionContests() []contest {
	const listed = "ls collection/*.fa >list && fastANI -t 2 --ql list --rl list -o ani"
	const parsnp = "rm -rf parsnp && parsnp -r k12.fa -d strains -c -p 2 -o parsnp --skip-phylogeny"
	// Each of the four species gives one pair, whose identity must be within 0.3 of dnadiff's.
	const nearDnadiff = `for pair in DH1:MG1655-K12 ELS37:Puno120 COL:RF122 H1:O395; do
		a=collection/${pair%:*}.fa b=collection/${pair#*:}.fa
		dnadiff -p dnadiff $a $b 2>/dev/null
		awk -v a=$a -v b=$b 'NR == FNR { if (/AvgIdentity/ && !want) want = $2; next }
			$1 == a && $2 == b { print (($3 - want)^2 <= 0.09 ? "near" : $3 " is far from " want) }' dnadiff.report out
		done | uniq -c | xargs`
	return []contest{
		{table: collections, yardstick: peer("fastANI", "fastani", listed), jobs: []entrant{
			ours("distances collection/*.fa", target{faster: 3}).checked(nearDnadiff, "echo 4 near"),
		}},
		{table: further, once: true, yardstick: peer("Parsnp", "parsnp", parsnp), jobs: []entrant{
			ours("diff --core k12.fa strains/*.fa", target{faster: 5, megabytes: 1000}).checked("bench recall out planted-core.fa", "echo enough"),
		}},
	}
}

// A strain is k12.fa with some bases changed, and some stretches lost.
type strain struct {
	changed map[int]byte
	lost    [][2]int
}

// newStrains derives each strain from an earlier one, by 50 SNPs and now and then a loss of 2 kb.
func newStrains(k12 string) []strain {
	rng := rand.New(rand.NewPCG(2, 2))
	all := []strain{{changed: map[int]byte{}}}
	for range strains {
		parent := all[rng.IntN(len(all))]
		s := strain{descend(rng, k12, parent.changed, 50), slices.Clone(parent.lost)}
		if from := rng.IntN(len(k12) - 2000); rng.IntN(4) == 0 {
			s.lost = append(s.lost, [2]int{from, from + 2000})
		}
		all = append(all, s)
	}
	return all
}

// letters spells the strain with "-" for what it has lost.
func (s strain) letters(k12 string) []byte {
	letters := []byte(k12)
	for p, base := range s.changed {
		letters[p] = base
	}
	for _, lost := range s.lost {
		copy(letters[lost[0]:lost[1]], strings.Repeat("-", lost[1]-lost[0]))
	}
	return letters
}

// addStrains writes the strains, and the core alignment that they should give.
func (m *maker) addStrains() {
	k12 := m.letters("k12.fa")
	if m.err = errors.Join(m.err, os.MkdirAll("strains", 0o755)); m.err != nil {
		return
	}
	all := newStrains(k12)
	for i, s := range all[1:] {
		m.write(fmt.Sprintf("strains/%03d.fa", i), func(add func(...string), _ *rand.Rand) {
			addRecord(add, fmt.Sprint("strain", i), string(bytes.ReplaceAll(s.letters(k12), []byte("-"), nil)))
		})
	}
	m.write("planted-core.fa", func(add func(...string), _ *rand.Rand) {
		varying := strain{changed: map[int]byte{}}
		for _, s := range all {
			maps.Copy(varying.changed, s.changed)
			varying.lost = append(varying.lost, s.lost...)
		}
		marked := varying.letters(k12)
		sites := slices.DeleteFunc(slices.Sorted(maps.Keys(varying.changed)), func(p int) bool { return marked[p] == '-' })
		for _, s := range all {
			letters := s.letters(k12)
			add(">s\n")
			for _, p := range sites {
				add(string(letters[p]))
			}
			add("\n")
		}
	})
}

// recall takes two alignments, and says whether the first has 99.5% of the second's columns.
func recall(args []string) error {
	var m maker
	columns := func(file string) map[string]int {
		rows, counts := strings.Split(m.letters(file), "N"), map[string]int{}
		for i := range rows[0] {
			var column []byte
			for _, row := range rows {
				column = append(column, row[i])
			}
			counts[string(column)]++
		}
		return counts
	}
	got, found, planted := columns(args[0]), 0, 0
	for column, count := range columns(args[1]) {
		found, planted = found+min(count, got[column]), planted+count
	}
	if 1000*found >= 995*planted {
		fmt.Println("enough")
	}
	fmt.Fprintf(os.Stderr, "%d of %d planted sites\n", found, planted)
	return m.err
}
