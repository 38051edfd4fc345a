package cli_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/sufseq/sufseq/internal/cli"
	"github.com/sufseq/sufseq/internal/testkit/oracle"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"sufseq": func() { os.Exit(run()) }, "sufseq-peak": mainWithPeak})
}

// run is the program without its handling of signals, which the top package tests.
func run() (status int) {
	return cli.Run(context.Background(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
}

// mainWithPeak also prints Linux's line on the process's peak memory. A parent cannot ask for
// that: the figure that it gets includes its own peak.
func mainWithPeak() {
	code := run()
	status, _ := os.ReadFile("/proc/self/status") // Without it, no line is printed.
	fmt.Fprintln(os.Stderr, regexp.MustCompile(`VmHWM:.*`).FindString(string(status)))
	os.Exit(code)
}

func TestScripts(t *testing.T) {
	t.Parallel()
	testdata, err := filepath.Abs("../../testdata")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script", RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("TESTDATA", testdata)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"fails": fails, "random": random},
	})
}

// fails STATUS PATTERN ARGS... runs sufseq, and expects that exit status, a message that
// matches, and nothing on stdout.
func fails(ts *testscript.TestScript, _ bool, args []string) {
	err := ts.Exec("sufseq", args[2:]...)
	stdout, stderr := ts.ReadFile("stdout"), ts.ReadFile("stderr")
	if fmt.Sprint(err) != "exit status "+args[0] || stdout != "" || !regexp.MustCompile(args[1]).MatchString(stderr) {
		ts.Fatalf("got %v, stdout %q and stderr %q", err, stdout, stderr)
	}
}

// random FILE RECORDS BASES writes records of so many random bases each.
func random(ts *testscript.TestScript, _ bool, args []string) {
	records, err := strconv.Atoi(args[1])
	ts.Check(err)
	bases, err := strconv.Atoi(args[2])
	ts.Check(err)
	rng := rand.New(rand.NewPCG(1, 1))
	var content strings.Builder
	for i := range records {
		fmt.Fprintf(&content, ">r%d\n%s\n", i, oracle.Random(rng, "ACGT", bases))
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(content.String()), 0o600))
}
