package kmer

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"io"

	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/progress"
	"github.com/sufseq/sufseq/internal/job/spill"
)

// sections is the number of parts of a run, by the first byte of the key. They
// are merged in parallel.
const sections = 256

// runs is sorted lists of counted k-mers in one temporary file. An entry is two
// varints and the end of a key: the bytes shared with the key before, doubled,
// plus one if the count is 1; the count, unless it is 1; the other bytes.
type runs struct {
	dir      string
	keyBytes int
	file     *spill.File
	// offsets[run][section] is where a section starts; one more ends the run.
	offsets [][]int64
	open    []int64
}

func (r *runs) empty() bool { return len(r.offsets) == 0 }

func (r *runs) close() { r.file.Close() }

// begin returns the visitor that writes a run.
func (r *runs) begin(keyBytes int) visitor {
	r.keyBytes, r.open = keyBytes, nil
	var key, previous, entry []byte
	return visitor{ordered: true, visit: func(_ int, g group) (err error) {
		if r.file == nil {
			if r.file, err = spill.NewFile(r.dir); err != nil {
				return err
			}
		}
		for i, count := range g.counts {
			key = g.key(key[:0], i)
			for len(r.open) <= int(key[0]) {
				r.open = append(r.open, r.file.Size())
			}
			shared := 0
			for shared < len(previous) && previous[shared] == key[shared] {
				shared++
			}
			if count == 1 {
				entry = binary.AppendUvarint(entry[:0], uint64(2*shared+1))
			} else {
				entry = binary.AppendUvarint(binary.AppendUvarint(entry[:0], uint64(2*shared)), count)
			}
			entry = append(entry, key[shared:]...)
			if err := r.file.Append(entry); err != nil {
				return err
			}
			key, previous = previous, key
		}
		return nil
	}}
}

// end closes the run that begin's visitor wrote.
func (r *runs) end() error {
	if r.open == nil {
		return nil
	}
	for len(r.open) <= sections {
		r.open = append(r.open, r.file.Size())
	}
	r.offsets = append(r.offsets, r.open)
	return r.file.Flush()
}

// cursor reads one section of one run.
type cursor struct {
	in    *bufio.Reader
	key   []byte
	count uint64
	// lead is the first bytes of key, which decide most comparisons.
	lead uint64
}

func (c *cursor) advance() error {
	head, err := binary.ReadUvarint(c.in)
	if err != nil {
		return err
	}
	c.count = 1
	if head&1 == 0 {
		c.count, err = binary.ReadUvarint(c.in)
	}
	if err == nil {
		_, err = io.ReadFull(c.in, c.key[head/2:])
	}
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	c.lead = binary.BigEndian.Uint64(c.key[:8])
	return err
}

// merge shows v the k-mers of all runs, with their counts added up. Its buffers take up
// to a quarter of room.
func (r *runs) merge(ctx context.Context, threads int, room int64, v visitor) error {
	const leastBuffer, ampleBuffer = 256, 256 << 10
	cursors := int64(len(r.offsets)*threads) + 1
	buffer := min(max(room/4/cursors, leastBuffer), ampleBuffer)
	mergers := make([]merger, threads)
	task := progress.Start(ctx, "merging counts", sections)
	defer task.Finish()
	run := func(worker, section int, awaitTurn func() error) error {
		defer task.Add(1)
		return mergers[worker].mergeSection(r, section, int(buffer), func(g group) error {
			if err := cmp.Or(awaitTurn(), ctx.Err()); err != nil {
				return err
			}
			return v.visit(worker, g)
		})
	}
	if v.ordered {
		return parallel.InTurns(ctx, threads, sections, run)
	}
	return parallel.Each(ctx, threads, sections, func(worker, section int) error {
		return run(worker, section, func() error { return nil })
	})
}

// merger is one worker's buffers.
type merger struct {
	cursors []cursor
	keys    []byte
	counts  []uint64
}

func (m *merger) mergeSection(r *runs, section, buffer int, visit func(group) error) error {
	heap := spill.Heap[*cursor]{Less: func(a, b *cursor) bool {
		return a.lead < b.lead || a.lead == b.lead && bytes.Compare(a.key, b.key) < 0
	}}
	for len(m.cursors) < len(r.offsets) {
		m.cursors = append(m.cursors, cursor{in: bufio.NewReaderSize(nil, buffer), key: make([]byte, r.keyBytes, r.keyBytes+8)})
	}
	for run, offsets := range r.offsets {
		c := &m.cursors[run]
		c.in.Reset(r.file.Part(offsets[section], offsets[section+1]))
		if err := c.advance(); err == nil {
			heap.Push(c)
		} else if !errors.Is(err, io.EOF) {
			return r.file.Explain(err)
		}
	}
	flush := func() error {
		keys, counts := m.keys, m.counts
		m.keys, m.counts = keys[:0], counts[:0]
		return visit(group{counts, func(dst []byte, i int) []byte { return append(dst, keys[i*r.keyBytes:][:r.keyBytes]...) }})
	}
	for len(heap.Items) > 0 {
		c := heap.Items[0]
		if !bytes.HasSuffix(m.keys, c.key) {
			const groupBytes = 32 << 10
			if len(m.keys) >= groupBytes {
				if err := flush(); err != nil {
					return err
				}
			}
			m.keys, m.counts = append(m.keys, c.key...), append(m.counts, 0)
		}
		m.counts[len(m.counts)-1] += c.count
		switch err := c.advance(); {
		case err == nil:
			heap.Replace(c)
		case errors.Is(err, io.EOF):
			heap.Pop()
		default:
			return r.file.Explain(err)
		}
	}
	return flush()
}
