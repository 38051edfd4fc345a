package kmer

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"math/bits"
	"slices"

	"github.com/sufseq/sufseq/internal/job/spill"
	"github.com/sufseq/sufseq/internal/suffix/radix"
)

// A sortedList puts counted k-mers in alphabetical order. An entry is a key and eight bytes of
// count. What outgrows the list's memory goes to a temporary file, as sorted runs.
type sortedList struct {
	keyBytes int
	// most is the number of entries that memory holds.
	most    int
	entries []byte
	dir     string
	file    *spill.File
	// runEnds has where each run ends in the file.
	runEnds []int64
}

const countBytes = 8

func newSortedList(keyBytes int, memoryBytes int64, dir string) *sortedList {
	// Growing leaves copies behind, and sorting takes two words for each entry.
	perEntry := int64(3*(keyBytes+countBytes) + 16)
	return &sortedList{keyBytes: keyBytes, most: int(max(memoryBytes/perEntry, 2)), dir: dir}
}

func (l *sortedList) close() { l.file.Close() }

func (l *sortedList) entryBytes() int { return l.keyBytes + countBytes }

// add takes whole entries.
func (l *sortedList) add(entries []byte) error {
	for full := l.most * l.entryBytes(); len(entries) > 0; {
		n := min(len(entries), full-len(l.entries))
		l.entries, entries = append(l.entries, entries[:n]...), entries[n:]
		if len(l.entries) == full {
			if err := l.spill(); err != nil {
				return err
			}
		}
	}
	return nil
}

// eachInMemory yields the entries in order. It sorts their first bases as words, with an index in
// the low bits, and compares whole keys only where those tie.
func (l *sortedList) eachInMemory(yield func(entry []byte) error) error {
	n := len(l.entries) / l.entryBytes()
	indexBits := bits.Len(uint(n))
	entryOf := func(word uint64) []byte {
		return l.entries[int(word&(1<<indexBits-1))*l.entryBytes():][:l.entryBytes()]
	}
	words := make([]uint64, n)
	for i := range words {
		var lead [8]byte
		copy(lead[:], entryOf(uint64(i))[:l.keyBytes])
		words[i] = binary.BigEndian.Uint64(lead[:])>>indexBits<<indexBits | uint64(i)
	}
	radix.Sort(words, make([]uint64, n), indexBits)
	for len(words) > 0 {
		tied := 1
		for tied < len(words) && words[tied]>>indexBits == words[0]>>indexBits {
			tied++
		}
		slices.SortFunc(words[:tied], func(a, b uint64) int { return bytes.Compare(entryOf(a), entryOf(b)) })
		for _, word := range words[:tied] {
			if err := yield(entryOf(word)); err != nil {
				return err
			}
		}
		words = words[tied:]
	}
	return nil
}

func (l *sortedList) spill() (err error) {
	if l.file == nil {
		l.file, err = spill.NewFile(l.dir)
		if err != nil {
			return err
		}
	}
	err = l.eachInMemory(l.file.Append)
	l.entries, l.runEnds = l.entries[:0], append(l.runEnds, l.file.Size())
	return cmp.Or(err, l.file.Flush())
}

// each yields all entries in order.
func (l *sortedList) each(ctx context.Context, yield func(key []byte, count uint64) error) error {
	yieldEntry := func(entry []byte) error {
		return cmp.Or(ctx.Err(), yield(entry[:l.keyBytes], binary.BigEndian.Uint64(entry[l.keyBytes:])))
	}
	if l.file == nil {
		return l.eachInMemory(yieldEntry)
	}
	if err := l.spill(); err != nil {
		return err
	}
	return l.merge(yieldEntry)
}

// A cursor is the next entry of a run.
type cursor struct {
	in    *bufio.Reader
	entry []byte
}

func (l *sortedList) merge(yield func(entry []byte) error) error {
	const ampleBuffer = 256 << 10
	bufferBytes := min(l.most*l.entryBytes()/len(l.runEnds), ampleBuffer)
	l.entries = nil
	heap := spill.Heap[cursor]{Less: func(a, b cursor) bool { return bytes.Compare(a.entry, b.entry) < 0 }}
	start := int64(0)
	for _, end := range l.runEnds {
		c := cursor{bufio.NewReaderSize(l.file.Part(start, end), bufferBytes), make([]byte, l.entryBytes())}
		if _, err := io.ReadFull(c.in, c.entry); err == nil {
			heap.Push(c)
		} else if !errors.Is(err, io.EOF) {
			return l.file.Explain(err)
		}
		start = end
	}
	for len(heap.Items) > 0 {
		c := heap.Items[0]
		if err := yield(c.entry); err != nil {
			return err
		}
		switch _, err := io.ReadFull(c.in, c.entry); {
		case err == nil:
			heap.Replace(c)
		case errors.Is(err, io.EOF):
			heap.Pop()
		default:
			return l.file.Explain(err)
		}
	}
	return nil
}
