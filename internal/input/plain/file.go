package plain

import (
	"bytes"
	"io"

	"github.com/sufseq/sufseq/internal/job/progress"
)

// A Stretch is a part of a file that has only plain letters, LF and CRLF.
type Stretch struct {
	Bytes, Letters, Lines int
	EndsLine              bool
}

// Extend adds the stretch that follows.
func (s *Stretch) Extend(next Stretch) {
	*s = Stretch{s.Bytes + next.Bytes, s.Letters + next.Letters, s.Lines + next.Lines, next.EndsLine}
}

// A File is uncompressed FASTA in which the parser lets another take long stretches in its place. The
// parser still meets everything that is not plain, so it alone warns and refuses.
type File struct {
	Content  io.ReaderAt
	Size     int
	Progress progress.Task
	// Take, if set, takes what it likes of the stretch at an offset, which may be nothing. It leaves the
	// last ContextLetters letters. It is asked after each LeadIn letters that the parser has read of a record.
	Take   func(offset int) (Stretch, error)
	LeadIn int

	offset int
}

// ContextLetters is the number of letters before a fault that the parser looks at to explain it.
const ContextLetters = 20

func (f *File) Read(p []byte) (int, error) {
	n, err := f.Content.ReadAt(p, int64(f.offset))
	f.advance(n)
	if n > 0 {
		return n, nil // The next read meets any error again.
	}
	return 0, err
}

func (f *File) advance(n int) {
	f.offset += n
	f.Progress.Add(n)
}

// Skip offers Take the file from the parser's position, which is so many unread bytes back. If
// anything is taken, the parser must drop those bytes: the next read goes on after the stretch.
func (f *File) Skip(unread int) (Stretch, error) {
	taken, err := f.Take(f.offset - unread)
	if taken.Bytes > 0 {
		f.advance(taken.Bytes - unread)
	}
	return taken, err
}

// Unwrap moves the letters of a piece to its start, and reports whether it is a stretch. If not, it is
// spoilt. next is the byte after the piece. A line counts at its LF, so a CRLF may be cut in two.
func Unwrap(piece []byte, next byte) (s Stretch, isPlain bool) {
	s.Bytes, s.EndsLine = len(piece), bytes.HasSuffix(piece, []byte("\n"))
	for rest := piece; ; s.Lines++ {
		n := Count(rest)
		s.Letters += copy(piece[s.Letters:], rest[:n])
		switch rest = rest[n:]; {
		case len(rest) > 0 && rest[0] == '\n':
			rest = rest[1:]
		case len(rest) > 1 && rest[0] == '\r' && rest[1] == '\n':
			rest = rest[2:]
		default:
			return s, len(rest) == 0 || string(rest) == "\r" && next == '\n'
		}
	}
}
