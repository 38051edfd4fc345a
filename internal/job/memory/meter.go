package memory

import "context"

// A Meter keeps on a budget what grows as input is read, such as a text.
type Meter struct {
	budget *Budget
	bytes  int64
}

// NewMeter returns a meter at zero, on the budget of ctx.
func NewMeter(ctx context.Context) *Meter { return &Meter{budget: BudgetOf(ctx)} }

// Set changes the amount, unless that would pass the budget's ceiling.
func (m *Meter) Set(bytes int64) error {
	b, more := m.budget, bytes-m.bytes
	if b == nil || more == 0 {
		return nil
	}
	held := b.held.Add(more)
	if more > 0 && b.Ceiling > 0 && held > b.Ceiling {
		b.held.Add(-more)
		return &NeedError{Need: held, Limit: min(b.Limit, b.Ceiling), Partial: true}
	}
	m.bytes = bytes
	return nil
}

// SetWithinLimit is Set for what is taken at one go, and so need not pass the budget's limit to
// be measured. A dry run may still pass it.
func (m *Meter) SetWithinLimit(bytes int64) error {
	if b := m.budget; b != nil && !b.DryRun && bytes > m.bytes && bytes-m.bytes > b.room() {
		return &NeedError{Need: b.held.Load() + bytes - m.bytes, Limit: b.Limit, Partial: true}
	}
	return m.Set(bytes)
}

// Bytes returns the amount.
func (m *Meter) Bytes() int64 { return m.bytes }

// Release sets the meter to zero.
func (m *Meter) Release() { _ = m.Set(0) } // Only growth fails.
