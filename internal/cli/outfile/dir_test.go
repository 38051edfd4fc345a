package outfile

import (
	"os"
	"path/filepath"
	"testing"
)

func TestFailedMoveUndoesTheEarlierOnes(t *testing.T) {
	t.Parallel()
	in := func(dir string) func(string) string {
		return func(name string) string { return filepath.Join(dir, name) }
	}(t.TempDir())
	if err := os.WriteFile(in("a"), []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	err := new(Dir).moveAll([]move{{in("a"), in("b")}, {in("missing"), in("a")}})
	if content, _ := os.ReadFile(in("a")); err == nil || string(content) != "old" {
		t.Errorf("got %v and the content %q, want an error and the old content", err, content)
	}
}
