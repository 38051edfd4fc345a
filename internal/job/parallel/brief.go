package parallel

import "context"

// Split is Ranges for work that cannot fail, and is too brief to be worth cancelling.
func Split(threads, n, size int, run func(from, to int)) {
	_ = Ranges(context.Background(), threads, n, size, func(_, from, to int) error { // Nothing can end it early.
		run(from, to)
		return nil
	})
}

// Together runs steps of that kind side by side.
func Together(threads int, steps ...func()) {
	Split(threads, len(steps), 1, func(step, _ int) { steps[step]() })
}
