package decompress

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/klauspost/compress/gzip"
)

// gzipMembers reads all members of a gzip file. It takes them one by one to
// catch a bgzip file that was cut between two, which gzip's checksums cannot:
// a whole one ends with an empty member.
type gzipMembers struct {
	file   *bufio.Reader
	member *gzip.Reader
	filled bool
}

func openGzip(file *bufio.Reader) (io.Reader, error) {
	member, err := gzip.NewReader(file)
	if err != nil {
		return nil, err
	}
	member.Multistream(false)
	return &gzipMembers{file: file, member: member}, nil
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
	// Tapes and some archivers pad a file with zeros.
	first, err := g.file.ReadByte()
	for err == nil && first == 0 {
		first, err = g.file.ReadByte()
	}
	if errors.Is(err, io.EOF) && g.filled && bytes.HasPrefix(g.member.Extra, []byte("BC")) {
		return io.ErrUnexpectedEOF
	}
	if err != nil {
		return err
	}
	if err := g.file.UnreadByte(); err != nil {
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
