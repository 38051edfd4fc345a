package saindex

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"slices"

	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/job/fileerr"
	"github.com/sufseq/sufseq/internal/job/lease"
	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/suffix/prefix"
	"github.com/sufseq/sufseq/internal/suffix/sufsort"
)

// IsIndex reports whether a file that starts with head, of eight bytes or more, is
// meant to be a saved index.
func IsIndex(head []byte) bool { return bytes.HasPrefix(head, []byte(magic)) }

// Open maps a saved index, in a time that does not depend on the number of bases.
// Each page is verified when it is first read, so a damaged file gives an error
// and never a wrong answer. So does one that is cut short while it is
// open. The caller must Close the index.
func Open(path string) (*Index, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, fileerr.WithoutPath(err))
	}
	defer func() { _ = f.Close() }() // It was only read.
	data, unmap := memory.MapFile(f)
	if data == nil {
		available := memory.Available()
		return Load(memory.WithBudget(context.Background(), &memory.Budget{Limit: available, Ceiling: available}), f, path)
	}
	var ix *Index
	file := &indexFile{name: path, resident: newResidency(data)}
	err = file.guard(func() (err error) {
		ix, err = parse(file, data)
		return err
	})
	if err != nil {
		unmap()
		return nil, err
	}
	ix.lease = lease.New(unmap)
	return ix, nil
}

// Load reads a saved index into memory, from a pipe for example. name stands for
// it in errors.
func Load(ctx context.Context, r io.Reader, name string) (*Index, error) {
	meter := memory.NewMeter(ctx)
	// The buffer grows with what arrives, whatever length the header claims.
	var data []byte
	for filled, size := 0, sizeOf(r); ; {
		size = max(size, filled+filled/2)
		if err := cmp.Or(ctx.Err(), meter.SetWithinLimit(int64(size))); err != nil {
			meter.Release()
			return nil, err
		}
		grown := memory.AsBytes(memory.Heap[uint64]((size + pageSize) / 8))
		memory.Move(grown, data)
		n, err := io.ReadFull(r, grown[filled:])
		data, filled = grown[:filled+n], filled+n
		if err == nil && IsIndex(data) {
			continue
		}
		var ix *Index
		if err == nil || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			ix, err = parse(&indexFile{name: name, resident: newResidency(nil)}, data)
		} else {
			err = fmt.Errorf("%s: %w", name, fileerr.WithoutPath(err))
		}
		if err != nil {
			meter.Release()
			return nil, err
		}
		ix.lease = lease.New(meter.Release)
		return ix, nil
	}
}

// sizeOf returns the size of a regular file, and 0 for any other reader.
func sizeOf(r io.Reader) int {
	if f, isFile := r.(*os.File); isFile {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			return int(info.Size())
		}
	}
	return 0
}

func parse(f *indexFile, data []byte) (*Index, error) {
	head, err := f.readDirectory(data)
	if err != nil {
		return nil, err
	}
	if head.Positions > 2*dna.MaxPositions || head.Suffixes > head.Positions || head.PrefixBases > prefix.MaxBases {
		return nil, f.corrupt("its header is inconsistent")
	}
	content := func(id sectionID) []byte { return f.sections[id].data }
	for id, length := range arrayLengths(int(head.Suffixes), int(head.PrefixBases), len(content(tableHighSection)) > 0) {
		if len(content(id)) != length {
			return nil, f.corrupt("an array has the wrong length")
		}
	}
	for id := range basesSection {
		f.check(id, 0, len(content(id)))
	}
	if err := f.damage(); err != nil {
		return nil, err
	}
	notes, hasAllNotes, err := parseNotes(content(notesSection))
	if err != nil {
		return nil, f.corrupt(err.Error())
	}
	notes, err = addOverlaps(notes, content(overlapsSection))
	if err != nil {
		return nil, f.corrupt(err.Error())
	}
	// Names and starts are copied, so that they outlive the mapping.
	text, err := dna.Assemble(dna.Parts{
		Bases: content(basesSection), Len: int(head.Positions), Runs: numbersIn[int](content(runsSection)),
		Starts: slices.Clone(numbersIn[int](content(recordsSection))), NameStarts: slices.Clone(numbersIn[int](content(nameStartsSection))),
		Names: string(content(namesSection)), Sources: parseSources(content(filesSection)), Masked: head.Flags&maskedFlag != 0,
		Notes: notes, HasAllNotes: hasAllNotes,
	})
	if err != nil {
		return nil, f.corrupt(err.Error())
	}
	if text.HasReverse() != (head.Flags&bothStrandsFlag != 0) {
		return nil, f.corrupt("its header names the wrong strands")
	}
	return &Index{
		text: text, file: f,
		starts: sufsort.Numbers{Low: numbersIn[uint32](content(startsSection)), High: content(startsHighSection)},
		table: prefix.Table{
			Bases: int(head.PrefixBases),
			First: sufsort.Numbers{Low: numbersIn[uint32](content(tableSection)), High: content(tableHighSection)},
		},
		lcp: content(lcpSection), long: numbersIn[uint32](content(longSection)), longBefore: numbersIn[uint64](content(longBeforeSection)),
	}, nil
}

