// Package listfile reads small text tables as people and spreadsheets save them:
// lists of patterns, of regions, and of pairs of positions. It returns plain data, and knows no analysis.
package listfile

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sufseq/sufseq/fasta"
	"github.com/sufseq/sufseq/internal/input/charset"
	"github.com/sufseq/sufseq/internal/input/decompress"
	"github.com/sufseq/sufseq/internal/job/fileerr"
	"github.com/sufseq/sufseq/internal/job/memory"
)

// List is the content of a file.
type List struct {
	// Warn, if set, hears of lines that were passed over.
	Warn    func(message string)
	file    string
	content string
	lines   int
	// guessed says that a line's encoding had to be guessed.
	guessed bool
}

// bytesPerLine covers what a parser makes of a line, in a list that has grown.
const bytesPerLine = 96

// Read reads all of r, and leaves it, with room for its rows, on the budget of ctx.
func Read(ctx context.Context, r io.Reader, file string) (*List, error) {
	l := &List{file: file}
	content, err := decompress.Open(r)
	var all strings.Builder
	meter, chunk, lines := memory.NewMeter(ctx), make([]byte, 64<<10), 0
	for err == nil {
		var n int
		n, err = content.Read(chunk)
		if slices.Contains(chunk[:n], 0) {
			return nil, l.Errorf(0, "this is binary data, not a list; save it as plain text")
		}
		all.Write(chunk[:n])
		lines += max(bytes.Count(chunk[:n], []byte("\n")), bytes.Count(chunk[:n], []byte("\r")))
		if err := meter.Set(int64(2*all.Cap() + bytesPerLine*lines)); err != nil {
			return nil, err
		}
	}
	if !errors.Is(err, io.EOF) {
		return nil, l.Errorf(0, "%w", fileerr.WithoutPath(err))
	}
	l.content, l.lines = all.String(), lines+1
	return l, nil
}

// Errorf returns a fault at a line of the file, or in all of it if line is 0.
func (l *List) Errorf(line int, format string, args ...any) error {
	return &fasta.Error{File: l.file, Line: line, Err: fmt.Errorf(format, args...)}
}

func (l *List) warnf(line int, format string, args ...any) {
	if l.Warn != nil {
		l.Warn(l.Errorf(line, format, args...).Error())
	}
}

// Lines yields the lines that are not blank, trimmed and as UTF-8, with their
// numbers from 1.
func (l *List) Lines() iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for number, line := range l.rawLines() {
			if !yield(number, trim(line)) {
				return
			}
		}
	}
}

// rawLines is Lines without the trimming of tabs, which may separate empty cells.
func (l *List) rawLines() iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for number, rest := 1, l.content; rest != ""; number++ {
			end := 0
			for end < len(rest) && rest[end] != '\n' && rest[end] != '\r' {
				end++
			}
			line := rest[:end]
			rest = strings.TrimPrefix(strings.TrimPrefix(rest[end:], "\r"), "\n")
			if !utf8.ValidString(line) {
				line = charset.ToUTF8([]byte(line))
				if !l.guessed {
					l.warnf(number, "this is not UTF-8, and is read as Windows-1252; if names come out wrong, save the file as UTF-8")
				}
				l.guessed = true
			}
			line = strings.TrimLeft(line, "\ufeff ")
			if trim(line) != "" && !yield(number, line) {
				return
			}
		}
	}
}

func trim(s string) string { return strings.TrimFunc(s, charset.IsSpace) }
