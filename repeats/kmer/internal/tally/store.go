package tally

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"io"

	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/spill"
)

// leastPageBytes is an odd number of cache lines. All bins fill at about one pace, so with a power of
// two their ends would crowd into a few sets of the cache.
const leastPageBytes = 33 * 64

// pageBytes returns the size of a page, which holds whole strips of one bin.
func (j *Job) pageBytes() int {
	return max(leastPageBytes, 4*(headBytes+j.basesBytes(j.mostWindows())+overrun))
}

// A store holds bins of strips for one writer, in pages that it cuts from slabs. When it has
// reached its limit, all pages go to a file, bin by bin, and the slabs are used again.
type store struct {
	// open has each bin's last page. It is apart from full, so that it stays in cache.
	open []openPage
	full [][][]byte

	pageBytes int
	// bytes is the size of all slabs, which grow up to limit. free is the rest of the current
	// one, and nextSlab the index of the next.
	bytes, limit int64
	slabs        [][]byte
	plans        []*memory.Plan
	free         []byte
	nextSlab     int

	dir  string
	file *spill.File
	// spills[i][bin] is where a bin's pages of the i-th spill start; one more ends them.
	spills [][]int64
	// err is the first failure of the file.
	err error
}

type openPage struct {
	page []byte
	// windows counts those of all the bin's pages.
	windows int
}

func (j *Job) newStore(binBits int, limit int64) *store {
	// The lists of pages take the rest.
	const slabShare = 0.95
	return &store{
		open: make([]openPage, 1<<binBits), full: make([][][]byte, 1<<binBits),
		pageBytes: j.pageBytes(), limit: int64(slabShare * float64(limit)), dir: j.TempDir,
	}
}

// room returns a bin's last page, with room for so many bytes.
func (s *store) room(bin, bytes int) *openPage {
	open := &s.open[bin]
	if len(open.page)+bytes+overrun > cap(open.page) {
		s.turnPage(bin)
	}
	return open
}

// free returns the rest of the page, of which keep then takes some.
func (open *openPage) free() []byte { return open.page[len(open.page):cap(open.page)] }

func (open *openPage) keep(bytes, windows int) {
	open.page, open.windows = open.page[:len(open.page)+bytes], open.windows+windows
}

func (s *store) turnPage(bin int) {
	if len(s.free) < s.pageBytes {
		s.turnSlab()
	}
	if page := s.open[bin].page; len(page) > 0 {
		s.full[bin] = append(s.full[bin], page)
	}
	s.open[bin].page, s.free = s.free[:0:s.pageBytes], s.free[s.pageBytes:]
}

// turnSlab doubles the store's memory, by no more than a large slab, or else spills.
func (s *store) turnSlab() {
	const largeSlab = 8 << 20
	size := max(min(max(s.bytes, int64(len(s.open)*s.pageBytes)), largeSlab, s.limit-s.bytes), 0)
	if s.nextSlab == len(s.slabs) && (size >= int64(s.pageBytes) || len(s.slabs) == 0) {
		var slab []byte
		plan := new(memory.Plan)
		memory.Array(plan, &slab, max(int(size), s.pageBytes))
		plan.Open(0)
		s.slabs, s.plans, s.bytes = append(s.slabs, slab), append(s.plans, plan), s.bytes+int64(len(slab))
	}
	if s.nextSlab == len(s.slabs) {
		s.err = cmp.Or(s.err, s.spill())
		s.dropPages()
	}
	s.free = s.slabs[s.nextSlab]
	s.nextSlab++
}

// spill writes each page after its length.
func (s *store) spill() (err error) {
	if s.file == nil {
		s.file, err = spill.NewFile(s.dir)
		if err != nil {
			return err
		}
	}
	offsets := make([]int64, 0, len(s.open)+1)
	var length [8]byte
	for bin := range s.open {
		offsets = append(offsets, s.file.Size())
		err := s.eachPageInMemory(bin, func(page []byte) error {
			binary.LittleEndian.PutUint64(length[:], uint64(len(page)))
			return cmp.Or(s.file.Append(length[:]), s.file.Append(page))
		})
		if err != nil {
			return err
		}
	}
	s.spills = append(s.spills, append(offsets, s.file.Size()))
	return s.file.Flush()
}

func (s *store) dropPages() {
	for bin := range s.open {
		s.open[bin].page, s.full[bin] = nil, s.full[bin][:0]
	}
	s.free, s.nextSlab = nil, 0
}

// reset empties the store, and keeps its slabs and its file. A new file for each bin would make garbage
// faster than the collector is sure to take it.
func (s *store) reset() {
	s.dropPages()
	clear(s.open)
	if len(s.spills) > 0 {
		s.err = cmp.Or(s.err, s.file.Rewind())
	}
	s.spills = s.spills[:0]
}

func (s *store) close() {
	s.file.Close()
	for _, plan := range s.plans {
		plan.Free()
	}
}

func (s *store) eachPageInMemory(bin int, use func(page []byte) error) error {
	for _, page := range s.full[bin] {
		if err := use(page); err != nil {
			return err
		}
	}
	if page := s.open[bin].page; len(page) > 0 {
		return use(page)
	}
	return nil
}

// A pageReader is a worker's buffers for pages on disk.
type pageReader struct {
	in   *bufio.Reader
	page []byte
}

// eachPage passes use all pages of a bin. Several workers may read at once, once writing has ended.
func (s *store) eachPage(bin int, r *pageReader, use func(page []byte) error) error {
	if len(s.spills) > 0 && r.in == nil {
		r.in, r.page = bufio.NewReaderSize(nil, 64<<10), make([]byte, s.pageBytes)
	}
	for _, offsets := range s.spills {
		r.in.Reset(s.file.Part(offsets[bin], offsets[bin+1]))
		for left := int(offsets[bin+1] - offsets[bin]); left > 0; {
			if _, err := io.ReadFull(r.in, r.page[:8]); err != nil {
				return s.file.Explain(err)
			}
			page := r.page[:binary.LittleEndian.Uint64(r.page)]
			if _, err := io.ReadFull(r.in, page); err != nil {
				return s.file.Explain(err)
			}
			if err := use(page); err != nil {
				return err
			}
			left -= 8 + len(page)
		}
	}
	return s.eachPageInMemory(bin, use)
}
