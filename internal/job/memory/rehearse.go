package memory

import (
	"context"
	"errors"
	"iter"
)

// A Step is a part of a job that has a gate of its own.
type Step struct {
	// AtMost bounds what the step can need, whatever its input holds.
	AtMost int64
	Run    func(context.Context) error
}

// Rehearse is the gate before steps that run one after another: it refuses now what a later
// one would, so that no refusal follows output. Each step that may not fit is run as far as
// its own gate, which costs a scan of its input. It returns the memory that each may use.
func Rehearse(ctx context.Context, steps iter.Seq[Step]) (room int64, err error) {
	b := BudgetOf(ctx)
	if b == nil {
		return unlimited, nil
	}
	var most int64
	for step := range steps {
		if step.AtMost <= b.room() && !b.DryRun {
			continue
		}
		dry := b.clone()
		dry.DryRun = true
		err := step.Run(WithBudget(ctx, dry))
		if need, stopped := errors.AsType[*NeedError](err); stopped {
			most = max(most, need.Need-b.held.Load())
		} else if err != nil {
			return 0, err
		}
	}
	spare, err := Require(ctx, most)
	return spare + most, err
}
