// Package decompress turns a file, however it was compressed and encoded, into plain
// bytes. Content decides, never the file's name.
package decompress

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"sync/atomic"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// A compression is a format that Open sees through.
type compression struct {
	name    string
	matches func(head []byte) bool
	open    func(*Stream, *bufio.Reader) (io.Reader, error)
}

func startsWith(magic string) func([]byte) bool {
	return func(head []byte) bool { return bytes.HasPrefix(head, []byte(magic)) }
}

var compressions = []compression{
	{"gzip", startsWith(gzipMagic), openGzip},
	{"xz", startsWith("\xfd7zXZ"), openXz},
	{"zstd", isZstd, openZstd},
	{"bzip2", isBzip2, openBzip2},
}

// maxLayers allows for a file that was compressed again by mistake.
const maxLayers = 3

// Stream is the content of a file.
type Stream struct {
	// Warn, if set, hears of oddities that do not stop the reading.
	Warn func(message string)

	content io.Reader
	layers  int
	isWide  bool
	// gzip is the innermost layer of that format, if any.
	gzip *gzipMembers
	// lacksEndBlock says that a BGZF file has ended without its empty block.
	lacksEndBlock atomic.Bool
	reserve       func(bytes int64) error
	// windows has the memory of each layer's decoder.
	windows [maxLayers]int64
}

func (s *Stream) Read(p []byte) (int, error) {
	n, err := s.content.Read(p)
	if err != nil && s.Warn != nil && s.lacksEndBlock.Swap(false) {
		s.Warn("the BGZF file lacks its last, empty block; bcl2fastq writes it so, but any other such file may be truncated")
	}
	return n, err
}

// IsCompressed reports whether the file was.
func (s *Stream) IsCompressed() bool { return s.layers > 0 }

// IsVerbatim reports whether the content is the file's own bytes.
func (s *Stream) IsVerbatim() bool { return !s.IsCompressed() && !s.isWide }

// Open returns the content of r without its compression, and as UTF-8 if it was
// UTF-16 or UTF-32. The errors of a damaged stream say "truncated" or "corrupt".
// If r is a Stream already, that is the result.
func Open(r io.Reader) (*Stream, error) { return OpenWithin(r, func(int64) error { return nil }) }

// OpenWithin is Open for a job with a budget. reserve learns of the memory that the decoders
// need for their windows, before they take it, and may refuse.
func OpenWithin(r io.Reader, reserve func(bytes int64) error) (*Stream, error) {
	if s, isOpen := r.(*Stream); isOpen {
		return s, nil
	}
	r = &lasting{inner: r}
	for s := (&Stream{reserve: reserve}); ; s.layers++ {
		buffered := bufio.NewReaderSize(r, 64<<10)
		head, err := buffered.Peek(8)
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		found := slices.IndexFunc(compressions, func(c compression) bool { return c.matches(head) })
		if found < 0 || s.layers == maxLayers {
			s.content = buffered
			if wide := wideEncoding(head); wide != nil {
				s.content, s.isWide = wide.NewDecoder().Reader(buffered), true
			}
			return s, nil
		}
		format := compressions[found]
		inner, err := format.open(s, buffered)
		if err != nil {
			return nil, explain(format.name, err)
		}
		r = &explained{format: format.name, inner: inner}
	}
}

// FirstWindow returns what OpenWithin would reserve first for r, without taking it.
func FirstWindow(r io.Reader) (window int64) {
	_, _ = OpenWithin(r, func(bytes int64) error { // Reading the file reports any damage.
		window = bytes
		if bytes == 0 {
			return nil
		}
		return errors.ErrUnsupported
	})
	return window
}

// windowReserver returns what the layer that is being opened calls with its need.
func (s *Stream) windowReserver() func(bytes int64) error {
	own := &s.windows[s.layers]
	return func(bytes int64) error {
		*own = max(*own, bytes)
		var sum int64
		for _, window := range s.windows {
			sum += window
		}
		if err := s.reserve(sum); err != nil {
			return refusal{err}
		}
		return nil
	}
}

// A refusal stops the reading of a file that is not damaged.
type refusal struct{ error }

func (r refusal) Unwrap() error { return r.error }

// wideEncoding recognises UTF-16 and UTF-32 by a byte-order mark or, for UTF-16,
// by the zero halves of its first ASCII letters.
func wideEncoding(head []byte) encoding.Encoding {
	zeros := ""
	for _, b := range head[:min(len(head), 6)] {
		zeros += string("0x"[min(b, 1)])
	}
	switch {
	case bytes.HasPrefix(head, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(head, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(head, []byte("\xff\xfe")), zeros == "x0x0x0":
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(head, []byte("\xfe\xff")), zeros == "0x0x0x":
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// DamageError says that a compressed stream is truncated or corrupt.
type DamageError struct {
	format string
	cause  error
}

func (e *DamageError) Error() string {
	if errors.Is(e.cause, io.ErrUnexpectedEOF) || errors.Is(e.cause, io.EOF) {
		return fmt.Sprintf("truncated %s file; was its download or writing cut short?", e.format)
	}
	return fmt.Sprintf("corrupt %s file: %v", e.format, e.cause)
}

// explain blames err on the format, unless it came from below.
func explain(format string, err error) error {
	_, damaged := errors.AsType[*DamageError](err)
	_, refused := errors.AsType[refusal](err)
	if _, system := errors.AsType[*fs.PathError](err); damaged || refused || system {
		return err
	}
	return &DamageError{format, err}
}

// lasting repeats the error that ended its reader, so that looking ahead cannot lose it.
type lasting struct {
	inner io.Reader
	err   error
}

func (l *lasting) Read(p []byte) (n int, err error) {
	if l.err == nil {
		n, l.err = l.inner.Read(p)
	}
	return n, l.err
}

// explained is a decompressor whose errors are fit for users, and stay.
type explained struct {
	format string
	inner  io.Reader
	err    error
}

func (e *explained) Read(p []byte) (n int, err error) {
	if e.err != nil {
		return 0, e.err
	}
	if n, e.err = e.inner.Read(p); e.err != nil && e.err != io.EOF { //nolint:errorlint // A wrapped EOF is damage.
		e.err = explain(e.format, e.err)
	}
	return n, e.err
}
