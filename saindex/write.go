package saindex

import (
	"bytes"
	"context"
	"encoding/binary"
	"hash/crc32"
	"io"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/suffix/prefix"
	"github.com/sufseq/sufseq/internal/suffix/sufsort"
)

// Write sorts the suffixes of text and saves the index to w, an empty file, as it
// goes. So the index may be larger than memory. The bytes depend on the text and
// on ForwardOnly alone.
func Write(ctx context.Context, w io.WriterAt, text *Text, opts Options) error {
	ctx = memory.WithLimit(ctx, opts.Memory)
	strands, release, err := text.packed().Strands(ctx, opts.ForwardOnly, 0, text.Records())
	if err != nil {
		return err
	}
	defer release()
	suffixes := strands.Bases()
	bases := prefix.BasesFor(suffixes / suffixesPerEntry)
	out := newFileWriter(ctx, w, strands, suffixes, bases)
	var table prefix.Table
	plan := memory.Allowance(out.bytes())
	defer plan.Free()
	table.Plan(ctx, plan, strands, bases)
	encoded := make([]encodedBlock, parallel.Threads(opts.Threads))
	err = sufsort.Sort(ctx, strands, sufsort.Job{
		Threads: len(encoded),
		Plan:    plan,
		// An encodedBlock, and the copies that growing it leaves behind.
		BytesPerSuffix: 20,
		Visit: func(worker int, block sufsort.Block) error {
			table.Note(strands, block)
			encoded[worker].encode(block, out.wide)
			return nil
		},
		Deliver: func(worker int, _ sufsort.Block) error { return out.addBlock(&encoded[worker]) },
	})
	if err != nil {
		return err
	}
	table.Finish(suffixes, len(encoded))
	return out.finish(table)
}

// encodedBlock is a block of suffixes as the file has it.
type encodedBlock struct {
	low       []uint32
	high, lcp []uint8
	long      []uint32
}

func (e *encodedBlock) encode(block sufsort.Block, wide bool) {
	n := len(block.Starts)
	if n > cap(e.low) {
		e.low, e.lcp = make([]uint32, 2*n), make([]uint8, 2*n)
	}
	e.low, e.lcp, e.high = e.low[:n], e.lcp[:n], e.high[:0]
	for i, p := range block.Starts {
		e.low[i] = uint32(p)
		if wide {
			e.high = append(e.high, uint8(p>>32))
		}
	}
	e.long = splitLCP(e.lcp, block.LCP)
}

// fileWriter writes all sections side by side, each at its own offset.
type fileWriter struct {
	file     io.WriterAt
	head     header
	wide     bool
	sections [knownSections]sectionWriter
	// listed has the sections of this file, in order.
	listed []sectionID
	// small has the content of the sections that describe the text.
	small      map[sectionID][]byte
	longBefore []uint64
	longCount  uint64
	// err is the first failure to write.
	err error
}

type sectionWriter struct {
	offset, length int
	// pending is the data after the last page that was written.
	pending   []byte
	checksums []uint32
}

// flushBytes is the most that a section holds back.
const flushBytes = 128 * pageSize

func newFileWriter(ctx context.Context, file io.WriterAt, text *dna.Text, suffixes, bases int) *fileWriter {
	parts := text.Parts()
	w := &fileWriter{
		file: file, wide: sufsort.IsWide(ctx, text.Len()), longBefore: []uint64{0},
		head: header{
			Magic: [8]byte([]byte(magic)), Version: formatVersion, Positions: uint64(text.Len()),
			Suffixes: uint64(suffixes), PrefixBases: uint32(bases),
		},
		small: map[sectionID][]byte{
			recordsSection: littleEndian(parts.Starts), nameStartsSection: littleEndian(parts.NameStarts),
			namesSection: []byte(parts.Names), runsSection: littleEndian(parts.Runs), basesSection: parts.Bases,
			notesSection: encodeNotes(parts.Notes, parts.HasAllNotes), overlapsSection: encodeOverlaps(parts.Notes),
		},
	}
	for _, source := range parts.Sources {
		sizes := littleEndian([]int{source.EndRecord - source.FirstRecord, len(source.Name)})
		w.small[filesSection] = append(append(w.small[filesSection], sizes...), source.Name...)
	}
	if text.HasReverse() {
		w.head.Flags |= bothStrandsFlag
	}
	if text.Masked() {
		w.head.Flags |= maskedFlag
	}
	lengths := arrayLengths(suffixes, bases, w.wide)
	for id := range knownSections {
		if id != overlapsSection || len(w.small[id]) > 0 {
			w.listed = append(w.listed, id)
		}
	}
	w.head.Sections = uint32(len(w.listed))
	offset := headLength(len(w.listed))
	for _, id := range w.listed {
		w.sections[id].offset = offset
		offset += storedLength(lengths[id] + len(w.small[id]))
	}
	return w
}

