package saindex

import (
	"errors"

	"github.com/sufseq/sufseq/internal/job/memory"
)

// Options are the settings that all jobs share. The zero value uses both
// strands, every CPU and any amount of memory. Threads and Memory never change
// a result.
type Options struct {
	// ForwardOnly leaves the reverse strand out.
	ForwardOnly bool
	// Threads bounds the goroutines at work; 0 means GOMAXPROCS.
	Threads int
	// Memory bounds the bytes that the job allocates, beside its input; 0 means
	// no bound. A job that cannot fit fails early; see MemoryNeeded.
	Memory int64
	// TempDir is where results that outgrow memory are sorted; "" means the
	// system's folder. Nothing is left there.
	TempDir string
}

// MemoryNeeded returns the bytes that a job needs, if err says that it was
// refused for lack of memory.
func MemoryNeeded(err error) (bytes int64, refused bool) {
	if need, ok := errors.AsType[*memory.NeedError](err); ok {
		return need.Need, true
	}
	return 0, false
}
