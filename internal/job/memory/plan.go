// Package memory keeps a job within its budget.
//
// A step states its arrays once, in a Plan. That statement is what the budget is checked
// against, what allocates the arrays, and what frees them:
//
//	var plan memory.Plan
//	defer plan.Free()
//	memory.Array(&plan, &ranks, count)
//	spare, err := memory.Commit(ctx, &plan)
//
// Commit is the gate before a job's long part: it refuses a job that cannot fit, and stops a
// dry run. What a job needs before it knows its whole need goes past the gate, by Plan.Take
// or, while it is being read, on a Meter. A job of several steps asks Rehearse first.
package memory

import "context"

// A Plan is a statement of memory. The zero Plan is empty.
type Plan struct {
	// Collected leaves the arrays to the collector, so that they may outlive the plan.
	Collected bool

	// bytes is the least that the arrays and allowances take, without the stages.
	bytes  int64
	arrays []statedArray
	stages []*Plan
	meter  Meter
	// recycler is that of the context in which the plan was taken or committed.
	recycler *Recycler
}

type statedArray struct {
	// allocate may take up to spare bytes more than were stated, and returns how many it took.
	allocate func(spare int64) (took int64)
	free     func()
}

// Array states that *array is to be n zeros.
func Array[T Number](p *Plan, array *[]T, n int) {
	Elastic(p, array, n, func(int) int { return n })
}

// Elastic states that *array is to be at least so many zeros, and more if there is memory to
// spare. choose returns its length, given the most that can be afforded.
func Elastic[T Number](p *Plan, array *[]T, least int, choose func(affordable int) int) {
	giveBack := func() {}
	p.bytes += SizeOf[T](least)
	p.arrays = append(p.arrays, statedArray{
		allocate: func(spare int64) int64 {
			n := choose(least + int(spare/SizeOf[T](1)))
			took, pad := SizeOf[T](max(n-least, 0)), padding(SizeOf[T](n))
			if p.Collected {
				*array = Heap[T](n)
				return took
			}
			if took+pad > spare {
				pad = 0
			}
			*array, giveBack = obtain[T](p.recycler, n, pad)
			return took + pad
		},
		free: func() {
			giveBack()
			giveBack = func() {}
		},
	})
}

// Allow states memory that is no array of a known length: lists that grow, and buffers.
func (p *Plan) Allow(bytes int64) { p.bytes += bytes }

// Allowance returns a plan that only allows for so many bytes.
func Allowance(bytes int64) *Plan { return &Plan{bytes: bytes} }

// Stage returns a part of the plan that is needed for a while only. The stages of a plan run
// one after another, each from its Open to its Free, so the plan needs the largest of them.
func (p *Plan) Stage() *Plan {
	stage := new(Plan)
	p.stages = append(p.stages, stage)
	return stage
}

// Bytes returns the least memory in which the plan can be carried out.
func (p *Plan) Bytes() int64 {
	var largest int64
	for _, stage := range p.stages {
		largest = max(largest, stage.Bytes())
	}
	return p.bytes + largest
}

// Open allocates the arrays of a stage, or of a plan that fits in spare memory. The spare bytes
// go to elastic arrays and to filling huge pages, and it returns what is left.
func (p *Plan) Open(spare int64) (left int64) {
	for _, array := range p.arrays {
		spare -= array.allocate(spare)
	}
	return spare
}

// Take allocates a plan before the gate. It fails only if the memory does not exist: a job
// may pass its limit here, so that the refusal at the gate can name its whole need.
func (p *Plan) Take(ctx context.Context) error {
	if err := p.charge(ctx); err != nil {
		return err
	}
	p.Open(0)
	return nil
}

func (p *Plan) charge(ctx context.Context) error {
	p.meter.budget, p.recycler = BudgetOf(ctx), recyclerOf(ctx)
	for _, stage := range p.stages {
		stage.recycler = p.recycler
	}
	return p.meter.Set(p.Bytes())
}

// SettingAside runs a step while so many bytes are held for what follows it. A refusal at the step's
// gate then names the whole need.
func SettingAside[T any](ctx context.Context, bytes int64, step func() (T, error)) (result T, err error) {
	aside := Allowance(bytes)
	if err := aside.Take(ctx); err != nil {
		return result, err
	}
	defer aside.Free()
	return step()
}

// Commit allocates plans, if they fit beside what the job holds, and returns the bytes that
// are then to spare. The error is a *NeedError, if they do not fit or this is a dry run.
func Commit(ctx context.Context, plans ...*Plan) (spare int64, err error) {
	var need int64
	for _, p := range plans {
		need += p.Bytes()
	}
	spare, err = Require(ctx, need)
	if err != nil {
		return 0, err
	}
	for _, p := range plans {
		if err := p.charge(ctx); err != nil {
			return 0, err
		}
		spare = p.Open(spare)
	}
	return spare, nil
}

// Free releases the arrays, of the stages too, and takes the plan off the budget. No slice
// of them may be used afterwards. It is safe on a plan that was never allocated, and twice.
func (p *Plan) Free() {
	for _, stage := range p.stages {
		stage.Free()
	}
	for _, array := range p.arrays {
		array.free()
	}
	p.meter.Release()
}
