package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/xrash/smetrics"
)

// suggestion returns the end of a message that names the likest of names, if one is much like word.
func suggestion(word string, names []string) string {
	// A short word is two edits from nearly anything.
	const shortestPart, longWord = 3, 5
	word = strings.ToLower(strings.TrimLeft(word, "-"))
	best, fewest := "", 2
	if len(word) >= longWord {
		fewest++
	}
	for _, name := range names {
		bare := strings.TrimLeft(name, "-")
		edits := smetrics.WagnerFischer(word, bare, 1, 1, 1)
		isPart := strings.HasPrefix(bare, word) || strings.HasPrefix(word, bare) || slices.Contains(strings.Split(bare, "-"), word)
		isShuffled := slices.Equal(slices.Sorted(slices.Values([]byte(word))), slices.Sorted(slices.Values([]byte(bare))))
		if isShuffled || isPart && min(len(word), len(bare)) >= shortestPart {
			edits = min(edits, 1)
		}
		if edits < fewest && (edits == 0 || len(bare) >= shortestPart) {
			best, fewest = name, edits
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf("; did you mean %q?", best)
}
