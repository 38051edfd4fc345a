package pairwalk

import (
	"context"
	"slices"

	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/tuning"
	"github.com/sufseq/sufseq/internal/suffix/anchor"
)

// plannedRung is the lowest rung of a long text that is planned for beforehand. Below it
// blocks must be far larger, and only input with next to nothing in common gets there.
const plannedRung = 8

// ladder returns the minimum lengths to try in turn when the longest pairs are wanted.
// The higher a rung, the sparser the anchors and the quicker the search. It refuses now
// if a lower rung, with visitors that take extraBytes, would not fit in memory.
func (s Search) ladder(ctx context.Context, least int, extraBytes int64) ([]int, error) {
	rungs := []int{anchor.Shape{Gap: anchor.MaxGap}.Context(), 24, plannedRung, 4}
	if s.Text.Len() < tuning.Of(ctx).SampledText {
		rungs = nil
	}
	// A high rung just above the last would take as long as that.
	isIdle := func(rung int) bool { return rung <= least || rung > plannedRung && 2*rung <= 3*least }
	rungs = append(slices.DeleteFunc(rungs, isIdle), max(least, 1))
	if len(rungs) == 1 {
		return rungs, nil
	}
	const ampleBase = 32 << 20
	size := int64(s.Text.Len())
	atMost := extraBytes + size*3/2 + min(64*size, ampleBase*int64(s.threads()))
	var steps []memory.Step
	for i, rung := range rungs {
		if i == 0 || rung >= plannedRung {
			walk := func(ctx context.Context) error { return s.walk(ctx, rung, visitorNeeds{bytes: extraBytes}, nil) }
			steps = append(steps, memory.Step{AtMost: atMost, Run: walk})
		}
	}
	_, err := memory.Rehearse(ctx, slices.Values(steps))
	return rungs, err
}
