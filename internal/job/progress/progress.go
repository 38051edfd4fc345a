// Package progress lets long steps say how far they are, without printing.
package progress

import "context"

// Task is a step under way. Its methods are safe for concurrent use.
type Task interface {
	Add(done int)
	Finish()
}

// Display begins to show a step. A total of zero is unknown.
type Display func(label string, total int) Task

type displayKey struct{}

// With returns a context whose steps are shown on display, or hidden if nil.
func With(ctx context.Context, display Display) context.Context {
	return context.WithValue(ctx, displayKey{}, display)
}

// Start announces a step of total units.
func Start(ctx context.Context, label string, total int) Task {
	if display, _ := ctx.Value(displayKey{}).(Display); display != nil {
		return display(label, total)
	}
	return Hidden
}

// Hidden is a task that is not shown.
var Hidden Task = hidden{}

type hidden struct{}

func (hidden) Add(int) {}
func (hidden) Finish() {}
