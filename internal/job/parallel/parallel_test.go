package parallel

import (
	"errors"
	"testing"
)

func TestStreamKeepsOrderAndStopsAtTheFirstError(t *testing.T) {
	t.Parallel()
	const tasks, failing, each = 9, 6, QueueLength + 3
	failure, next := errors.New("failure"), 0
	err := Stream(t.Context(), 4, tasks, func(_, task int, out *Queue[int]) error {
		if task == failing {
			return failure
		}
		for i := range each {
			if err := out.Push(task*each + i); err != nil {
				return err
			}
		}
		return nil
	}, func(item int) error {
		if item != next {
			t.Errorf("got item %d, want %d", item, next)
		}
		next = item + 1
		return nil
	})
	if !errors.Is(err, failure) || next != failing*each {
		t.Errorf("got %v after %d items, want the failure after %d", err, next, failing*each)
	}
}
