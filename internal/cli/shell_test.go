//go:build unix

package cli_test

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/internal/testkit/harness"
)

// The examples' results were worked out by hand.
func TestHelpExamplesPrintWhatTheyShow(t *testing.T) {
	t.Parallel()
	for command := range strings.FieldsSeq("report diff align distances profile qv repeats kmers lcs matches stats tandems unique index locate amplicons lce rotate dump") {
		help, _ := harness.Shell(t, "", "sufseq "+command+" --help")
		example := regexp.MustCompile(`\n +\$ (.*)\n((?: +\S.*\n)+)`).FindStringSubmatch(help)
		if example == nil {
			t.Fatalf("%s has no example in %s", command, help)
		}
		got, _ := harness.Shell(t, t.TempDir(), example[1])
		harness.Equal(t, command, strings.Fields(got), strings.Fields(example[2]))
	}
}

func TestOutputKeepsWhatIsBehindIt(t *testing.T) {
	t.Parallel()
	const script = `echo GATTACA >a; echo first >log; ln -s /dev/fd/3 link
		sufseq kmers -k 7 a -o /dev/stderr 2>>log; sufseq kmers -k 7 a -o link 3>>log
		chmod a-w log; sufseq kmers a -o log || cat log`
	stdout, stderr := harness.Shell(t, t.TempDir(), script)
	if stdout != "first\n1 1\n1 1\n" || !strings.Contains(stderr, "log: the file is write-protected") {
		t.Errorf("got %q and %q", stdout, stderr)
	}
	if os.Geteuid() == 0 {
		owner, _ := harness.Shell(t, t.TempDir(), "echo GATTACA >a; touch b; chown 7:9 b; sufseq stats a -o b; ls -n b")
		harness.Equal(t, "owner and group", strings.Fields(owner)[2:4], []string{"7", "9"})
	}
}
