//go:build unix

package cli_test

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/internal/testkit/harness"
)

// The manual must show what a user will see. testdata/README.md has the truth that it should come near.
func TestRecipesPrintWhatTheyShow(t *testing.T) {
	if testing.Short() {
		t.Skip("it makes reports on whole bacteria")
	}
	t.Parallel()
	page, err := os.ReadFile("../../docs/recipes.md")
	harness.Must(t, err)
	dir := t.TempDir()
	harness.Must(t, os.CopyFS(dir, os.DirFS("../../testdata")))
	recipes := regexp.MustCompile(`(?m)^    \$ (.*)\n((?:    [^$].*\n)*)`).FindAllStringSubmatch(string(page), -1)
	if len(recipes) != strings.Count(string(page), "$ sufseq") || len(recipes) == 0 {
		t.Fatalf("only %d commands were found", len(recipes))
	}
	for _, recipe := range recipes {
		stdout, stderr := harness.Shell(t, dir, recipe[1])
		harness.Equal(t, recipe[1], strings.Fields(stdout+stderr), strings.Fields(recipe[2]))
	}
}