// readDirectory checks the header and finds the sections.
func (f *indexFile) readDirectory(data []byte) (head header, err error) {
	if !IsIndex(data) {
		return head, fmt.Errorf("%s: this is not a sufseq index, or its start is corrupt", f.name)
	}
	headerLength, err := binary.Decode(data, binary.LittleEndian, &head)
	if err == nil && head.Version > formatVersion {
		return head, fmt.Errorf("%s: the index has format version %d, and this sufseq reads up to %d: it is from a newer sufseq, or corrupt",
			f.name, head.Version, formatVersion)
	}
	if head.Sections > maxSections {
		return head, f.corrupt("it claims too many sections")
	}
	offset := headLength(int(head.Sections))
	if err != nil || len(data) < offset {
		return head, fmt.Errorf("%s: truncated index: its header is incomplete", f.name)
	}
	switch {
	case binary.LittleEndian.Uint64(data[offset-8:]) != uint64(crc32.Checksum(data[:offset-8], castagnoli)) || head.Version == 0:
		return head, f.corrupt("its header fails its checksum")
	case uint64(len(data)) < head.FileLength:
		return head, fmt.Errorf("%s: truncated index: it has %d of its %d bytes", f.name, len(data), head.FileLength)
	case head.Flags&^(bothStrandsFlag|maskedFlag) != 0:
		return head, fmt.Errorf("%s: the index uses a feature of a newer sufseq", f.name)
	}
	directory := make([]directoryEntry, head.Sections)
	if _, err := binary.Decode(data[headerLength:], binary.LittleEndian, directory); err != nil {
		return head, f.corrupt(err.Error())
	}
	f.sections = make([]section, knownSections)
	for _, entry := range directory {
		if entry.Length > uint64(len(data)) || offset+storedLength(int(entry.Length)) > len(data) {
			return head, f.corrupt("a section lies outside the file")
		}
		s := newSection(string(entry.Tag[:]), data[offset:], int(entry.Length))
		offset += storedLength(int(entry.Length))
		if id := slices.Index(sectionTags[:], s.tag); id >= 0 && f.sections[id].tag == "" {
			f.sections[id] = s
		} else if entry.Flags&requiredFlag == 0 {
			f.sections = append(f.sections, s)
		} else {
			return head, fmt.Errorf("%s: the index has a section %q of a newer sufseq", f.name, s.tag)
		}
	}
	if offset != len(data) {
		return head, f.corrupt("other bytes follow its end")
	}
	return head, nil
}

// parseSources reads as many entries as are whole; dna.Assemble checks the rest.
func parseSources(b []byte) (sources []dna.Source) {
	for first := 0; len(b) >= 16; {
		records, length := binary.LittleEndian.Uint64(b), binary.LittleEndian.Uint64(b[8:])
		b = b[16:]
		if length > uint64(len(b)) || records > dna.MaxPositions {
			break
		}
		sources = append(sources, dna.Source{Name: string(b[:length]), FirstRecord: first, EndRecord: first + int(records)})
		first, b = first+int(records), b[length:]
	}
	return sources
}
