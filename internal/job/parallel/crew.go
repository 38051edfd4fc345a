package parallel

import (
	"sync"
	"sync/atomic"
)

// A Crew counts the threads that are at work, so that a long task can hand parts of itself to those
// that have run out of tasks, or that wait for it.
type Crew struct {
	Threads int
	busy    atomic.Int64
}

// Work runs a task as one of the crew.
func (c *Crew) Work(task func() error) error {
	c.busy.Add(1)
	defer c.busy.Add(-1)
	return task()
}

// Share runs parts 0 to parts-1 of a task that is at Work, on its own thread and on any that fall idle
// meanwhile. A helper leaves as soon as its thread is wanted back.
func (c *Crew) Share(parts int, run func(part int)) {
	var taken atomic.Int64
	runNext := func() (didRun bool) {
		part := int(taken.Add(1)) - 1
		if part < parts {
			run(part)
		}
		return part < parts
	}
	help := func() {
		defer c.busy.Add(-1)
		for didRun := true; didRun && int(c.busy.Load()) <= c.Threads; {
			didRun = runNext()
		}
	}
	var helpers sync.WaitGroup
	defer helpers.Wait()
	for didRun := true; didRun; didRun = runNext() {
		for others := parts - int(taken.Load()) - 1; others > 0 && c.hire(); others-- {
			helpers.Go(help)
		}
	}
}

func (c *Crew) hire() bool {
	busy := c.busy.Load()
	return int(busy) < c.Threads && c.busy.CompareAndSwap(busy, busy+1)
}
