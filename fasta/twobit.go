package fasta

import (
	"cmp"
	"encoding/binary"
	"io"
	"slices"
)

// twoBitFile reads UCSC's 2bit, of either byte order: a list of names and offsets, and then for
// each record its length, its runs of N, its runs of lower case, and four bases a byte. Offsets
// have 32 bits in version 0 and 64 in version 1. A record has under 2^32 bases. Nothing seeks,
// so the records must lie in the order of the list, as every writer has them.
type twoBitFile struct {
	*Reader
	order binary.ByteOrder
	list  []twoBitEntry
	// offset is that of the next byte, and cutShort says that the file has ended too soon.
	offset   int
	cutShort bool

	size            int
	unknown, masked []run
	scratch         [chunkSize / 4]byte
}

type twoBitEntry struct {
	name   string
	offset int
}

type run struct{ from, to int }

func newTwoBit(r *Reader) format { return &twoBitFile{Reader: r} }

// read returns the next n bytes, until the next call. After the file's end they mean nothing.
func (f *twoBitFile) read(n int) []byte {
	_, err := io.ReadFull(&f.in, f.scratch[:n])
	f.offset, f.cutShort = f.offset+n, f.cutShort || err != nil
	return f.scratch[:n]
}

func (f *twoBitFile) number() int { return int(f.order.Uint32(f.read(4))) }

func (f *twoBitFile) checkWhole() error {
	if f.cutShort {
		return f.fileFault("truncated 2bit file; was its download or writing cut short?")
	}
	return nil
}

func (f *twoBitFile) readList() error {
	f.order = binary.LittleEndian
	if f.read(4)[0] == 0x1a {
		f.order = binary.BigEndian
	}
	version, records := f.number(), f.number()
	f.number() // Reserved.
	if version > 1 && !f.cutShort {
		return f.fileFault("unsupported 2bit file: it has version %d, and 0 and 1 are read", version)
	}
	for len(f.list) < records && !f.cutShort {
		e := twoBitEntry{name: string(f.read(int(f.read(1)[0])))}
		if version == 0 {
			e.offset = f.number()
		} else {
			e.offset = int(f.order.Uint64(f.read(8)))
		}
		f.list = append(f.list, e)
	}
	if records == 0 && !f.cutShort {
		return f.fileFault("this 2bit file holds no sequence")
	}
	return f.checkWhole()
}

func (f *twoBitFile) next() error {
	if f.order == nil {
		if err := f.readList(); err != nil {
			return err
		}
	}
	if f.records == len(f.list) {
		for next := f.in.peek(1); len(next) > 0 && next[0] <= ' '; next = f.in.peek(1) {
			f.in.skip(1) // Padding, or a line ending.
		}
		if len(f.in.peek(1)) > 0 {
			return f.fileFault("corrupt 2bit file: other bytes follow its last record; were two files joined?")
		}
		return f.in.err
	}
	e := f.list[f.records]
	if e.offset < f.offset {
		return f.fileFault("corrupt or unsupported 2bit file: record %q lies before the end of the one above it", e.name)
	}
	for f.offset < e.offset && !f.cutShort {
		f.read(min(e.offset-f.offset, len(f.scratch)))
	}
	f.size = f.number()
	f.unknown, f.masked = f.readRuns(f.unknown[:0]), f.readRuns(f.masked[:0])
	f.number() // Reserved.
	f.beginRecord([]byte(e.name))
	f.headerLine = 0
	return f.checkWhole()
}

// readRuns reads a count, all starts and all lengths. The list grows with what arrives, whatever
// the count claims.
func (f *twoBitFile) readRuns(runs []run) []run {
	for count := f.number(); len(runs) < count && !f.cutShort; {
		runs = append(runs, run{from: f.number()})
	}
	for i := range runs {
		runs[i].to = runs[i].from + f.number()
	}
	slices.SortFunc(runs, func(a, b run) int { return cmp.Compare(a.from, b.from) })
	return runs
}

func (f *twoBitFile) letters() error {
	const letters = "TCAG"
	n := min(f.size-f.length, chunkSize)
	for _, four := range f.read((n + 3) / 4) {
		f.chunk = append(f.chunk, letters[four>>6], letters[four>>4&3], letters[four>>2&3], letters[four&3])
	}
	f.chunk = f.chunk[:n]
	f.unknown = f.overlay(f.unknown, func(byte) byte { return 'N' })
	f.masked = f.overlay(f.masked, func(letter byte) byte { return letter | ('a' - 'A') })
	f.length += n
	if f.length == f.size {
		f.endRecord()
	}
	return f.checkWhole()
}

// overlay changes the chunk's letters that lie in runs, and returns the runs that are not done.
func (f *twoBitFile) overlay(runs []run, change func(byte) byte) []run {
	end := f.length + len(f.chunk)
	for ; len(runs) > 0 && runs[0].from < end; runs = runs[1:] {
		for p := max(runs[0].from, f.length); p < min(runs[0].to, end); p++ {
			f.chunk[p-f.length] = change(f.chunk[p-f.length])
		}
		if runs[0].to > end {
			break
		}
	}
	return runs
}
