package oracle

import (
	"cmp"
	"slices"
	"strings"
)

// Joined returns the records with a break after each, and then, if both is set,
// the reverse complement of that, as a text lays them out.
func Joined(records []string, both bool) string {
	forward := strings.Join(records, "N")
	if both {
		return forward + "N" + ReverseComplement(forward) + "N"
	}
	return forward + "N"
}

// Suffix returns the bases of s from start to the next break.
func Suffix(s string, start int) string {
	if length := strings.IndexByte(s[start:], 'N'); length >= 0 {
		return s[start : start+length]
	}
	return s[start:]
}

// SortSuffixes returns the suffix array of s by comparing strings.
func SortSuffixes(s string) []int {
	starts, suffixes := []int{}, make([]string, len(s))
	for i := range len(s) {
		suffixes[i] = Suffix(s, i)
		if suffixes[i] != "" {
			starts = append(starts, i)
		}
	}
	slices.SortStableFunc(starts, func(i, j int) int { return strings.Compare(suffixes[i], suffixes[j]) })
	return starts
}

// DoubleSuffixes returns the suffix array of s by the textbook's prefix
// doubling: every round sorts all suffixes by the ranks of their two halves.
// s ends with a break.
func DoubleSuffixes(s string) []int {
	// Each break is a symbol of its own, below the bases and in text order.
	order, rank := make([]int, len(s)), make([]int, len(s))
	for i := range len(s) {
		order[i], rank[i] = i, i
		if IsBase(s[i]) {
			rank[i] = len(s) + int(s[i])
		}
	}
	for half := 1; ; half *= 2 {
		compare := func(i, j int) int {
			return cmp.Or(cmp.Compare(rank[i], rank[j]), cmp.Compare(rank[(i+half)%len(s)], rank[(j+half)%len(s)]))
		}
		slices.SortFunc(order, compare)
		next := make([]int, len(s))
		for r := 1; r < len(order); r++ {
			next[order[r]] = next[order[r-1]] - compare(order[r-1], order[r])
		}
		rank = next
		if rank[order[len(s)-1]] == len(s)-1 {
			return order[strings.Count(s, "N"):]
		}
	}
}

// LCP returns what each of the suffixes shares with the one before it.
func LCP(s string, starts []int) []int {
	lcp := make([]int, len(starts))
	for i := 1; i < len(starts); i++ {
		lcp[i] = CommonPrefix(s[starts[i-1]:], s[starts[i]:])
	}
	return lcp
}

// Degenerate returns named sequences of about n bases that are the worst cases
// of suffix sorters.
func Degenerate(n int) map[string]string {
	before, fibonacci := "A", "AC"
	for len(fibonacci) < n {
		before, fibonacci = fibonacci, fibonacci+before
	}
	repeat := func(unit string) string { return strings.Repeat(unit, n/len(unit)+1) }
	return map[string]string{
		"one letter":   repeat("A"),
		"two letters":  repeat("AC"),
		"palindromic":  repeat("AT"),
		"telomere":     repeat("TTAGGG"),
		"period 17":    repeat("ACGGTCATTGCAGCTAA"),
		"fibonacci":    fibonacci[:n],
		"broken runs":  repeat(strings.Repeat("T", 150) + "G" + strings.Repeat("T", 151) + "N"),
		"runs of runs": repeat(strings.Repeat("C", 70) + strings.Repeat("GA", 60) + strings.Repeat("C", 200) + "T"),
	}
}
