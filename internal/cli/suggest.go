package cli

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/xrash/smetrics"
)

// suggestion returns the end of a message that names the likest of names, if one is much like word.
func suggestion(word string, names []string) string {
	word = strings.ToLower(strings.TrimLeft(word, "-"))
	unlikeness := func(name string) float64 { return editsBetween(word, strings.TrimLeft(name, "-")) }
	best := slices.MinFunc(names, func(a, b string) int { return cmp.Compare(unlikeness(a), unlikeness(b)) })
	// A short word is two edits from nearly anything.
	const longWord = 5
	if edits := unlikeness(best); edits > 2 || edits == 2 && len(word) < longWord {
		return ""
	}
	return fmt.Sprintf("; did you mean %q?", best)
}

// editsBetween counts letters in another order as one edit, and a name that is cut short or has
// another ending as a little more.
func editsBetween(word, name string) float64 {
	const shortestPart, longStem = 3, 6
	if word == name {
		return 0
	}
	shorter, stem := min(len(word), len(name)), 0
	for stem < shorter && word[stem] == name[stem] {
		stem++
	}
	sorted := func(s string) string { return string(slices.Sorted(slices.Values([]byte(s)))) }
	switch edits := float64(smetrics.WagnerFischer(word, name, 1, 1, 1)); {
	case sorted(word) == sorted(name):
		return 1
	case shorter < shortestPart:
		return math.Inf(1)
	case stem == shorter || stem >= longStem || slices.Contains(strings.Split(name, "-"), word):
		return min(edits, 1.5)
	default:
		return edits
	}
}
