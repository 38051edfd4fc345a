package memory

import (
	"context"
	"errors"
	"slices"
	"testing"
)

func limited(t *testing.T, limit int64) (context.Context, *Budget) {
	t.Helper()
	budget := &Budget{Limit: limit}
	return WithBudget(t.Context(), budget), budget
}

func TestPlanNeedsItsArraysAndItsLargestStage(t *testing.T) {
	t.Parallel()
	var plan Plan
	var kept []uint32
	var first, second []uint64
	Array(&plan, &kept, 100)
	plan.Allow(7)
	Array(plan.Stage(), &first, 10)
	stage := plan.Stage()
	Array(stage, &second, 30)
	const want = 400 + 7 + 240

	ctx, budget := limited(t, want-1)
	_, err := Commit(ctx, &plan)
	if need, refused := errors.AsType[*NeedError](err); !refused || need.Need != want || kept != nil {
		t.Fatalf("got %v and %d elements, want a need of %d and none", err, len(kept), want)
	}
	budget.Limit = want + 5
	if spare, err := Commit(ctx, &plan); err != nil || spare != 5 || len(kept) != 100 || second != nil {
		t.Fatalf("got %v, %d to spare, and arrays of %d and %d", err, spare, len(kept), len(second))
	}
	stage.Open(0)
	if len(second) != 30 || first != nil || budget.room() != 5 {
		t.Errorf("got stages of %d and %d, and room for %d", len(first), len(second), budget.room())
	}
	plan.Free()
	plan.Free()
	if budget.room() != budget.Limit {
		t.Errorf("%d bytes are still held", budget.Limit-budget.room())
	}
}

func TestElasticArrayTakesWhatIsSpare(t *testing.T) {
	t.Parallel()
	for limit, want := range map[int64][2]int{80: {10, 0}, 100: {12, 4}, 1000: {50, 600}} {
		var plan Plan
		var array []uint64
		Elastic(&plan, &array, 10, func(affordable int) int { return min(affordable, 50) })
		ctx, _ := limited(t, limit)
		spare, err := Commit(ctx, &plan)
		if got := [2]int{len(array), int(spare)}; err != nil || got != want {
			t.Errorf("within %d: got %v and %v, want %v", limit, got, err, want)
		}
	}
}

func TestTakePassesTheLimitButNotTheCeiling(t *testing.T) {
	t.Parallel()
	ctx, budget := limited(t, 10)
	budget.Ceiling = 100
	if err := Allowance(60).Take(ctx); err != nil {
		t.Fatal(err)
	}
	if need, _ := errors.AsType[*NeedError](Allowance(60).Take(ctx)); need == nil || !need.Partial || need.Need != 120 {
		t.Errorf("got %v, want a need of more than 120", need)
	}
}

func TestRehearsalNamesTheLargestStep(t *testing.T) {
	t.Parallel()
	needing := func(bytes int64) Step {
		return Step{AtMost: 2 * bytes, Run: func(ctx context.Context) error {
			_, err := Require(ctx, bytes)
			if err == nil {
				t.Error("a rehearsed step passed its gate")
			}
			return err
		}}
	}
	ctx, _ := limited(t, 100)
	if err := Allowance(30).Take(ctx); err != nil {
		t.Fatal(err)
	}
	if room, err := Rehearse(ctx, slices.Values([]Step{needing(70), needing(5)})); room != 70 || err != nil {
		t.Errorf("got room for %d and %v, want 70", room, err)
	}
	_, err := Rehearse(ctx, slices.Values([]Step{needing(75), needing(90), needing(80)}))
	if need, _ := errors.AsType[*NeedError](err); need == nil || need.Need != 120 {
		t.Errorf("got %v, want a need of 120", err)
	}
}
