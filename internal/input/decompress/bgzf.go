package decompress

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"

	"github.com/klauspost/compress/gzip"
)

// A BGZF block is a gzip member whose header states its size, so that the next can be found without
// inflating it. That size is only a hint here. A block counts if it inflates as exactly one sound
// member, and anything else goes back to gzipMembers, which alone reports damage.
const (
	// blockHeaderBytes ends with the block's size, less one.
	blockHeaderBytes = 18
	// largestBlock bounds a block both before and after it is inflated.
	largestBlock = 64 << 10
	// blockBytes is the memory of a block: its two buffers, and its inflater's window and tables.
	blockBytes = 2*largestBlock + 96<<10
	// mostBlocks in flight can keep up with any parser.
	mostBlocks = 32
)

// blocksFor leaves each thread a second block to turn to, while the oldest is waited for. One thread
// gains nothing from blocks.
func blocksFor(threads int) int {
	if threads < 2 {
		return 0
	}
	return min(2*threads, mostBlocks)
}

// statedSize returns the size of the BGZF block that comes next, or 0 if none does.
func statedSize(file *bufio.Reader) int {
	const hasExtraField = 4
	header, _ := file.Peek(blockHeaderBytes) // The next read meets any error again.
	if len(header) < blockHeaderBytes || string(header[:2]) != gzipMagic || header[3]&hasExtraField == 0 ||
		binary.LittleEndian.Uint16(header[10:]) < 6 || string(header[12:16]) != "BC\x02\x00" {
		return 0
	}
	return int(binary.LittleEndian.Uint16(header[16:])) + 1
}

// A block belongs to the goroutine that inflates it until isSound has its verdict.
type block struct {
	packed, content []byte
	isSound         chan bool
	source          bytes.Reader
	member          gzip.Reader
}

func newBlock() *block {
	// The spare byte lets the inflater reach the end of a full block.
	return &block{packed: make([]byte, largestBlock), content: make([]byte, largestBlock+1), isSound: make(chan bool, 1)}
}

// inflate fills content, and reports whether packed is one whole member with the right checksum.
func (b *block) inflate() bool {
	b.source.Reset(b.packed)
	if b.member.Reset(&b.source) != nil {
		return false
	}
	b.member.Multistream(false)
	n, err := readUntilFull(&b.member, b.content[:cap(b.content)])
	b.content = b.content[:n]
	return errors.Is(err, io.EOF) && b.source.Len() == 0
}

// A blockQueue inflates consecutive blocks at once, and yields them in order. Each has a goroutine
// that waits for nothing, so a queue may be dropped at any time.
type blockQueue struct {
	// most is the number of blocks that may exist.
	most int
	// inFlight is in the order of the file. Its first has been yielded if isFirstYielded is set.
	inFlight, idle []*block
	isFirstYielded bool
}

// topUp starts on the blocks that come next in file, and reports whether any is in flight. It
// takes back the content that was last yielded.
func (q *blockQueue) topUp(file *bufio.Reader) bool {
	if q.isFirstYielded {
		q.idle, q.inFlight, q.isFirstYielded = append(q.idle, q.inFlight[0]), q.inFlight[1:], false
	}
	for len(q.inFlight) < q.most {
		size := statedSize(file)
		if size == 0 {
			break
		}
		b := q.idleBlock()
		n, _ := io.ReadFull(file, b.packed[:size]) // The next read meets any error again.
		b.packed = b.packed[:n]
		q.inFlight = append(q.inFlight, b)
		go func() { b.isSound <- b.inflate() }()
	}
	return len(q.inFlight) > 0
}

func (q *blockQueue) idleBlock() *block {
	last := len(q.idle) - 1
	if last < 0 {
		return newBlock()
	}
	b := q.idle[last]
	q.idle = q.idle[:last]
	return b
}

// yield waits for the oldest block.
func (q *blockQueue) yield() (content []byte, isSound bool) {
	if first := q.inFlight[0]; <-first.isSound {
		q.isFirstYielded = true
		return first.content, true
	}
	return nil, false
}

// giveBack returns file as it was before the blocks in flight were taken from it, and ends the
// queue's work for good.
func (q *blockQueue) giveBack(file *bufio.Reader) *bufio.Reader {
	var parts []io.Reader
	for _, b := range q.inFlight {
		parts = append(parts, bytes.NewReader(b.packed))
	}
	*q = blockQueue{}
	return bufio.NewReader(io.MultiReader(append(parts, file)...))
}
