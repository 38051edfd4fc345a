//go:build unix

package main

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/sufseq/sufseq/internal/testkit/harness"
)

// output runs a shell command in dir, and returns its stdout and its stderr.
func output(t *testing.T, dir, command string) (stdout, stderr string) {
	t.Helper()
	var out, errs bytes.Buffer
	cmd := exec.CommandContext(t.Context(), "sh", "-c", command)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &out, &errs
	if err := cmd.Run(); err != nil {
		t.Fatalf("%s: %v: %s", command, err, &errs)
	}
	return out.String(), errs.String()
}

// The examples' results were worked out by hand.
func TestHelpExamplesPrintWhatTheyShow(t *testing.T) {
	for command := range strings.FieldsSeq("report diff align distances profile qv repeats kmers lcs matches stats tandems unique index locate amplicons lce rotate dump") {
		help, _ := output(t, "", "sufseq "+command+" --help")
		example := regexp.MustCompile(`\n +\$ (.*)\n((?: +\S.*\n)+)`).FindStringSubmatch(help)
		if example == nil {
			t.Fatalf("%s has no example in %s", command, help)
		}
		got, _ := output(t, t.TempDir(), example[1])
		harness.Equal(t, command, strings.Fields(got), strings.Fields(example[2]))
	}
}

func TestSignalLeavesTheOldOutputAndNothingElse(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		for _, args := range []string{"kmers - -o old", "index - -o old", "report - -o new/dir"} {
			dir := t.TempDir()
			harness.Must(t, os.WriteFile(filepath.Join(dir, "old"), []byte("whole"), 0o600))
			cmd := exec.CommandContext(t.Context(), "sufseq", strings.Fields(args)...)
			cmd.Dir = dir
			stdin, err := cmd.StdinPipe()
			harness.Must(t, err)
			harness.Must(t, cmd.Start())
			// This is more than a pipe holds, so the job is under way once it is written.
			_, err = io.WriteString(stdin, ">a\n"+strings.Repeat("ACGT", 1<<18))
			harness.Must(t, err)
			harness.Must(t, cmd.Process.Signal(signal))
			err = cmd.Wait()
			if status, _ := cmd.ProcessState.Sys().(syscall.WaitStatus); status.Signal() != signal {
				t.Errorf("%s after %v: got %v", args, signal, err)
			}
			if left, _ := output(t, dir, "ls -A; cat old"); left != "old\nwhole" {
				t.Errorf("%s after %v left %q", args, signal, left)
			}
		}
	}
}

func TestClosedPipeEndsQuietly(t *testing.T) {
	stdout, stderr := output(t, "", "sufseq dump testdata/G27.fa.gz | head -1")
	if !strings.HasPrefix(stdout, "#rank") || stderr != "" {
		t.Errorf("got stdout %q and stderr %q", stdout, stderr)
	}
}

func TestAnIgnoredSignalStaysIgnored(t *testing.T) {
	// The pipe takes more than it holds, so the job is under way when the signal comes.
	const script = `mkfifo pipe; trap '' INT; sufseq kmers -k 1 pipe & exec 3>pipe
		yes AAAAAAAAA | head -100000 >&3; kill -INT $!; exec 3>&-; wait $!`
	if stdout, _ := output(t, t.TempDir(), script); stdout != "900000 1\n" {
		t.Errorf("got %q", stdout)
	}
}

func TestOutputKeepsWhatIsBehindIt(t *testing.T) {
	const script = `echo GATTACA >a; echo first >log; ln -s /dev/fd/3 link
		sufseq kmers -k 7 a -o /dev/stderr 2>>log; sufseq kmers -k 7 a -o link 3>>log
		chmod a-w log; sufseq kmers a -o log || cat log`
	stdout, stderr := output(t, t.TempDir(), script)
	if stdout != "first\n1 1\n1 1\n" || !strings.Contains(stderr, "log: the file is write-protected") {
		t.Errorf("got %q and %q", stdout, stderr)
	}
	if os.Geteuid() == 0 {
		owner, _ := output(t, t.TempDir(), "echo GATTACA >a; touch b; chown 7:9 b; sufseq stats a -o b; ls -n b")
		harness.Equal(t, "owner and group", strings.Fields(owner)[2:4], []string{"7", "9"})
	}
}
