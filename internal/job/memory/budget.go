package memory

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync/atomic"
)

// Budget is the memory that a job may use, with an account of what it holds.
// It travels in the job's context, so that nested steps share one account.
type Budget struct {
	// Limit is what Plan allows.
	Limit int64
	// Ceiling is what tabs may hold: the memory that really exists. Input is read
	// past Limit, up to here, so that a refusal can name the job's whole need.
	// Zero means no bound.
	Ceiling int64
	// DryRun makes Plan stop the job with its estimate.
	DryRun bool
	// Watch, if set, hears of each change in what is held.
	Watch func(held int64)

	held atomic.Int64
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

// Tab is memory on a budget's account that outlives a step, such as a text.
type Tab struct {
	budget *Budget
	bytes  int64
}

// NewTab returns an empty tab with the budget of ctx.
func NewTab(ctx context.Context) *Tab {
	budget, _ := ctx.Value(budgetKey{}).(*Budget)
	return &Tab{budget: budget}
}

// Set changes the amount on the tab, unless that would pass the ceiling.
func (t *Tab) Set(bytes int64) error {
	b, more := t.budget, bytes-t.bytes
	if b == nil || more == 0 {
		return nil
	}
	held := b.held.Add(more)
	if more > 0 && b.Ceiling > 0 && held > b.Ceiling {
		b.held.Add(-more)
		return &NeedError{Need: held, Limit: min(b.Limit, b.Ceiling), Partial: true}
	}
	t.bytes = bytes
	if b.Watch != nil {
		b.Watch(held)
	}
	return nil
}

// Bytes returns the amount on the tab.
func (t *Tab) Bytes() int64 { return t.bytes }

// Share returns ctx with the tab's budget, if it has one.
func (t *Tab) Share(ctx context.Context) context.Context {
	if t.budget == nil {
		return ctx
	}
	return WithBudget(ctx, t.budget)
}

// Release empties the tab.
func (t *Tab) Release() { _ = t.Set(0) } // Only growth fails.

// Hold puts a fixed amount on a tab until release is called.
func Hold(ctx context.Context, bytes int64) (release func(), err error) {
	tab := NewTab(ctx)
	return tab.Release, tab.Set(bytes)
}

// Exists checks the ceiling for memory that a later Plan will cover.
func Exists(ctx context.Context, bytes int64) error {
	release, err := Hold(ctx, bytes)
	release()
	return err
}

// Room returns the memory that is not yet held, which may be negative.
func Room(ctx context.Context) int64 {
	if b, ok := ctx.Value(budgetKey{}).(*Budget); ok {
		return b.Limit - b.held.Load()
	}
	return math.MaxInt64 / 2
}

// IsDryRun reports whether the next Plan will stop the job whatever it needs.
func IsDryRun(ctx context.Context) bool {
	b, ok := ctx.Value(budgetKey{}).(*Budget)
	return ok && b.DryRun
}

// Plan is the gate before a job's long part. The job names the least memory it
// can work in, beyond what is held, and learns how much it may use. The error
// is a *NeedError, if that is too little or this is a dry run.
func Plan(ctx context.Context, least int64) (room int64, err error) {
	room = Room(ctx)
	if b, ok := ctx.Value(budgetKey{}).(*Budget); ok && (b.DryRun || least > room) {
		return 0, &NeedError{Need: b.Limit - room + least, Limit: b.Limit}
	}
	return room, nil
}

// PlanAll is the gate before steps that run one after another: it refuses now what a
// later one would. Since that costs a scan of the input for each, it is skipped if the
// room is at least ample.
func PlanAll(ctx context.Context, ample int64, steps ...func(context.Context) error) error {
	if Room(ctx) >= ample && !IsDryRun(ctx) {
		return nil
	}
	var most int64
	for _, step := range steps {
		need, err := Need(ctx, step)
		if err != nil {
			return err
		}
		most = max(most, need)
	}
	_, err := Plan(ctx, most)
	return err
}

// Need returns what job needs beyond what is held, by running it as far as its
// first Plan. It returns 0 if job ends without one.
func Need(ctx context.Context, job func(context.Context) error) (int64, error) {
	trial := &Budget{DryRun: true}
	if b, ok := ctx.Value(budgetKey{}).(*Budget); ok && b.Ceiling > 0 {
		trial.Ceiling = max(b.Ceiling-b.held.Load(), 1)
	}
	err := job(WithBudget(ctx, trial))
	if need, stopped := errors.AsType[*NeedError](err); stopped {
		return need.Need, nil
	}
	return 0, err
}
