// Package lease keeps memory that is freed by hand from being freed under a reader.
package lease

import "sync"

// Lease keeps memory that must be freed by hand from being freed under a reader. Nothing
// ever waits, so a reader may call back into it, or end it.
type Lease struct {
	lock    sync.Mutex
	readers int
	ended   bool
	free    func()
}

// New returns a lease that calls free once it has ended and has no reader.
func New(free func()) *Lease { return &Lease{free: free} }

// Acquire adds a reader, who must call Release, unless the lease has ended.
func (l *Lease) Acquire() bool {
	l.lock.Lock()
	defer l.lock.Unlock()
	if !l.ended {
		l.readers++
	}
	return !l.ended
}

// Release removes a reader.
func (l *Lease) Release() {
	l.lock.Lock()
	defer l.lock.Unlock()
	l.readers--
	if l.readers == 0 && l.ended {
		l.free()
	}
}

// End refuses further readers. Calling it again does nothing.
func (l *Lease) End() {
	l.lock.Lock()
	defer l.lock.Unlock()
	if !l.ended && l.readers == 0 {
		l.free()
	}
	l.ended = true
}
