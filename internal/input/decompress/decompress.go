// Package decompress turns a file, however it was compressed and encoded, into plain
// bytes. Content decides, never the file's name.
package decompress

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// A compression is a format that Open sees through.
type compression struct {
	name    string
	matches func(head []byte) bool
	open    func(*bufio.Reader) (io.Reader, error)
}

func startsWith(magic string) func([]byte) bool {
	return func(head []byte) bool { return bytes.HasPrefix(head, []byte(magic)) }
}

var compressions = []compression{
	{"gzip", startsWith("\x1f\x8b"), openGzip},
	{"xz", startsWith("\xfd7zXZ"), openXz},
	{"zstd", isZstd, func(r *bufio.Reader) (io.Reader, error) {
		// One decoder needs no goroutine and so no Close.
		return zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(1<<31))
	}},
	{"bzip2", isBzip2, func(r *bufio.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil }},
}

// isZstd also knows the skippable frame with which pzstd starts a file.
func isZstd(head []byte) bool {
	return bytes.HasPrefix(head, []byte("\x28\xb5\x2f\xfd")) ||
		len(head) >= 4 && head[0]&0xf0 == 0x50 && string(head[1:4]) == "\x2a\x4d\x18"
}

func isBzip2(head []byte) bool {
	return len(head) >= 4 && string(head[:3]) == "BZh" && '1' <= head[3] && head[3] <= '9'
}

// maxLayers allows for a file that was compressed again by mistake.
const maxLayers = 3

// Open returns the content of r without its compression, and as UTF-8 if it was
// UTF-16 or UTF-32. The errors of a damaged stream say "truncated" or "corrupt".
func Open(r io.Reader) (content io.Reader, compressed bool, err error) {
	for layers := 0; ; layers++ {
		buffered := bufio.NewReaderSize(r, 64<<10)
		head, err := buffered.Peek(8)
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, false, err
		}
		var format *compression
		for i := range compressions {
			if compressions[i].matches(head) {
				format = &compressions[i]
			}
		}
		if format == nil || layers == maxLayers {
			if wide := wideEncoding(head); wide != nil {
				return wide.NewDecoder().Reader(buffered), layers > 0, nil
			}
			return buffered, layers > 0, nil
		}
		inner, err := format.open(buffered)
		if err != nil {
			return nil, false, explain(format.name, err)
		}
		r = &explained{format: format.name, inner: inner}
	}
}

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
	if _, system := errors.AsType[*fs.PathError](err); damaged || system {
		return err
	}
	return &DamageError{format, err}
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
