package decompress

import (
	"bufio"
	"compress/bzip2"
	"errors"
	"io"
)

func isBzip2(head []byte) bool {
	return len(head) >= 4 && string(head[:3]) == "BZh" && '1' <= head[3] && head[3] <= '9'
}

// bzip2File reads all streams of a file. The library takes whatever follows a stream for the start
// of another, so the zeros that pad some files are told apart here.
type bzip2File struct {
	content io.Reader
	file    paddedFile
}

// bzip2Window has four bytes for each of the 900,000 in the largest block.
const bzip2Window = 4 << 20

func openBzip2(s *Stream, file *bufio.Reader) (io.Reader, error) {
	if err := s.windowReserver()(bzip2Window); err != nil {
		return nil, err
	}
	b := &bzip2File{file: paddedFile{Reader: file}}
	b.content = bzip2.NewReader(&b.file)
	return b, nil
}

func (b *bzip2File) Read(p []byte) (int, error) {
	n, err := b.content.Read(p)
	if !errors.Is(err, bzip2.StructuralError("bad magic value in continuation file")) {
		return n, err
	}
	// The library has passed a whole stream, and has read two more bytes.
	if b.file.lastTwo != 0 {
		return n, err
	}
	if err := skipZeros(b.file.Reader); err != nil {
		return n, err
	}
	b.content = bzip2.NewReader(&b.file)
	return n, nil
}

// paddedFile remembers the last two bytes read.
type paddedFile struct {
	*bufio.Reader
	lastTwo uint16
}

func (f *paddedFile) ReadByte() (byte, error) {
	b, err := f.Reader.ReadByte()
	f.lastTwo = f.lastTwo<<8 | uint16(b)
	return b, err
}
