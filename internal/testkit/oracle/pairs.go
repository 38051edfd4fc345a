package oracle

import (
	"math/rand/v2"
	"slices"
	"strings"
)

// Pair is a maximal pair, by record and forward offset.
type Pair struct {
	Record1, Start1, Record2, Start2, Length int
	Reverse                                  bool
}

func sign(reverse bool) int {
	if reverse {
		return 1
	}
	return 0
}

// strands returns a record, and its reverse complement if both is set.
func strands(record string, both bool) []string {
	if both {
		return []string{record, ReverseComplement(record)}
	}
	return []string{record}
}

// Matches returns the maximal pairs of at least least bases between left and right,
// longest first. It tries every two positions.
func Matches(left, right []string, least int, both bool) []Pair {
	var found []Pair
	for x, a := range left {
		for y, record := range right {
			for strand, b := range strands(record, both) {
				for i := range len(a) {
					for j := range len(b) {
						if a[i] != b[j] || i > 0 && j > 0 && a[i-1] == b[j-1] && IsBase(a[i-1]) {
							continue
						}
						if n := CommonPrefix(a[i:], b[j:]); n >= least {
							found = append(found, Pair{x, i, y, []int{j, len(b) - j - n}[strand], n, strand == 1})
						}
					}
				}
			}
		}
	}
	slices.SortFunc(found, comparePairs)
	return found
}

// Repeats returns the maximal pairs within records, each once, longest first.
func Repeats(records []string, least int, both bool) []Pair {
	return slices.DeleteFunc(Matches(records, records, least, both), isMirrored)
}

// Copy is an occurrence of a string, by record and forward offset.
type Copy struct {
	Record, Start int
	Reverse       bool
}

// Copies returns all occurrences of word, in text order.
func Copies(records []string, word string, both bool) (found []Copy) {
	words := strands(word, both)
	for x, record := range records {
		for i := range len(record) {
			for strand, w := range words {
				if strings.HasPrefix(record[i:], w) {
					found = append(found, Copy{x, i, strand == 1})
				}
			}
		}
	}
	return found
}

// Region is an interval of a record.
type Region struct{ Record, Start, End int }

// Regions returns the runs of positions for which has is true.
func Regions(records []string, has func(record, offset int) bool) (found []Region) {
	for x, record := range records {
		for i := range len(record) {
			switch last := len(found) - 1; {
			case !has(x, i):
			case last >= 0 && found[last].Record == x && found[last].End == i:
				found[last].End++
			default:
				found = append(found, Region{x, i, i + 1})
			}
		}
	}
	return found
}

// Covered returns the regions of records that the pairs' first intervals, their second
// ones, or both cover.
func Covered(records []string, pairs []Pair, first, second bool) []Region {
	covered := map[[2]int]bool{}
	for _, p := range pairs {
		for i := range p.Length {
			if first {
				covered[[2]int{p.Record1, (p.Start1 + i) % len(records[p.Record1])}] = true
			}
			if second {
				covered[[2]int{p.Record2, (p.Start2 + i) % len(records[p.Record2])}] = true
			}
		}
	}
	return Regions(records, func(record, offset int) bool { return covered[[2]int{record, offset}] })
}

// Kmers returns the count of each k-mer, canonical if both is set.
func Kmers(records []string, k int, both bool) map[string]int {
	counts := map[string]int{}
	for _, stretch := range Stretches(records, false) {
		for i := 0; i+k <= len(stretch); i++ {
			counts[slices.Min(strands(stretch[i:i+k], both))]++
		}
	}
	return counts
}

// Satellite returns copies of unit in which about 2 bases in 100 are drawn anew.
func Satellite(rng *rand.Rand, unit string, copies int) string {
	s := []byte(strings.Repeat(unit, copies))
	for range len(s) / 50 {
		s[rng.IntN(len(s))] = "ACGT"[rng.IntN(4)]
	}
	return string(s)
}
