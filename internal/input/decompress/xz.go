package decompress

import (
	"bufio"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"math/bits"

	"github.com/ulikunitz/xz"
)

// xzFile guards against the xz library's taking a file that is cut between two
// blocks for a whole one. A whole one ends with the letters YZ and zero padding.
type xzFile struct {
	content *xz.Reader
	file    tailKeeper
}

func openXz(s *Stream, file *bufio.Reader) (io.Reader, error) {
	if err := checkFirstBlock(file, s.windowReserver()); err != nil {
		return nil, err
	}
	x := &xzFile{file: tailKeeper{Reader: file}}
	var err error
	x.content, err = xz.NewReader(&x.file)
	return x, err
}

// checkFirstBlock refuses the filters that the library lacks, and reserves the dictionary. It
// leaves a damaged header to the library.
func checkFirstBlock(file *bufio.Reader, reserve func(bytes int64) error) error {
	const streamHeader, longestHeader, lzma2, largestDictionary = 12, 1024, 0x21, 40
	head, _ := file.Peek(streamHeader + longestHeader) // A short file has a short header.
	if len(head) <= streamHeader || head[streamHeader] == 0 || len(head) < streamHeader+4*(int(head[streamHeader])+1) {
		return nil
	}
	header := head[streamHeader:][:4*int(head[streamHeader])]
	if crc32.ChecksumIEEE(header) != binary.LittleEndian.Uint32(head[streamHeader+len(header):]) {
		return nil
	}
	// The top two flags announce a size each, and the lowest two count the further filters.
	flags, filter := header[1], header[2:]
	for range bits.OnesCount8(flags >> 6) {
		_, n := binary.Uvarint(filter)
		filter = filter[max(n, 0):]
	}
	if flags&3 != 0 || len(filter) < 3 || filter[0] != lzma2 || filter[2] > largestDictionary {
		return refusal{errors.New(`unsupported xz file: it uses a filter other than LZMA2; unpack it with "xz -d" first`)}
	}
	return reserve(int64(2|filter[2]&1) << (filter[2]/2 + 11))
}

func (x *xzFile) Read(p []byte) (int, error) {
	n, err := x.content.Read(p)
	if errors.Is(err, io.EOF) && x.file.tail != 'Y'<<8|'Z' {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// tailKeeper remembers the last two bytes read that were not zero.
type tailKeeper struct {
	io.Reader
	tail uint16
}

func (t *tailKeeper) Read(p []byte) (int, error) {
	n, err := t.Reader.Read(p)
	for _, b := range p[:n] {
		if b != 0 {
			t.tail = t.tail<<8 | uint16(b)
		}
	}
	return n, err
}