// arrayLengths returns the lengths of those sections that the header decides.
func arrayLengths(suffixes, bases int, wide bool) map[sectionID]int {
	lengths := map[sectionID]int{
		startsSection: 4 * suffixes, startsHighSection: 0, lcpSection: suffixes,
		tableSection: 4 * prefix.Len(bases), tableHighSection: 0, longBeforeSection: 8 * (suffixes/longStride + 1),
	}
	if wide {
		lengths[startsHighSection], lengths[tableHighSection] = suffixes, prefix.Len(bases)
	}
	return lengths
}

// bytes bounds the writer's memory.
func (w *fileWriter) bytes() int64 {
	const suffixesPerByte = 16 // Checksums and longBefore, with their growth.
	return int64(knownSections)*flushBytes + int64(w.head.Suffixes)/suffixesPerByte +
		int64(len(w.small[namesSection])+3*len(w.small[notesSection])+3*len(w.small[overlapsSection])+3*len(w.small[runsSection]))
}

func (w *fileWriter) writeAt(b []byte, offset int) {
	if w.err == nil {
		_, w.err = w.file.WriteAt(b, int64(offset))
	}
}

func (w *fileWriter) add(id sectionID, data []byte) {
	s := &w.sections[id]
	for len(data) > 0 {
		n := min(len(data), flushBytes-len(s.pending))
		s.pending, data, s.length = append(s.pending, data[:n]...), data[n:], s.length+n
		if len(s.pending) == flushBytes {
			w.flush(s)
		}
	}
}

func (w *fileWriter) flush(s *sectionWriter) {
	w.writeAt(s.pending, s.offset+pageSize*len(s.checksums))
	for rest := s.pending; len(rest) > 0; rest = rest[min(len(rest), pageSize):] {
		s.checksums = append(s.checksums, crc32.Checksum(rest[:min(len(rest), pageSize)], castagnoli))
	}
	s.pending = s.pending[:0]
}

func (w *fileWriter) addBlock(e *encodedBlock) error {
	for rank, lcp := w.sections[lcpSection].length, e.lcp; len(lcp) > 0; {
		n := min(len(lcp), longStride-rank%longStride)
		w.longCount += uint64(bytes.Count(lcp[:n], []byte{longLCP}))
		rank, lcp = rank+n, lcp[n:]
		if rank%longStride == 0 {
			w.longBefore = append(w.longBefore, w.longCount)
		}
	}
	w.add(startsSection, littleEndian(e.low))
	w.add(startsHighSection, e.high)
	w.add(lcpSection, e.lcp)
	w.add(longSection, littleEndian(e.long))
	return w.err
}

// finish writes the remaining sections, all checksums, and last the header, without
// which the file is no index.
func (w *fileWriter) finish(table prefix.Table) error {
	for id, data := range w.small {
		w.add(id, data)
	}
	w.add(tableSection, littleEndian(table.First.Low))
	w.add(tableHighSection, table.First.High)
	w.add(longBeforeSection, littleEndian(w.longBefore))
	var directory []directoryEntry
	for _, id := range w.listed {
		s := &w.sections[id]
		s.pending = append(s.pending, make([]byte, alignUp(s.length)-s.length)...)
		w.flush(s)
		if len(s.checksums)%2 == 1 {
			s.checksums = append(s.checksums, 0)
		}
		w.writeAt(littleEndian(s.checksums), s.offset+alignUp(s.length))
		entry := directoryEntry{[4]byte([]byte(sectionTags[id])), requiredFlag, uint64(s.length)}
		if id == notesSection || id == overlapsSection {
			entry.Flags = 0
		}
		directory = append(directory, entry)
		w.head.FileLength = uint64(s.offset + storedLength(s.length))
	}
	w.writeAt(encodeHead(w.head, directory), 0)
	return w.err
}

func encodeHead(head header, directory []directoryEntry) []byte {
	// Values of fixed size always encode.
	b, _ := binary.Append(nil, binary.LittleEndian, head)
	b, _ = binary.Append(b, binary.LittleEndian, directory)
	return binary.LittleEndian.AppendUint64(b, uint64(crc32.Checksum(b, castagnoli)))
}
