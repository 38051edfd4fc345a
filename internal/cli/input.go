package cli

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/sufseq/sufseq/fasta"
	"github.com/sufseq/sufseq/internal/cli/listfile"
	"github.com/sufseq/sufseq/internal/input/decompress"
	"github.com/sufseq/sufseq/internal/input/plain"
	"github.com/sufseq/sufseq/internal/job/fileerr"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/progress"
	"github.com/sufseq/sufseq/saindex"
)

func displayName(path string) string {
	if path == "-" {
		return "stdin"
	}
	return path
}

// An input is an open FILE argument: a saved index, or else sequence text.
type input struct {
	name    string
	index   *saindex.Index
	records *fasta.Reader
	// plainSize is the size of an uncompressed FASTA file, and else 0.
	plainSize int
	// plainFile, if not nil, is what records reads.
	plainFile *plain.File
}

// withStream calls use with the bytes of a path, and their number if that is known.
func (s *session) withStream(path string, use func(r *bufio.Reader, size int) error) error {
	return s.withFile(path, func(f *os.File, size int, task progress.Task) error {
		return use(bufio.NewReader(countingReader{f, task}), size)
	})
}

// withFile calls use with a file, its size if that is known, and the task of reading it.
// The file is open only during the call, however many a command takes.
func (s *session) withFile(path string, use func(f *os.File, size int, task progress.Task) error) error {
	f := s.stdin
	if path != "-" {
		var err error
		if f, err = os.Open(path); err != nil {
			return fmt.Errorf("%s: %w", path, fileerr.WithoutPath(err))
		}
		defer func() { _ = f.Close() }() // It was only read.
	}
	size := knownSize(f)
	task := progress.Start(s.ctx, fmt.Sprintf("reading %.30q", filepath.Base(displayName(path))), size)
	defer task.Finish()
	return use(f, size, task)
}

// knownSize is 0 for a pipe.
func knownSize(f *os.File) int {
	if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
		return int(info.Size())
	}
	return 0
}

type countingReader struct {
	io.Reader
	task progress.Task
}

func (r countingReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	r.task.Add(n)
	return n, err
}

// withInput opens a FILE argument for use. An index stays open until the command ends.
func (s *session) withInput(path string, use func(input) error) error {
	return s.withFile(path, func(f *os.File, size int, task progress.Task) error {
		in, r := input{name: displayName(path)}, bufio.NewReader(countingReader{f, task})
		head, err := r.Peek(8)
		if err != nil && !errors.Is(err, io.EOF) {
			return fmt.Errorf("%s: %w", in.name, fileerr.WithoutPath(err))
		}
		if !saindex.IsIndex(head) {
			if len(head) > 0 && head[0] == '>' {
				in.plainSize = size
			}
			content, err := decompress.OpenWithin(r, s.reserveWindow)
			if err != nil {
				return fmt.Errorf("%s: %w", in.name, fileerr.WithoutPath(err))
			}
			defer s.readAhead(content)()
			var source io.Reader = content
			if in.plainSize > 0 && path != "-" && content.IsVerbatim() {
				in.plainFile = &plain.File{Content: f, Size: size, Progress: task}
				source = in.plainFile
			} else if s.tap != nil {
				content.Warn = func(message string) { s.warn(in.name + ": " + message) }
				source = io.TeeReader(content, s.tap)
			}
			in.records = fasta.NewReader(source, in.name)
			in.records.Warn = s.warn
			return use(in)
		}
		if size > 0 && path != "-" {
			in.index, err = s.openIndex(path)
		} else {
			in.index, err = saindex.Load(s.ctx, r, in.name)
		}
		if err != nil {
			return err
		}
		s.cleanups = append(s.cleanups, func() { _ = in.index.Close() }) // Closing cannot fail.
		return use(in)
	})
}

// readAhead decompresses beside the parser, if there is a thread for that. Of the files that are read
// at once only one inflates its blocks on all threads, in the memory of an ordinary window.
func (s *session) readAhead(content *decompress.Stream) (stop func()) {
	if s.threads == 1 || !content.IsCompressed() {
		return func() {}
	}
	if !s.readingOnAllThreads.TryLock() {
		return content.ReadAhead(1)
	}
	stopReading := content.ReadAhead(s.threads)
	return func() {
		stopReading()
		s.readingOnAllThreads.Unlock()
	}
}

// openIndex maps an index. If it cannot be mapped, it is read into memory, within the budget.
func (s *session) openIndex(path string) (*saindex.Index, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, fileerr.WithoutPath(err))
	}
	defer func() { _ = f.Close() }() // It was only read.
	mapping, unmap := memory.MapFile(f)
	if mapping == nil {
		return saindex.Load(s.ctx, f, path)
	}
	// Under "ulimit -v", the mapping takes addresses that the budget has counted on.
	s.budget.Shrink(usableMemory())
	unmap()
	return saindex.Open(path)
}

// reserveWindows puts the largest window of the compressed files on the budget, before any job
// plans. A pipe's can only be reserved when it is read.
func (s *session) reserveWindows(paths []string) error {
	s.windows = memory.NewMeter(s.ctx)
	for _, path := range paths {
		if !isRereadable(path) {
			continue
		}
		f, err := os.Open(path)
		if err != nil {
			return fmt.Errorf("%s: %w", path, fileerr.WithoutPath(err))
		}
		window := decompress.FirstWindow(f)
		_ = f.Close() // It was only read.
		if err := s.reserveWindow(window); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
	}
	return nil
}

// ordinaryWindow is what processBytes allows for.
const ordinaryWindow = 12 << 20

func (s *session) reserveWindow(bytes int64) error {
	if bytes <= max(ordinaryWindow, s.windows.Bytes()) {
		return nil
	}
	if err := s.windows.SetWithinLimit(bytes); err != nil {
		return fmt.Errorf("with %s to decompress it, %w", memory.FormatSize(bytes), err)
	}
	return nil
}

// checkMasking refuses an index that was built for another question.
func (s *session) checkMasking(in input) error {
	switch {
	case in.index == nil || in.index.Masked() == s.masked:
		return nil
	case s.masked:
		return fmt.Errorf("%s: the index was built without --mask-lowercase and has lost the case; build another with it", in.name)
	}
	return fmt.Errorf("%s: the index was built with --mask-lowercase and has lost those bases; give the option, or build another without it", in.name)
}

func isRereadable(path string) bool {
	info, err := os.Stat(path)
	return path != "-" && err == nil && info.Mode().IsRegular()
}

// withContent is withStream for a file that holds no sequences. use gets it decompressed.
func (s *session) withContent(path string, use func(content io.Reader) error) error {
	return s.withStream(path, func(r *bufio.Reader, _ int) error {
		content, err := decompress.OpenWithin(r, s.reserveWindow)
		if err != nil {
			return fmt.Errorf("%s: %w", displayName(path), fileerr.WithoutPath(err))
		}
		return use(content)
	})
}

// readList reads a file of patterns, pairs or counts.
func (s *session) readList(path string) (list *listfile.List, err error) {
	err = s.withContent(path, func(content io.Reader) error {
		list, err = listfile.Read(s.ctx, content, displayName(path))
		return err
	})
	if err == nil {
		list.Warn = s.warn
	}
	return list, err
}
