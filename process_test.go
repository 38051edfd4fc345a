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
	for command := range strings.FieldsSeq("report diff align repeats kmers lcs matches stats tandems unique index locate lce rotate dump") {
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
			if err := cmd.Wait(); cmd.ProcessState.ExitCode() != 128+int(signal) {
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
