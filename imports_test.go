package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/internal/testkit/harness"
)

// folderOf returns the top-level folder of a path, or its internal/X.
func folderOf(name string) string {
	parts := strings.Split(name, "/")
	if parts[0] == "internal" {
		return path.Join(parts[:2]...)
	}
	return parts[0]
}

// The diagram has a row of folders on each line, and each imports only from the rows below its own.
// So no two import each other.
func TestImportsFollowTheDiagram(t *testing.T) {
	t.Parallel()
	page, err := os.ReadFile("docs/architecture.md")
	harness.Must(t, err)
	rows := map[string]int{}
	for row, line := range regexp.MustCompile(`(?m)^│ (.*?) +│`).FindAllStringSubmatch(string(page), -1) {
		for name := range strings.FieldsSeq(line[1]) {
			if _, err := os.Stat(name); err != nil {
				name = "internal/" + name
			}
			rows[name] = row + 1
		}
	}
	imports := 0
	harness.Must(t, fs.WalkDir(os.DirFS("."), ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
			return err
		}
		own := folderOf(name)
		if slices.Contains([]string{"scripts", "internal/testkit"}, own) {
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			imported, isOurs := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), "github.com/sufseq/sufseq/")
			if !isOurs || folderOf(imported) == own {
				continue
			}
			imports++
			if rows[own] == 0 || rows[folderOf(imported)] <= rows[own] {
				t.Errorf("%s imports %s, which the diagram does not have below it", name, imported)
			}
		}
		return nil
	}))
	if imports == 0 {
		t.Error("no import was seen")
	}
}
