package fasta

import (
	"bytes"
	"io"
	"unicode/utf8"

	"github.com/sufseq/sufseq/internal/input/charset"
)

// bufferSize is also how far the start of a file is searched for its format.
const bufferSize = 256 << 10

// scanner is a buffer that counts lines. LF, CRLF and a lone CR each end one.
type scanner struct {
	source io.Reader
	buffer []byte
	// unread is the part of buffer that is still to be parsed.
	unread []byte
	// err is what ended the source, io.EOF included.
	err         error
	line        int
	atLineStart bool
}

// peek returns the unread bytes: at least n, unless the source has ended.
func (s *scanner) peek(n int) []byte {
	if len(s.unread) < n && s.err == nil {
		s.fill(n)
	}
	return s.unread
}

func (s *scanner) fill(n int) {
	if s.buffer == nil {
		s.buffer = make([]byte, bufferSize)
	}
	filled := copy(s.buffer, s.unread)
	for filled < n && s.err == nil {
		var got int
		got, s.err = s.source.Read(s.buffer[filled:])
		filled += got
	}
	s.unread = s.buffer[:filled]
}

// Read takes bytes as they are, for the formats that are no text.
func (s *scanner) Read(p []byte) (int, error) {
	n := copy(p, s.peek(1))
	s.skip(n)
	if len(s.unread) == 0 && n == 0 {
		return 0, s.err
	}
	return n, nil
}

// skip passes over n bytes of the current line.
func (s *scanner) skip(n int) {
	s.unread = s.unread[n:]
	s.atLineStart = false
}

func isLineEnd(b byte) bool { return b == '\n' || b == '\r' }

// endLine passes over the line ending that comes next.
func (s *scanner) endLine() {
	if next := s.peek(2); next[0] == '\r' && len(next) > 1 && next[1] == '\n' {
		s.unread = s.unread[1:]
	}
	s.unread = s.unread[1:]
	s.line++
	s.atLineStart = true
}

// skipSpace passes over one blank character or line ending, if that comes next.
func (s *scanner) skipSpace() bool {
	next := s.peek(utf8.UTFMax)
	if len(next) == 0 {
		return false
	}
	if isLineEnd(next[0]) {
		s.endLine()
		return true
	}
	letter, size := decode(next)
	if !charset.IsSpace(letter) {
		return false
	}
	s.unread = s.unread[size:]
	return true
}

// decode returns the first character of b, taking it for Latin-1 unless it is
// UTF-8.
func decode(b []byte) (letter rune, size int) {
	letter, size = utf8.DecodeRune(b)
	if size == 1 {
		letter = rune(b[0])
	}
	return letter, size
}

// longestPiece is the most bytes that linePiece returns.
const longestPiece = 1024

// linePiece passes over and returns more of the current line. When more is
// false, the line ending or the end of the source comes next.
func (s *scanner) linePiece() (piece []byte, more bool) {
	// A bounded search keeps a file without LF from costing a buffer per line.
	piece = s.peek(1)
	piece, more = piece[:min(len(piece), longestPiece)], len(piece) > 0
	for _, ending := range [...]byte{'\n', '\r'} {
		if end := bytes.IndexByte(piece, ending); end >= 0 {
			piece, more = piece[:end], false
		}
	}
	s.skip(len(piece))
	return piece, more
}

// skipLine passes over the rest of the current line, short of its ending.
func (s *scanner) skipLine() {
	for more := true; more; {
		_, more = s.linePiece()
	}
}
