//go:build unix

package cli_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/biogo/hts/bgzf"

	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
)

func gzipped(t *testing.T, text string) string {
	var b bytes.Buffer
	w, err := gzip.NewWriterLevel(&b, gzip.BestSpeed)
	harness.Must(t, err)
	_, err = w.Write([]byte(text))
	harness.Must(t, err)
	harness.Must(t, w.Close())
	return b.String()
}

func bgzipped(t *testing.T, text string) string {
	var b bytes.Buffer
	w, err := bgzf.NewWriterLevel(&b, gzip.BestSpeed, 1)
	harness.Must(t, err)
	_, err = w.Write([]byte(text))
	harness.Must(t, err)
	harness.Must(t, w.Close())
	return b.String()
}

func folderWith(t *testing.T, files map[string]string) string {
	dir := t.TempDir()
	for name, content := range files {
		harness.Must(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600))
	}
	return dir
}

func TestFilesSideBySideAreEachCountedOnce(t *testing.T) {
	t.Parallel()
	// No 31-mer of so short a random genome occurs twice.
	const bases, k = 300_000, 31
	genome := ">a\n" + oracle.Random(rand.New(rand.NewPCG(1, 1)), "ACGT", bases) + "\n"
	dir := folderWith(t, map[string]string{"plain": genome, "gz": gzipped(t, genome), "bgz": bgzipped(t, genome)})
	for _, threads := range []int{2, 16} {
		stdout, stderr := harness.Shell(t, dir, fmt.Sprintf("sufseq kmers -k %d -t %d bgz plain gz bgz gz", k, threads))
		if want := fmt.Sprintf("5 %d\n", bases-k+1); stdout != want || stderr != "" {
			t.Errorf("%d threads: got %q and %q, want %q", threads, stdout, stderr, want)
		}
	}
}

// The first file is the slowest, and has its say at its very end.
func TestFilesSideBySideSpeakInTheirOrder(t *testing.T) {
	t.Parallel()
	genome := ">a\n" + oracle.Random(rand.New(rand.NewPCG(1, 1)), "ACGT", 400_000) + "\n"
	const nameless, circle, fault = ">\nACGT\n", ">c circular=true\nACGT\n", ">b\nAC!GT\n"
	packed := gzipped(t, genome)
	dir := folderWith(t, map[string]string{
		"slow": gzipped(t, genome+nameless+circle), "slowbad": gzipped(t, genome+nameless+fault), "cut": packed[:len(packed)-9],
		"quick": nameless + circle, "quickbad": nameless + fault, "noisy": strings.Repeat(nameless, 30),
		"genome": genome, "slowcopy": packed, "copy": genome[:200_000],
	})
	for args, want := range map[string]string{
		"kmers -k 3 slow quick slow":               `slow:3: .*no name.*\n.*slow: .*circular.*\n.*quick:1: .*no name.*\n.*slow:3: .*\n`,
		"kmers -k 3 slowbad quickbad noisy noisy":  `slowbad:3: .*no name.*\nsufseq: slowbad:6: .*\n`,
		"kmers -k 3 slowcopy quickbad slowbad cut": `quickbad:1: .*no name.*\nsufseq: quickbad:4: .*\n`,
		"kmers -k 3 cut quickbad":                  `cut: truncated gzip.*\n`,
		"qv genome slowcopy copy":                  `slowcopy: .*an assembly.*\n.* copy: .*an assembly.*\n.*no peak.*\n`,
	} {
		inTurn, saidInTurn := harness.Shell(t, dir, "sufseq "+args+" -t 1; echo $?")
		stdout, stderr := harness.Shell(t, dir, "sufseq "+args+" -t 3; echo $?")
		if stdout != inTurn || stderr != saidInTurn || !regexp.MustCompile(`\Asufseq: (warning: )?`+want+`\z`).MatchString(stderr) {
			t.Errorf("%s: got %q and %q, and in turn %q and %q", args, stdout, stderr, inTurn, saidInTurn)
		}
	}
}

func TestLanesAreInTheDryRunFigure(t *testing.T) {
	t.Parallel()
	dir := folderWith(t, map[string]string{"a": ">a\nGATTACA\n"})
	need := func(args string) (bytes int) {
		figure, _ := harness.Shell(t, dir, "sufseq kmers --dry-run "+args+" | tail -1")
		_, err := fmt.Sscan(figure, &bytes)
		harness.Must(t, err)
		return bytes
	}
	const eight = "-t 16 a a a a a a a a"
	if need("-t 2 a a") != need("-t 2 a") || need(eight) <= need("-t 16 a") {
		t.Error("two lanes should need no more than one, and eight should")
	}
	if stdout, stderr := harness.Shell(t, dir, fmt.Sprint("sufseq kmers -k 7 ", eight, " --memory ", need("-k 7 "+eight))); stdout != "8 1\n" {
		t.Errorf("within the figure: got %q and %q", stdout, stderr)
	}
}

// The file is just large enough for its stretches to be packed on all threads.
func TestALargeFileIsReadAlikeOnAnyThreads(t *testing.T) {
	t.Parallel()
	const lines, motif = 300_000, "GATTACAGGCATCC"
	line := strings.Repeat("ACGTN", 12) + "\n"
	half := strings.Repeat(line, lines/2)
	dir := folderWith(t, map[string]string{"good": ">a\n" + half + motif + "\n" + half, "bad": ">a\n" + half + half + "!\n"})
	stdout, stderr := harness.Shell(t, dir, "sufseq locate -t 3 -p "+motif+" good; sufseq stats -t 3 bad || true")
	if !strings.Contains(stdout, fmt.Sprintf("a\t%d\t", 60*lines/2)) || !strings.HasPrefix(stderr, fmt.Sprintf("sufseq: bad:%d: ", lines+2)) {
		t.Errorf("got %q and %q", stdout, stderr)
	}
}
