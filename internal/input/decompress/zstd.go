package decompress

import (
	"bufio"
	"bytes"
	"io"
	"math"

	"github.com/klauspost/compress/zstd"
)

// isZstd also knows the skippable frame with which pzstd starts a file.
func isZstd(head []byte) bool {
	return bytes.HasPrefix(head, []byte("\x28\xb5\x2f\xfd")) ||
		len(head) >= 4 && head[0]&0xf0 == 0x50 && string(head[1:4]) == "\x2a\x4d\x18"
}

const largestZstdWindow = 1 << 31

func openZstd(s *Stream, file *bufio.Reader) (io.Reader, error) {
	frames := &zstdFrames{file: file, reserve: s.windowReserver()}
	// One decoder needs no goroutine and so no Close.
	return zstd.NewReader(frames, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(largestZstdWindow))
}

// zstdFrames passes a file on unchanged, and reserves each frame's window before the decoder sees
// the frame. With "zstd --long" that is 128 MiB or more.
type zstdFrames struct {
	file    *bufio.Reader
	reserve func(bytes int64) error
	// unparsed is the number of bytes before the next header, which is a block's if inFrame is set.
	unparsed      int
	inFrame       bool
	checksumBytes int
}

func (z *zstdFrames) Read(p []byte) (int, error) {
	if z.unparsed == 0 && z.inFrame {
		z.measureBlock()
	} else if z.unparsed == 0 {
		if err := z.measureFrame(); err != nil {
			return 0, err
		}
	}
	n, err := z.file.Read(p[:min(len(p), z.unparsed)])
	z.unparsed -= n
	return n, err
}

// measureFrame and measureBlock leave whatever they cannot read for the decoder to refuse.
func (z *zstdFrames) measureFrame() error {
	head, _ := z.file.Peek(zstd.HeaderMaxSize)
	var header zstd.Header
	if header.Decode(head) != nil {
		z.unparsed = math.MaxInt
		return nil
	}
	z.unparsed, z.inFrame, z.checksumBytes = header.HeaderSize+int(header.SkippableSize), !header.Skippable, 0
	if header.HasCheckSum {
		z.checksumBytes = 4
	}
	window := header.WindowSize
	if header.SingleSegment {
		window = header.FrameContentSize
	}
	if window > largestZstdWindow {
		return nil
	}
	return z.reserve(int64(window + window/2))
}

func (z *zstdFrames) measureBlock() {
	const headerBytes, runLength = 3, 1
	head, _ := z.file.Peek(headerBytes)
	if len(head) < headerBytes {
		z.unparsed = math.MaxInt
		return
	}
	header := int(head[0]) | int(head[1])<<8 | int(head[2])<<16
	isLast, kind, size := header&1 == 1, header>>1&3, header>>3
	if kind == runLength {
		size = 1
	}
	z.unparsed, z.inFrame = headerBytes+size, !isLast
	if isLast {
		z.unparsed += z.checksumBytes
	}
}
