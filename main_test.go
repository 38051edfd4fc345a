//go:build unix

package main

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/sufseq/sufseq/internal/testkit/harness"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"sufseq": main})
}

func TestSignalLeavesTheOldOutputAndNothingElse(t *testing.T) {
	t.Parallel()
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
			if left, _ := harness.Shell(t, dir, "ls -A; cat old"); left != "old\nwhole" {
				t.Errorf("%s after %v left %q", args, signal, left)
			}
		}
	}
}

func TestClosedPipeEndsQuietly(t *testing.T) {
	t.Parallel()
	stdout, stderr := harness.Shell(t, "", "sufseq dump testdata/G27.fa.gz | head -1")
	if !strings.HasPrefix(stdout, "#rank") || stderr != "" {
		t.Errorf("got stdout %q and stderr %q", stdout, stderr)
	}
}

func TestAnIgnoredSignalStaysIgnored(t *testing.T) {
	t.Parallel()
	// The pipe takes more than it holds, so the job is under way when the signal comes.
	const script = `mkfifo pipe; trap '' INT; sufseq kmers -k 1 pipe & exec 3>pipe
		yes AAAAAAAAA | head -100000 >&3; kill -INT $!; exec 3>&-; wait $!`
	if stdout, _ := harness.Shell(t, t.TempDir(), script); stdout != "900000 1\n" {
		t.Errorf("got %q", stdout)
	}
}
