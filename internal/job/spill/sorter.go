package spill

import (
	"bufio"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"sync"
)

// A Row is three numbers, compared in order.
type Row struct{ A, B, C int }

const rowBytes = 24

// Compare orders rows.
func Compare(x, y Row) int {
	if x.A != y.A {
		return cmp.Compare(x.A, y.A)
	}
	if x.B != y.B {
		return cmp.Compare(x.B, y.B)
	}
	return cmp.Compare(x.C, y.C)
}

const (
	// LeastBytes is the memory in which a Sorter works unless allowed more.
	LeastBytes = 2 << 20
	// ampleBytes is the memory past which more saves little time.
	ampleBytes = 1 << 30
)

// Sorter sorts any number of rows in bounded memory: sorted runs go to a file
// and are merged from there. Add is safe for concurrent use.
type Sorter struct {
	dir     string
	maxRows int

	lock  sync.Mutex
	rows  []Row
	added int
	file  *File
	// runEnds has the offset in file at which each run ends.
	runEnds []int64
}

// NewSorter returns a sorter whose file, if it needs one, is in dir. The caller
// must Close it.
func NewSorter(dir string) *Sorter {
	s := &Sorter{dir: dir}
	s.Allow(0)
	return s
}

// Allow lets an empty sorter take spare bytes beyond LeastBytes, as it needs them.
func (s *Sorter) Allow(spare int64) {
	// Growing the buffer leaves its earlier copies behind, up to twice its size.
	s.maxRows = int(min(LeastBytes+spare, ampleBytes) / 3 / rowBytes)
	if cap(s.rows) > s.maxRows {
		s.rows = nil
	}
}

// Add stores a row.
func (s *Sorter) Add(row Row) error {
	s.lock.Lock()
	defer s.lock.Unlock()
	if len(s.rows) == s.maxRows {
		if err := s.writeRun(); err != nil {
			return err
		}
	}
	if len(s.rows) == cap(s.rows) {
		s.rows = append(make([]Row, 0, min(2*len(s.rows)+8, s.maxRows)), s.rows...)
	}
	s.rows, s.added = append(s.rows, row), s.added+1
	return nil
}

// Len returns the number of rows, once no Add is under way.
func (s *Sorter) Len() int { return s.added }

func (s *Sorter) writeRun() (err error) {
	if s.file == nil {
		if s.file, err = NewFile(s.dir); err != nil {
			return err
		}
	}
	slices.SortFunc(s.rows, Compare)
	for _, row := range s.rows {
		if err := s.write(row); err != nil {
			return err
		}
	}
	s.rows, s.runEnds = s.rows[:0], append(s.runEnds, s.file.Size())
	return s.file.Flush()
}

func (s *Sorter) write(row Row) error {
	b := s.file.writer.AvailableBuffer()
	for _, number := range [...]int{row.A, row.B, row.C} {
		b = binary.AppendVarint(b, int64(number))
	}
	return s.file.Append(b)
}

// Drain yields all rows in order, and leaves the sorter empty.
func (s *Sorter) Drain(ctx context.Context, yield func(Row) error) error {
	defer s.Close()
	if s.file == nil {
		slices.SortFunc(s.rows, Compare)
		for _, row := range s.rows {
			if err := yield(row); err != nil {
				return err
			}
		}
		return ctx.Err()
	}
	if err := s.writeRun(); err != nil {
		return err
	}
	// Runs are merged into longer ones until a buffer for each fits in memory.
	ends := append([]int64{0}, s.runEnds...)
	for len(ends) > maxFanIn+1 {
		if err := s.merge(ctx, ends[:maxFanIn+1], s.write); err != nil {
			return err
		}
		if err := s.file.Flush(); err != nil {
			return err
		}
		ends = append(ends[maxFanIn:], s.file.Size())
	}
	return s.merge(ctx, ends, yield)
}

const maxFanIn = 128

// merge yields the rows of the runs between consecutive borders.
func (s *Sorter) merge(ctx context.Context, borders []int64, yield func(Row) error) error {
	type cursor struct {
		row Row
		run *bufio.Reader
	}
	heap := Heap[cursor]{Less: func(a, b cursor) bool { return Compare(a.row, b.row) < 0 }}
	for i := 1; i < len(borders); i++ {
		run := bufio.NewReader(s.file.Part(borders[i-1], borders[i]))
		row, err := readRow(run)
		if err != nil {
			return s.file.Explain(err)
		}
		heap.Push(cursor{row, run})
	}
	for n := 0; len(heap.Items) > 0; n++ {
		if n%4096 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		least := heap.Items[0]
		if err := yield(least.row); err != nil {
			return err
		}
		switch row, err := readRow(least.run); {
		case err == nil:
			heap.Replace(cursor{row, least.run})
		case errors.Is(err, io.EOF):
			heap.Pop()
		default:
			return s.file.Explain(err)
		}
	}
	return nil
}

func readRow(run *bufio.Reader) (Row, error) {
	a, errA := binary.ReadVarint(run)
	b, errB := binary.ReadVarint(run)
	c, errC := binary.ReadVarint(run)
	return Row{int(a), int(b), int(c)}, cmp.Or(errA, errB, errC)
}

// Close drops all rows and removes the file. The sorter may be used again.
func (s *Sorter) Close() {
	s.file.Close()
	s.rows, s.added, s.file, s.runEnds = s.rows[:0], 0, nil, nil
}
