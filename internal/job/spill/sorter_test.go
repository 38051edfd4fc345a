package spill

import (
	"errors"
	"math/rand/v2"
	"os"
	"slices"
	"syscall"
	"testing"
)

func TestSorterAtAnyNumberOfRuns(t *testing.T) {
	t.Parallel()
	rng, dir := rand.New(rand.NewPCG(1, 1)), t.TempDir()
	s := NewSorter(dir)
	s.maxRows = 5
	for _, n := range []int{0, 5, 6, 5 * maxFanIn, 5*3*maxFanIn + 1} {
		var got, want []Row
		for range n {
			want = append(want, Row{rng.IntN(9) - 4, rng.IntN(3) << 40, rng.Int()})
			if err := s.Add(want[len(want)-1]); err != nil {
				t.Fatal(err)
			}
		}
		err := s.Drain(t.Context(), func(row Row) error {
			got = append(got, row)
			return nil
		})
		slices.SortFunc(want, Compare)
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%d rows came back as %d, or out of order; error %v", n, len(got), err)
		}
	}
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("%v was left behind", left)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, syscall.ENOSPC }

func TestFullDiskIsAnError(t *testing.T) {
	t.Parallel()
	s := NewSorter(t.TempDir())
	defer s.Close()
	s.maxRows = 1
	if err := errors.Join(s.Add(Row{}), s.Add(Row{})); err != nil {
		t.Fatal(err)
	}
	s.file.writer.Reset(fullDisk{})
	if err := s.Drain(t.Context(), nil); !errors.Is(err, syscall.ENOSPC) {
		t.Errorf("got %v, want the disk's error", err)
	}
}
