package cli

import (
	"cmp"
	"errors"
	"io"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"strconv"

	"github.com/sufseq/sufseq/internal/job/memory"
)

// garbageBytes is the garbage that may pile up between collections.
const garbageBytes = 12 << 20

// processBytes is the memory that no job plans for: code, runtime, garbage, the
// buffers of readers and writers, and each thread's stack.
func processBytes(threads int) int64 { return 24<<20 + garbageBytes + int64(threads)<<19 }

// usableMemory leaves a little for other processes, and for the kernel's tables for ours.
func usableMemory() int64 { return max(min(memory.Available(), 1<<60)/16*15, 1) }

func (s *session) newBudget() *memory.Budget {
	available := usableMemory()
	budget := &memory.Budget{Limit: cmp.Or(s.memory, available), Ceiling: available, DryRun: s.isDryRun}
	if !s.isDryRun {
		budget.Limit = min(budget.Limit, available)
	}
	return budget
}

// boundGarbage sets the collector to run after about garbageBytes, now and again after each
// collection. By default garbage may grow as large as the live heap, which holds the genomes.
func boundGarbage() {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	percent := 100 * garbageBytes / max(live[0].Value.Uint64(), garbageBytes/4)
	debug.SetGCPercent(max(int(percent), 1))
	runtime.AddCleanup(new(*int), func(struct{}) { boundGarbage() }, struct{}{})
}

func (s *session) memoryAdvice(need *memory.NeedError) string {
	switch {
	case s.memory == 0 || need.Limit < s.memory:
		return "no more is available here"
	case need.Partial:
		return "--dry-run tells the whole need"
	case s.memory < 1<<20:
		return "a size without a unit is in bytes: try --memory " + memory.FormatSize(need.Need)
	}
	return "give it --memory " + memory.FormatSize(need.Need) + " or more"
}

// estimate runs a command as far as its plan, and prints what that needs.
func (s *session) estimate(c command, files []string) error {
	stdout := s.out.Writer
	s.out.Writer = io.Discard
	err := c.run(s, files)
	if err == nil {
		_, err = memory.Require(s.ctx, 0) // The job needs only what it holds.
	}
	need, ok := errors.AsType[*memory.NeedError](err)
	if !ok || need.Partial {
		return err
	}
	s.out.Writer = stdout
	t := s.out.Table("needed_bytes needed budget_bytes fits")
	t.Int(int(need.Need)).Plain(memory.FormatSize(need.Need)).Int(int(s.budget.Limit))
	return t.Close(t.Raw(strconv.AppendBool(nil, need.Need <= s.budget.Limit)).End())
}
