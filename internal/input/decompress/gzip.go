package decompress

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/klauspost/compress/gzip"
)

// gzipMembers reads all members of a gzip file. It takes them one by one to
// warn of a bgzip file that may have been cut between two, which gzip's checksums cannot
// tell: most programs end one with an empty member.
type gzipMembers struct {
	stream *Stream
	file   *bufio.Reader
	member *gzip.Reader
	filled bool
}

func openGzip(s *Stream, file *bufio.Reader) (io.Reader, error) {
	member, err := gzip.NewReader(file)
	if err != nil {
		return nil, err
	}
	member.Multistream(false)
	return &gzipMembers{stream: s, file: file, member: member}, nil
}

func (g *gzipMembers) Read(p []byte) (int, error) {
	for {
		n, err := g.member.Read(p)
		g.filled = g.filled || n > 0
		if errors.Is(err, io.EOF) {
			err = g.nextMember()
		}
		if n > 0 || err != nil || len(p) == 0 {
			return n, err
		}
	}
}

func (g *gzipMembers) nextMember() error {
	err := skipZeros(g.file)
	if errors.Is(err, io.EOF) && g.filled && bytes.HasPrefix(g.member.Extra, []byte("BC")) {
		g.stream.lacksEndBlock.Store(true)
	}
	if err != nil {
		return err
	}
	if err := g.member.Reset(g.file); errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	} else if err != nil {
		return err
	}
	g.member.Multistream(false)
	g.filled = false
	return nil
}

// skipZeros passes over the padding that tapes and some archivers add. If nothing else follows,
// it returns io.EOF.
func skipZeros(file *bufio.Reader) error {
	first, err := file.ReadByte()
	for err == nil && first == 0 {
		first, err = file.ReadByte()
	}
	if err != nil {
		return err
	}
	return file.UnreadByte()
}
