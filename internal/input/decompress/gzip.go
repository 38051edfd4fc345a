package decompress

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/klauspost/compress/gzip"
)

const gzipMagic = "\x1f\x8b"

// gzipMembers reads all members of a gzip file. It takes them one by one to
// warn of a bgzip file that may have been cut between two, which gzip's checksums cannot
// tell: most programs end one with an empty member.
type gzipMembers struct {
	stream *Stream
	file   *bufio.Reader
	// The current member is read from member if isStreamed is set. Otherwise it has come from blocks,
	// and inflated is what is left of it.
	isStreamed bool
	member     *gzip.Reader
	blocks     blockQueue
	inflated   []byte
	// isBlock and isFilled say that the current member is one of BGZF, and has had content.
	isBlock, isFilled bool
}

func openGzip(s *Stream, file *bufio.Reader) (io.Reader, error) {
	g := &gzipMembers{stream: s, file: file, member: new(gzip.Reader)}
	s.gzip = g
	return g, g.streamMember()
}

func (g *gzipMembers) Read(p []byte) (int, error) {
	for {
		n, err := g.readMember(p)
		g.isFilled = g.isFilled || n > 0
		if errors.Is(err, io.EOF) {
			err = g.nextMember()
		}
		if n > 0 || err != nil || len(p) == 0 {
			return n, err
		}
	}
}

func (g *gzipMembers) readMember(p []byte) (int, error) {
	if g.isStreamed {
		return g.member.Read(p)
	}
	if len(g.inflated) == 0 {
		return 0, io.EOF
	}
	n := copy(p, g.inflated)
	g.inflated = g.inflated[n:]
	return n, nil
}

func (g *gzipMembers) nextMember() error {
	if g.blocks.topUp(g.file) {
		if content, isSound := g.blocks.yield(); isSound {
			g.inflated, g.isStreamed, g.isBlock, g.isFilled = content, false, true, false
			return nil
		}
		g.file = g.blocks.giveBack(g.file)
	}
	err := skipZeros(g.file)
	if errors.Is(err, io.EOF) && g.isFilled && g.isBlock {
		g.stream.lacksEndBlock.Store(true)
	}
	if err != nil {
		return err
	}
	return g.streamMember()
}

// streamMember begins the member that comes next in the file.
func (g *gzipMembers) streamMember() error {
	if err := g.member.Reset(g.file); errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	} else if err != nil {
		return err
	}
	g.member.Multistream(false)
	g.isStreamed, g.isBlock, g.isFilled = true, bytes.HasPrefix(g.member.Extra, []byte("BC")), false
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
