package decompress

import "io"

const (
	aheadBuffers     = 4
	aheadBufferBytes = 256 << 10
)

// AheadBytes returns the most memory that ReadAhead takes: 8 MiB at any number of threads.
func AheadBytes(threads int) int64 {
	return aheadBuffers*aheadBufferBytes + int64(blocksFor(threads))*blockBytes
}

// ReadAhead decompresses on a goroutine of its own from now on, so that the reader's work overlaps
// with that, and inflates BGZF on so many threads. The caller must call stop before it closes the file.
func (s *Stream) ReadAhead(threads int) (stop func()) {
	if !s.IsCompressed() {
		return func() {}
	}
	// The blocks take the memory that is planned for a window, so no other layer may need it.
	if s.gzip != nil && s.layers == 1 {
		s.gzip.blocks.most = blocksFor(threads)
	}
	a := &ahead{filled: make(chan filledBuffer, aheadBuffers), empty: make(chan []byte, aheadBuffers)}
	for range aheadBuffers {
		a.empty <- nil
	}
	go a.fill(s.content)
	s.content = a
	return func() { close(a.empty) }
}

// ahead passes buffers between the two goroutines.
type ahead struct {
	filled  chan filledBuffer
	empty   chan []byte
	current filledBuffer
}

type filledBuffer struct {
	buffer, unread []byte
	// err, if not nil, follows the bytes.
	err error
}

func (a *ahead) fill(content io.Reader) {
	for buffer := range a.empty {
		if buffer == nil {
			buffer = make([]byte, aheadBufferBytes)
		}
		n, err := readUntilFull(content, buffer)
		a.filled <- filledBuffer{buffer, buffer[:n], err}
		if err != nil {
			return
		}
	}
}

// readUntilFull is io.ReadFull, but passes on the reader's own error.
func readUntilFull(r io.Reader, buffer []byte) (n int, err error) {
	for n < len(buffer) && err == nil {
		var more int
		more, err = r.Read(buffer[n:])
		n += more
	}
	return n, err
}

func (a *ahead) Read(p []byte) (int, error) {
	for len(a.current.unread) == 0 {
		if a.current.err != nil {
			return 0, a.current.err
		}
		if a.current.buffer != nil {
			a.empty <- a.current.buffer
		}
		a.current = <-a.filled
	}
	n := copy(p, a.current.unread)
	a.current.unread = a.current.unread[n:]
	return n, nil
}
