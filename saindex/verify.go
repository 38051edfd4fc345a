package saindex

import (
	"context"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"os"
	"runtime"
	"runtime/debug"
	"sync/atomic"

	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/parallel"
	"github.com/sufseq/sufseq/internal/job/progress"
)

// indexFile verifies the pages of a saved index as they are read. Damage does not
// interrupt the reader, which goes on safely with what it finds; it is kept, and
// whoever would report a result asks for it first. A nil *indexFile stands for an
// index that never left memory.
type indexFile struct {
	name     string
	resident *residency
	// sections are by sectionID, followed by any that this version does not know.
	sections []section
	failure  atomic.Pointer[error]
}

type section struct {
	tag string
	// padded is data with the zeros that align its end.
	data, padded, checksums []byte
	// verified has a bit for each page.
	verified []atomic.Uint32
}

func newSection(tag string, stored []byte, length int) section {
	return section{
		tag: tag, data: stored[:length], padded: stored[:alignUp(length)],
		checksums: stored[alignUp(length):storedLength(length)], verified: make([]atomic.Uint32, pagesOf(length)/32+1),
	}
}

func (f *indexFile) corrupt(cause string) error {
	return fmt.Errorf("%s: corrupt index: %s; build it again", f.name, cause)
}

func (f *indexFile) fail(cause string) {
	if f.failure.Load() == nil {
		err := f.corrupt(cause)
		f.failure.Store(&err)
	}
}

// damage returns the error for the damage found so far, if any.
func (f *indexFile) damage() error {
	if f == nil || f.failure.Load() == nil {
		return nil
	}
	return *f.failure.Load()
}

// guard runs read, which may touch the mapping on this goroutine. Touching a part that another
// program has cut off, or that a network has lost, is a fault, and becomes an error here.
func (f *indexFile) guard(read func() error) (err error) {
	if f == nil || f.resident.mapping == nil {
		return read()
	}
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		cause := recover()
		fault, hasAddress := cause.(interface{ Addr() uintptr })
		// Some emulators give a fault no address.
		_, isFault := cause.(runtime.Error)
		if hasAddress && f.resident.holds(fault.Addr()) || isFault && f.hasShrunk() {
			err = fmt.Errorf("%s: the index was truncated, or became unreadable, while in use", f.name)
			f.failure.Store(&err)
		} else if cause != nil {
			panic(cause)
		}
	}()
	return read()
}

func (f *indexFile) hasShrunk() bool {
	info, err := os.Stat(f.name)
	return err == nil && info.Size() < int64(len(f.resident.mapping))
}

// check verifies the pages that hold bytes [from, to) of a section, once.
func (f *indexFile) check(id sectionID, from, to int) {
	if f == nil {
		return
	}
	s := &f.sections[id]
	for page := from / pageSize; page*pageSize < min(to, len(s.data)); page++ {
		f.resident.touch(&s.data[page*pageSize])
		if s.verified[page/32].Load()>>(page%32)&1 == 0 {
			f.checkPage(s, page)
		}
	}
}

func (f *indexFile) checkPage(s *section, page int) {
	f.resident.touch(&s.checksums[4*page])
	content := s.padded[page*pageSize : min((page+1)*pageSize, len(s.padded))]
	if crc32.Checksum(content, castagnoli) != binary.LittleEndian.Uint32(s.checksums[4*page:]) {
		f.fail(fmt.Sprintf("page %d of section %s fails its checksum", page, s.tag))
	}
	s.verified[page/32].Or(1 << (page % 32))
}

// forget keeps a pass over the arrays from making them all resident: it unmaps the
// rows from first to end, and the neighbours that were mapped along with them.
func (f *indexFile) forget(first, end int) {
	if f == nil || f.resident.mapping == nil || end-first < longStride {
		return
	}
	for id, width := range map[sectionID]int{startsSection: 4, startsHighSection: 1, lcpSection: 1} {
		f.forgetBytes(id, width*first, width*end)
	}
	f.forgetBytes(longSection, 0, len(f.sections[longSection].data))
}

func (f *indexFile) forgetBytes(id sectionID, from, to int) {
	const neighbourhood = 2 << 20
	if f != nil && f.resident.mapping != nil {
		data := f.sections[id].data
		memory.Unload(data[min(max(from-neighbourhood, 0), len(data)):min(to, len(data))])
	}
}

// Verify reads all of a saved index and checks every checksum, and that each suffix
// lies within the text.
func (ix *Index) Verify(ctx context.Context, opts Options) error {
	threads := parallel.Threads(opts.Threads)
	const taskBytes = 1 << 20
	return ix.use(func() error {
		if ix.file == nil {
			return nil
		}
		if _, err := memory.Require(memory.WithLimit(ctx, opts.Memory), int64(threads)*12*taskBytes); err != nil {
			return err
		}
		for id, s := range ix.file.sections {
			if padding := s.checksums[4*pagesOf(len(s.data)):]; len(padding) > 0 && binary.LittleEndian.Uint32(padding) != 0 {
				ix.file.fail("the padding of section " + s.tag + " is not zero")
			}
			task := progress.Start(ctx, "checking "+s.tag, len(s.data))
			err := parallel.Ranges(ctx, threads, len(s.data), taskBytes, func(_, from, to int) error {
				defer task.Add(to - from)
				return ix.file.guard(func() error { return ix.verifyPart(sectionID(id), from, to) })
			})
			task.Finish()
			if err != nil {
				return err
			}
		}
		return nil
	})
}

func (ix *Index) verifyPart(id sectionID, from, to int) error {
	ix.file.check(id, from, to)
	if id == startsSection {
		for rank := from / 4; rank < to/4; rank++ {
			ix.checkedStart(rank)
		}
		ix.file.forgetBytes(startsHighSection, from/4, to/4)
	}
	ix.file.forgetBytes(id, from, to)
	return ix.file.damage()
}
