package memory

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"sync/atomic"
)

// Budget is the memory that a job may use, with an account of what it holds.
// It travels in the job's context, so that nested steps share one account.
type Budget struct {
	// Limit is what the gate allows.
	Limit int64
	// Ceiling is what may be held before the gate: the memory that really exists. Input is read
	// past Limit, up to here, so that a refusal can name the job's whole need.
	// Zero means no bound.
	Ceiling int64
	// DryRun makes the gate stop the job with its estimate.
	DryRun bool

	held atomic.Int64
	// While isMeasuring, the gates stop nothing. peak is the most that any has been asked for.
	isMeasuring bool
	peak        *atomic.Int64
}

// NeedError stops a job before its long part and says how much it needs.
type NeedError struct {
	Need, Limit int64
	// Partial says that the job stopped before it had seen all its input, so
	// that Need is a lower bound.
	Partial bool
}

func (e *NeedError) Error() string {
	bound := ""
	if e.Partial {
		bound = "more than "
	}
	return fmt.Sprintf("the job needs %s%s of memory and may use %s", bound, FormatSize(e.Need), FormatSize(e.Limit))
}

// FormatSize spells a size in whole mebibytes, rounded up, or in gibibytes
// where that is exact.
func FormatSize(bytes int64) string {
	mebibytes := (bytes + 1<<20 - 1) >> 20
	if mebibytes > 0 && mebibytes%1024 == 0 {
		return fmt.Sprintf("%dG", mebibytes/1024)
	}
	return fmt.Sprintf("%dM", mebibytes)
}

type budgetKey struct{}

// WithBudget returns a context whose jobs keep to b.
func WithBudget(ctx context.Context, b *Budget) context.Context {
	return context.WithValue(ctx, budgetKey{}, b)
}

// WithLimit returns a context with a fresh budget of limit bytes, or ctx itself
// if limit is not positive.
func WithLimit(ctx context.Context, limit int64) context.Context {
	if limit <= 0 {
		return ctx
	}
	return WithBudget(ctx, &Budget{Limit: limit})
}

// BudgetOf returns the budget of ctx, or nil.
func BudgetOf(ctx context.Context) *Budget {
	b, _ := ctx.Value(budgetKey{}).(*Budget)
	return b
}

// Fork returns a context with a copy of b, for one of several calls that may overlap and
// must not refuse each other. If b is nil it returns ctx.
func (b *Budget) Fork(ctx context.Context) context.Context {
	if b == nil {
		return ctx
	}
	return WithBudget(ctx, b.clone())
}

func (b *Budget) clone() *Budget {
	twin := &Budget{Limit: b.Limit, Ceiling: b.Ceiling, DryRun: b.DryRun, isMeasuring: b.isMeasuring, peak: b.peak}
	twin.held.Store(b.held.Load())
	return twin
}

// Shrink lowers the budget to what is held, and so many bytes that are still available.
func (b *Budget) Shrink(available int64) {
	b.Ceiling = min(b.Ceiling, b.held.Load()+available)
	if !b.DryRun {
		b.Limit = min(b.Limit, b.Ceiling)
	}
}

// room returns the memory that is not yet held, which may be negative.
func (b *Budget) room() int64 { return b.Limit - b.held.Load() }

// unlimited is the room of a job without a budget.
const unlimited = math.MaxInt64 / 2

// Room returns the memory that a job does not hold yet.
func Room(ctx context.Context) int64 {
	if b := BudgetOf(ctx); b != nil {
		return b.room()
	}
	return unlimited
}

// Measure runs a step whose need shows only as it goes. In a dry run the step is carried out, in as
// little memory as it can be, and the next gate names the most that it needed. Otherwise a refusal
// within it is a partial one.
func Measure(ctx context.Context, step func() error) error {
	if b := BudgetOf(ctx); b != nil && b.DryRun {
		b.isMeasuring, b.peak = true, cmp.Or(b.peak, new(atomic.Int64))
		defer func() { b.isMeasuring = false }()
	}
	err := step()
	if need, isRefused := errors.AsType[*NeedError](err); isRefused {
		need.Partial = true
	}
	return err
}

// Spare returns what a job could take beyond its need, for a part of it that gains from more. A dry
// run has nothing to spare, and a job that might not fit is offered little.
func Spare(ctx context.Context) int64 {
	const reserve = 64 << 20
	b := BudgetOf(ctx)
	if b == nil {
		return unlimited
	}
	if b.DryRun {
		return 0
	}
	return max(b.room()-reserve, 0)
}

// Require is Commit for a step that has no arrays to state, only a need of so many bytes.
func Require(ctx context.Context, bytes int64) (spare int64, err error) {
	b := BudgetOf(ctx)
	if b == nil {
		return unlimited, nil
	}
	need := b.held.Load() + bytes
	if b.peak != nil {
		// A dry run has nothing to spare, so it runs one step at a time.
		need = max(need, b.peak.Load())
		b.peak.Store(need)
	}
	switch {
	case b.isMeasuring && b.Ceiling > 0 && need > b.Ceiling:
		return 0, &NeedError{Need: need, Limit: b.Ceiling}
	case b.isMeasuring:
		return 0, nil
	case b.DryRun || bytes > b.room():
		return 0, &NeedError{Need: need, Limit: b.Limit}
	}
	return b.room() - bytes, nil
}
