// Package parallel spreads numbered tasks over goroutines.
package parallel

import (
	"cmp"
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// MaxThreads bounds the workers of a job.
const MaxThreads = 1024

// Threads returns requested, up to MaxThreads, if it is positive, and else the CPUs that the
// process may use.
func Threads(requested int) int {
	if requested > 0 {
		return min(requested, MaxThreads)
	}
	return runtime.GOMAXPROCS(0)
}

// Each runs tasks 0 to tasks-1, started in that order, on up to threads
// workers. It stops at the first error, or when ctx ends, and returns once no
// task is running. Workers are numbered from 0, so they can own scratch space.
func Each(ctx context.Context, threads, tasks int, run func(worker, task int) error) error {
	var next atomic.Int64
	work := func(ctx context.Context, worker int) error {
		for ctx.Err() == nil {
			task := int(next.Add(1)) - 1
			if task >= tasks {
				return nil
			}
			if err := run(worker, task); err != nil {
				return err
			}
		}
		return ctx.Err()
	}
	workers := min(threads, tasks)
	if workers <= 1 {
		return work(ctx, 0)
	}
	group, groupCtx := errgroup.WithContext(ctx)
	for worker := range workers {
		group.Go(func() error { return work(groupCtx, worker) })
	}
	return group.Wait()
}

// Ranges is Each over [0, n), cut into ranges of the given size.
func Ranges(ctx context.Context, threads, n, size int, run func(worker, from, to int) error) error {
	return Each(ctx, threads, (n+size-1)/size, func(worker, task int) error {
		return run(worker, task*size, min((task+1)*size, n))
	})
}

// InTurns is Each for tasks whose output must come in task order. A task works
// on its own until it calls awaitTurn, which returns once all earlier tasks have
// ended, with the earliest one's error. From then on the output is the task's.
// So a task with much to say can wait and say it as it goes, instead of storing it.
func InTurns(ctx context.Context, threads, tasks int, run func(worker, task int, awaitTurn func() error) error) error {
	order := newTurns()
	return Each(ctx, threads, tasks, func(worker, task int) error {
		return order.finish(task, run(worker, task, func() error { return order.await(task) }))
	})
}

// Claiming is Each for tasks of three steps, of which only the second is taken in task order, one task at a
// time. Once a claim fails no later one is made. Every task whose claim succeeds is completed.
func Claiming(ctx context.Context, threads, tasks int, prepare func(worker, task int), claim func(worker int) error, complete func(worker int)) error {
	order := newTurns()
	return Each(ctx, threads, tasks, func(worker, task int) error {
		prepare(worker, task)
		err := order.await(task)
		if err == nil {
			err = claim(worker)
		}
		if err = order.finish(task, err); err == nil {
			complete(worker)
		}
		return err
	})
}

// Pipeline is InTurns for tasks whose number is not known. next is called by one worker at a time, until
// it has no more, so its work overlaps with the others' tasks.
func Pipeline[T any](ctx context.Context, threads int, next func() (T, bool), run func(worker int, item T, awaitTurn func() error) error) error {
	var taking sync.Mutex
	order, taken := newTurns(), 0
	take := func() (item T, task int, isThere bool) {
		taking.Lock()
		defer taking.Unlock()
		item, isThere = next()
		taken++
		return item, taken - 1, isThere
	}
	return Each(ctx, threads, threads, func(worker, _ int) error {
		for ctx.Err() == nil {
			item, task, isThere := take()
			if !isThere {
				return nil
			}
			if err := order.finish(task, run(worker, item, func() error { return order.await(task) })); err != nil {
				return err
			}
		}
		return ctx.Err()
	})
}

// turns lets numbered tasks go one after another.
type turns struct {
	changed *sync.Cond
	turn    int
	failure error
}

func newTurns() *turns { return &turns{changed: sync.NewCond(new(sync.Mutex))} }

// await returns once all earlier tasks have finished, with the earliest one's error.
func (t *turns) await(task int) error {
	t.changed.L.Lock()
	defer t.changed.L.Unlock()
	for t.turn != task {
		t.changed.Wait()
	}
	return t.failure
}

// finish passes the turn on, and returns the earliest error so far.
func (t *turns) finish(task int, err error) error {
	err = cmp.Or(t.await(task), err)
	t.changed.L.Lock()
	t.turn, t.failure = t.turn+1, err
	t.changed.L.Unlock()
	t.changed.Broadcast()
	return err
}

// Queue holds a task's results until its turn, or until they are too many.
type Queue[T any] struct {
	items     []T
	awaitTurn func() error
	deliver   func(T) error
}

// QueueLength is the most items that a Queue holds.
const QueueLength = 1 << 15

// Push adds a result. It waits for the task's turn if the queue is full.
func (q *Queue[T]) Push(item T) error {
	q.items = append(q.items, item)
	if len(q.items) < QueueLength {
		return nil
	}
	return q.flush()
}

func (q *Queue[T]) flush() error {
	items := q.items
	q.items = items[:0]
	if err := q.awaitTurn(); err != nil {
		return err
	}
	for _, item := range items {
		if err := q.deliver(item); err != nil {
			return err
		}
	}
	return nil
}

// Stream runs tasks in parallel and passes all that they push to deliver, in
// task order and one call at a time. Memory does not grow with the results.
func Stream[T any](ctx context.Context, threads, tasks int, run func(worker, task int, out *Queue[T]) error, deliver func(T) error) error {
	spare := make([][]T, min(threads, tasks))
	return InTurns(ctx, threads, tasks, func(worker, task int, awaitTurn func() error) error {
		out := &Queue[T]{spare[worker][:0], awaitTurn, deliver}
		if err := run(worker, task, out); err != nil {
			return err
		}
		spare[worker] = out.items
		return out.flush()
	})
}
