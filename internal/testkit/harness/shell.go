package harness

import (
	"bytes"
	"os/exec"
	"testing"
)

// Shell runs a command of sh in dir, and returns its stdout and its stderr.
func Shell(t *testing.T, dir, command string) (stdout, stderr string) {
	t.Helper()
	var out, errs bytes.Buffer
	cmd := exec.CommandContext(t.Context(), "sh", "-c", command)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &out, &errs
	if err := cmd.Run(); err != nil {
		t.Fatalf("%s: %v: %s", command, err, &errs)
	}
	return out.String(), errs.String()
}
