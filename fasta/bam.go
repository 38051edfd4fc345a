package fasta

import (
	"encoding/binary"
	"io"
	"slices"

	"github.com/biogo/hts/sam"
)

const bamMagic = "BAM\x01"

// bamFile cuts the records out of BAM, which comes decompressed like any input. The library's
// own reader would trust the lengths in a damaged file, and refuse many a header.
type bamFile struct {
	*Reader
	hasBegun bool
	// whole counts the records so far, the skipped ones too.
	whole    int
	cigar    sam.Cigar
	doublets []sam.Doublet
}

func newBAM(r *Reader) format {
	r.in.line = 0 // It has no lines.
	return &alignmentFile{Reader: r, kind: "BAM", read: (&bamFile{Reader: r}).read}
}

func (f *bamFile) truncated() error {
	return f.fileFault("truncated BAM file, after %d reads; was its download or writing cut short?", f.whole)
}

// number reads a length, which is -1 if the file has ended.
func (f *bamFile) number() int {
	var four [4]byte
	if _, err := io.ReadFull(&f.in, four[:]); err != nil {
		return -1
	}
	return int(binary.LittleEndian.Uint32(four[:]))
}

// skipText passes over a length and so many bytes, and reports whether they were there.
func (f *bamFile) skipText() bool {
	length := f.number()
	_, err := io.CopyN(io.Discard, &f.in, int64(length))
	return length >= 0 && err == nil
}

func (f *bamFile) skipHeader() error {
	f.in.skip(len(bamMagic))
	isWhole := f.skipText()
	references := f.number()
	for i := 0; i < references && isWhole; i++ {
		isWhole = f.skipText() && f.number() >= 0
	}
	if !isWhole || references < 0 {
		return f.truncated()
	}
	return nil
}

func (f *bamFile) read(record *sam.Record) error {
	if !f.hasBegun {
		f.hasBegun = true
		if err := f.skipHeader(); err != nil {
			return err
		}
	}
	if len(f.in.peek(1)) == 0 {
		return f.in.err
	}
	size := f.number()
	if size > maxAlignment {
		return f.fileFault("BAM read %d is corrupt, or longer than the limit of %d MiB", f.whole+1, maxAlignment>>20)
	}
	// The buffer grows with what arrives, whatever the size claims.
	for f.line = f.line[:0]; len(f.line) < size || size < 0; {
		next := f.in.peek(1)
		if len(next) == 0 || size < 0 {
			return f.truncated()
		}
		n := min(len(next), size-len(f.line))
		f.line = append(f.line, next[:n]...)
		f.in.skip(n)
	}
	return f.decode(record, f.line)
}

func (f *bamFile) decode(record *sam.Record, block []byte) error {
	// The offsets of the fields that matter, and of the name, which follows all fixed ones.
	const nameLengthAt, opsAt, flagsAt, lengthAt, nameAt = 8, 12, 14, 16, 32
	corrupt := func() error {
		return f.fileFault("corrupt BAM file: the parts of read %d do not fit in it", f.whole+1)
	}
	if len(block) < nameAt {
		return corrupt()
	}
	nameEnd := nameAt + int(block[nameLengthAt])
	basesAt := nameEnd + 4*int(binary.LittleEndian.Uint16(block[opsAt:]))
	length := int(binary.LittleEndian.Uint32(block[lengthAt:]))
	basesEnd := basesAt + (length+1)/2
	if nameEnd == nameAt || basesEnd+length > len(block) {
		return corrupt()
	}
	f.cigar = f.cigar[:0]
	for op := range slices.Chunk(block[nameEnd:basesAt], 4) {
		f.cigar = append(f.cigar, sam.CigarOp(binary.LittleEndian.Uint32(op)))
	}
	f.doublets = slices.Grow(f.doublets[:0], basesEnd-basesAt)
	for _, two := range block[basesAt:basesEnd] {
		f.doublets = append(f.doublets, sam.Doublet(two))
	}
	record.Name, record.Flags = string(block[nameAt:nameEnd-1]), sam.Flags(binary.LittleEndian.Uint16(block[flagsAt:]))
	record.Cigar, record.Seq = f.cigar, sam.Seq{Length: length, Seq: f.doublets}
	f.whole++
	return nil
}
