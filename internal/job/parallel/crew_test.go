package parallel

import (
	"slices"
	"sync"
	"testing"
)

func TestIdleThreadsTakeParts(t *testing.T) {
	t.Parallel()
	for _, threads := range []int{1, 2, 5} {
		crew, runs := Crew{Threads: threads}, make([]int, 20)
		// The first parts wait for each other, so each must have a thread.
		var together sync.WaitGroup
		together.Add(threads)
		err := crew.Work(func() error {
			crew.Share(len(runs), func(part int) {
				runs[part]++
				if busy := int(crew.busy.Load()); busy > threads {
					t.Errorf("%d of %d threads are busy", busy, threads)
				}
				if part < threads {
					together.Done()
					together.Wait()
				}
			})
			return nil
		})
		if err != nil || slices.Min(runs) != 1 || slices.Max(runs) != 1 || crew.busy.Load() != 0 {
			t.Errorf("with %d threads the parts ran %v times, and %d stayed busy: %v", threads, runs, crew.busy.Load(), err)
		}
	}
}
