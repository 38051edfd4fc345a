package cli

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"sync"

	"github.com/sufseq/sufseq/fasta"
	"github.com/sufseq/sufseq/internal/input/decompress"
	"github.com/sufseq/sufseq/internal/job/fileerr"
	"github.com/sufseq/sufseq/internal/job/progress"
	"github.com/sufseq/sufseq/repeats/kmer"
	"github.com/sufseq/sufseq/saindex"
)

const (
	// mostLanes can keep the counter's cutters busy.
	mostLanes = 8
	// parserBytes is a lane's buffers, and its batches that wait to be cut.
	parserBytes = 2 << 20
	// mostHeldWarnings is more than a file's reader gives, so that no lane waits for its turn.
	mostHeldWarnings = 16
)

// lanes read files into a counter side by side, each lane one file at a time. Counts do not depend
// on the order. What a file has to say is held until the files before it have ended, so the
// messages are those of reading one after another.
type lanes struct {
	*session
	paths []string
	// count is the number of lanes, and totalSize the bytes of all files.
	count, totalSize int
	reserving        sync.Mutex
}

// planLanes puts the lanes on the budget. It returns nil if the files must be read in turn.
func (s *session) planLanes(paths []string) *lanes {
	l := &lanes{session: s, paths: paths, count: min(len(paths), s.threads, mostLanes)}
	if l.count < 2 || s.topology() != saindex.AllLinear {
		return nil
	}
	var largestWindow int64
	for _, path := range paths {
		size, window, isFit := examineForLane(path)
		if !isFit {
			return nil
		}
		l.totalSize, largestWindow = l.totalSize+size, max(largestWindow, window)
	}
	// This may pass the limit, so that the job's gate names the whole need.
	if bytes := l.bytes(largestWindow); bytes > max(ordinaryWindow, s.windows.Bytes()) && s.windows.Set(bytes) != nil {
		return nil
	}
	return l
}

// examineForLane finds a file unfit if it is a pipe, whose read cannot be called off, or if it takes
// much memory, as an index or a large window does. Reading the file reports any error.
func examineForLane(path string) (size int, window int64, isFit bool) {
	if !isRereadable(path) {
		return 0, 0, false
	}
	f, err := os.Open(path)
	if err != nil {
		return 0, 0, false
	}
	defer func() { _ = f.Close() }() // It was only read.
	r := bufio.NewReader(f)
	if head, _ := r.Peek(8); saindex.IsIndex(head) {
		return 0, 0, false
	}
	window = decompress.FirstWindow(r)
	return knownSize(f), window, window <= ordinaryWindow
}

func (l *lanes) threadsEach() int { return l.threads / l.count }

// bytes returns the memory of all lanes, if each has such a window.
func (l *lanes) bytes(window int64) int64 {
	return int64(l.count) * (parserBytes + decompress.AheadBytes(l.threadsEach()) + window)
}

// reserve takes a window for every lane, so that whether it fits does not depend on which asks first.
func (l *lanes) reserve(window int64) error {
	l.reserving.Lock()
	defer l.reserving.Unlock()
	return l.reserveWindow(l.bytes(window))
}

// A laneFile is one of the files. Its err is set when its warnings are closed.
type laneFile struct {
	path string
	// warnings has calls that each give one.
	warnings chan func()
	err      error
}

// feed is a kmer.Input. It returns the error of the first file that has one, once all lanes have stopped.
func (l *lanes) feed(counter *kmer.Counter) error {
	task := progress.Start(l.ctx, "reading "+plural(len(l.paths), "file"), l.totalSize)
	defer task.Finish()
	files, waiting := make([]*laneFile, len(l.paths)), make(chan *laneFile, len(l.paths))
	for i, path := range l.paths {
		files[i] = &laneFile{path: path, warnings: make(chan func(), mostHeldWarnings)}
		waiting <- files[i]
	}
	close(waiting)

	var running sync.WaitGroup
	defer running.Wait()
	// The counter answers an interrupt itself. Here it would pass for damage to a file.
	wanted, callOff := context.WithCancel(context.WithoutCancel(l.ctx))
	defer callOff()
	for range l.count {
		running.Go(func() {
			for file := range waiting {
				if wanted.Err() == nil {
					file.err = l.read(wanted, file, task, counter)
				}
				close(file.warnings)
			}
		})
	}
	for _, file := range files {
		for warn := range file.warnings {
			warn()
		}
		if file.err != nil {
			return file.err
		}
	}
	return nil
}

func (l *lanes) read(wanted context.Context, file *laneFile, task progress.Task, counter *kmer.Counter) error {
	f, err := os.Open(file.path)
	if err != nil {
		return fmt.Errorf("%s: %w", file.path, fileerr.WithoutPath(err))
	}
	defer func() { _ = f.Close() }() // It was only read.
	content, err := decompress.OpenWithin(stoppableReader{countingReader{f, task}, wanted.Done()}, l.reserve)
	if err != nil {
		return fmt.Errorf("%s: %w", file.path, fileerr.WithoutPath(err))
	}
	defer content.ReadAhead(l.threadsEach())()
	hold := func(warn func()) {
		select {
		case file.warnings <- warn:
		case <-wanted.Done():
		}
	}
	records := fasta.NewReader(content, file.path)
	records.Warn = func(message string) { hold(func() { l.warn(message) }) }
	err = counter.Read(records)
	if hasMarkedCircle(records) {
		hold(func() { l.noteCircle(file.path) })
	}
	return err
}

// stoppableReader fails once stop is closed.
type stoppableReader struct {
	io.Reader
	stop <-chan struct{}
}

func (r stoppableReader) Read(p []byte) (int, error) {
	select {
	case <-r.stop:
		return 0, context.Canceled
	default:
		return r.Reader.Read(p)
	}
}
