package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/xrash/smetrics"
)

// suggestion returns the end of a message that names the likest of names, if one is much like word.
func suggestion(word string, names []string) string {
	// A swap of two letters costs two edits, and a short word is that near to nearly anything.
	const shortestPart, lettersPerEdit, mostEdits = 3, 2, 2
	word = strings.ToLower(strings.TrimLeft(word, "-"))
	best, fewest := "", min(len(word)/lettersPerEdit, mostEdits)+1
	for _, name := range names {
		bare := strings.TrimLeft(name, "-")
		edits := smetrics.WagnerFischer(word, bare, 1, 1, 1)
		isPart := strings.HasPrefix(bare, word) || strings.HasPrefix(word, bare) || slices.Contains(strings.Split(bare, "-"), word)
		if isPart && min(len(word), len(bare)) >= shortestPart {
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
