package format

import (
	"bufio"
	"fmt"
	"io"
)

// bufferBytes is how much the formats that are no tables gather before they write.
const bufferBytes = 64 << 10

// A stream is buffered output. It keeps its first error, for put and Close to return.
type stream struct{ buffer *bufio.Writer }

func newStream(out io.Writer) stream { return stream{bufio.NewWriterSize(out, bufferBytes)} }

func (s stream) printf(format string, args ...any) { _, _ = fmt.Fprintf(s.buffer, format, args...) }

func (s stream) put(bytes []byte) error {
	_, err := s.buffer.Write(bytes)
	return err
}

// Close finishes the output if failure is nil, and else returns that.
func (s stream) Close(failure error) error {
	if failure != nil {
		return failure
	}
	return s.buffer.Flush()
}
