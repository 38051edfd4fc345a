package decompress

import (
	"bufio"
	"errors"
	"io"

	"github.com/ulikunitz/xz"
)

// xzFile guards against the xz library's taking a file that is cut between two
// blocks for a whole one. A whole one ends with the letters YZ and zero padding.
type xzFile struct {
	content *xz.Reader
	file    tailKeeper
}

func openXz(file *bufio.Reader) (io.Reader, error) {
	x := &xzFile{file: tailKeeper{Reader: file}}
	var err error
	x.content, err = xz.NewReader(&x.file)
	return x, err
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
