// Package spill keeps on disk what does not fit in memory.
package spill

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"os"

	"github.com/sufseq/sufseq/internal/job/fileerr"
)

// File is a temporary file that is appended to, and then read in parts. Where
// the system allows, it has no name from the start, so that not even kill -9
// leaves it behind.
type File struct {
	dir    string
	file   *os.File
	named  bool
	writer *bufio.Writer
	size   int64
}

// NewFile returns a file in dir, or in the system's folder if dir is "".
func NewFile(dir string) (*File, error) {
	f := &File{dir: cmp.Or(dir, os.TempDir())}
	var err error
	if f.file, err = os.CreateTemp(f.dir, "sufseq-*.tmp"); err != nil {
		return nil, f.Explain(err)
	}
	f.named = os.Remove(f.file.Name()) != nil
	f.writer = bufio.NewWriterSize(f.file, 256<<10)
	return f, nil
}

// Explain names the file in an error that came from it, or returns nil for nil.
func (f *File) Explain(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("temporary file in %s: %w", f.dir, fileerr.WithoutPath(err))
}

// Append adds b to the end of the file.
func (f *File) Append(b []byte) error {
	f.size += int64(len(b))
	_, err := f.writer.Write(b)
	return f.Explain(err)
}

// Flush must come between appending and reading.
func (f *File) Flush() error { return f.Explain(f.writer.Flush()) }

// Rewind forgets the content, which must have been flushed, and keeps the file and its buffer for more.
func (f *File) Rewind() error {
	f.size = 0
	_, err := f.file.Seek(0, io.SeekStart)
	return f.Explain(err)
}

// Size returns the number of bytes appended.
func (f *File) Size() int64 { return f.size }

// Part returns a reader of the bytes in [from, to). Several may be in use at once.
func (f *File) Part(from, to int64) io.Reader { return io.NewSectionReader(f.file, from, to-from) }

// Close removes the file. Its content is of no more use, so nothing can be lost.
// A nil File is closed already.
func (f *File) Close() {
	if f == nil {
		return
	}
	_ = f.file.Close()
	if f.named {
		_ = os.Remove(f.file.Name())
	}
}
