package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"sync"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/internal/cli/outfile"
	"github.com/sufseq/sufseq/internal/job/fileerr"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/progress"
	"github.com/sufseq/sufseq/internal/output/format"
	"github.com/sufseq/sufseq/saindex"
)

// session is one run of a command: the shared flags, and the streams.
type session struct {
	args                  []string
	stdin, stdout, stderr *os.File

	// files are the FILE arguments, with those of --files-from.
	files []string
	// isSet reports whether a flag was given.
	isSet                   func(name string) bool
	threads                 int
	memory                  int64
	output, tempDir         string
	strand                  string
	masked, quiet, isDryRun bool
	topologyName            string
	// circleNote is not nil if a circle that is taken for a line deserves a note.
	circleNote *sync.Once
	// readsAdvice, if any, is the warning for reads that are loaded as a genome.
	readsAdvice string
	// perSequence takes each record of a query for a genome.
	perSequence bool
	// warningKind, if any, is what warn passes to warnOfMany.
	warningKind string
	warnings    *warningCounts
	// keepsDescriptions is set by a command that writes them.
	keepsDescriptions bool
	// tap, if not nil, gets a copy of the content of a sequence file, unless that is plain FASTA.
	tap io.Writer

	ctx    context.Context //nolint:containedctx // A session is one call.
	budget *memory.Budget
	// windows is the most memory that any input's decompression takes.
	windows *memory.Meter
	// readingOnAllThreads is held for the one file that may be inflated or packed on all threads, in the
	// memory of an ordinary window.
	readingOnAllThreads *sync.Mutex
	// out leads to stdout or to file, which is the draft of -o.
	out  format.Output
	file *outfile.File
	bars *progressBars
	// cleanups run, last first, when the command ends.
	cleanups []func()
}

func (s *session) sharedFlags() []cli.Flag {
	return []cli.Flag{
		pathFlag("output o", "write to `PATH`, which is complete or absent", &s.output),
		numberFlag("threads t", "work on `N` threads (default: all CPUs allowed)", &s.threads, 0, parallel.MaxThreads),
		choiceFlag("strand", "use these `STRANDS`", &s.strand, "both", "forward"),
		boolFlag("mask-lowercase", "take lower-case bases for N, which matches nothing", &s.masked),
		parsedFlag("memory", "stay within `SIZE`, such as 8G (default: what is available)", func(text string) (err error) {
			s.memory, err = parseSize(text)
			return err
		}),
		boolFlag("dry-run", "print the memory that the job needs, and stop", &s.isDryRun),
		pathFlag("tmp-dir", "keep what outgrows memory in `DIR` (default: the system's)", &s.tempDir),
		boolFlag("quiet q", "show no progress and no warnings", &s.quiet),
	}
}

func (s *session) options() saindex.Options {
	return saindex.Options{ForwardOnly: s.strand == "forward", Threads: s.threads, TempDir: s.tempDir}
}

func (s *session) execute(ctx context.Context, c command, files, inputs []string) error {
	s.threads = parallel.Threads(s.threads)
	if s.threads < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(s.threads) // The collector, too, keeps to the limit.
	}
	if s.output == "-" {
		s.output = ""
	}
	if err := s.checkPaths(inputs); err != nil {
		return err
	}
	s.budget, s.readingOnAllThreads = s.newBudget(), new(sync.Mutex)
	s.ctx, s.out.Writer = memory.WithBudget(ctx, s.budget), namedStdout{s}
	if !s.quiet && isTerminal(s.stderr) {
		s.bars = &progressBars{out: s.stderr, sharesScreen: isTerminal(s.stdout)}
		s.ctx = progress.With(s.ctx, s.bars.start)
	}
	defer s.sumUpWarnings()
	defer s.cleanUp()
	boundGarbage()
	if err := memory.Allowance(processBytes(s.threads)).Take(s.ctx); err != nil {
		return err
	}
	if err := s.reserveWindows(inputs); err != nil {
		return err
	}
	if s.isDryRun {
		return s.estimate(c, files)
	}
	if s.output == "" || c.writesItself {
		return c.run(s, files)
	}
	var err error
	if s.file, err = outfile.Create(s.output); err != nil {
		return err
	}
	defer s.file.Discard()
	s.out.Writer = s.file
	if err := c.run(s, files); err != nil {
		return err
	}
	return s.file.Commit()
}

func (s *session) cleanUp() {
	for _, cleanup := range slices.Backward(s.cleanups) {
		cleanup()
	}
}

// checkPaths finds, before any work, the mistakes that would waste it or lose a file.
func (s *session) checkPaths(inputs []string) error {
	output, _ := os.Stat(s.output) // It need not exist.
	for _, path := range inputs {
		input, err := os.Stat(path)
		if path == "-" {
			input, err = s.stdin.Stat()
		}
		if err != nil {
			return fmt.Errorf("%s: %w", displayName(path), fileerr.WithoutPath(err))
		}
		if output != nil && output.Mode().IsRegular() && os.SameFile(input, output) {
			return usagef("-o %s would overwrite the input %s", s.output, displayName(path))
		}
	}
	if s.tempDir != "" {
		info, err := os.Stat(s.tempDir)
		if err == nil && !info.IsDir() {
			err = errors.New("not a directory")
		}
		if err != nil {
			return fmt.Errorf("--tmp-dir %s: %w", s.tempDir, fileerr.WithoutPath(err))
		}
	}
	return nil
}

// namedStdout is standard output, with errors that say so.
type namedStdout struct{ *session }

func (o namedStdout) Write(b []byte) (int, error) {
	o.bars.makeWay()
	n, err := o.stdout.Write(b)
	if err != nil {
		err = fmt.Errorf("standard output: %w", fileerr.WithoutPath(err))
	}
	return n, err
}
