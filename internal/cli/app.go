// Package cli is the sufseq command line. Each command has a file of its own.
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/internal/cli/outfile"
	"github.com/sufseq/sufseq/internal/job/memory"
)

// version is set when a release is linked.
var version string

// Version returns the version of this build.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); version == "" && ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return cmp.Or(version, "devel")
}

// The exit statuses.
const (
	exitFailure = 1
	exitUsage   = 2
	// exitClosedPipe is what a shell reports for a process that SIGPIPE ended.
	exitClosedPipe = 141
)

// usageError is a fault in the command line.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// Run carries out a command line, given without the program's name, and returns
// its exit status.
func Run(ctx context.Context, args []string, stdin, stdout, stderr *os.File) int {
	s := &session{args: args, stdin: stdin, stdout: stdout, stderr: stderr, warnings: &warningCounts{byKind: map[string]int{}}}
	app := newApp(s)
	normal, command, err := normalize(app, args)
	if err == nil {
		err = app.RunContext(ctx, append([]string{app.Name}, normal...))
	}
	if err == nil {
		return 0
	}
	if errors.Is(err, syscall.EPIPE) {
		return exitClosedPipe
	}
	if _, ok := errors.AsType[usageError](err); ok {
		say(stderr, "%v\nTry \"%s\".", err, strings.Join(strings.Fields("sufseq "+command+" --help"), " "))
		return exitUsage
	}
	if need, ok := errors.AsType[*memory.NeedError](err); ok {
		err = fmt.Errorf("%w; %s", err, s.memoryAdvice(need))
	}
	say(stderr, "%v", err)
	return exitFailure
}

// Abandon cleans up after a job that is still running, before the process exits.
func Abandon(stderr *os.File) {
	outfile.Abandon()
	if isTerminal(stderr) {
		_, _ = io.WriteString(stderr, eraseLine) // A progress bar may be left at worst.
	}
}

// say writes a message. If stderr fails, there is nowhere to report that.
func say(stderr io.Writer, format string, args ...any) {
	_, _ = fmt.Fprintf(stderr, "sufseq: "+format+"\n", args...)
}

func newApp(s *session) *cli.App {
	onUsageError := func(_ *cli.Context, err error, _ bool) error { return usageError{err} }
	app := &cli.App{
		Name:      "sufseq",
		Usage:     "compare genomes, check assemblies, and find repeats and primers",
		UsageText: "sufseq COMMAND [options] FILE...",
		Description: `FILE is FASTA, FASTQ, GenBank, EMBL, GFF3, GFA, 2bit, SAM or BAM, plain or
compressed, or a saved index; - is standard input.
Coordinates are 0-based and half-open, on the forward strand. Both strands are
searched. N and other ambiguity codes match nothing.

Example:
  sufseq report a.fa b.fa -o report`,
		Version:   Version(),
		Writer:    s.stdout,
		ErrWriter: s.stderr,
		// A file called "h" is no request for help, and a comma separates no patterns.
		HideHelpCommand:           true,
		DisableSliceFlagSeparator: true,
		OnUsageError:              onUsageError,
		ExitErrHandler:            func(*cli.Context, error) {},
	}
	all := tasks(s)
	app.CustomAppHelpTemplate = helpTemplate(all)
	for _, t := range all {
		app.Commands = append(app.Commands, t.commands...)
	}
	for _, c := range app.Commands {
		c.HideHelpCommand, c.OnUsageError = true, onUsageError
	}
	return app
}
